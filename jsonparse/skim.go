package jsonparse

import "github.com/fhirkeep/fhirkeep/internal/text/word"

// A skimmer finds the end of an object or an array without reading it. It follows
// only strings and brackets, and leaves the faults for the reader to find.
type skimmer struct {
	pos int
	// depth is the number of brackets that are open at pos.
	depth    int
	inString bool
	// broken is set if it has met a control character in a string. A quote is then
	// likely to be missing, and all that follows would be taken inside out.
	broken bool
}

// skim moves on through data, which may be longer than at the last call. It returns
// true once no bracket is open any more, or the input has proved broken or nested more
// than maxDepth brackets deep.
func (k *skimmer) skim(data string, maxDepth int) (ended bool) {
	for k.pos < len(data) {
		k.skimWords(data)
		if k.pos == len(data) {
			break
		}
		if k.skimByte(data[k.pos]) || k.depth > maxDepth {
			return true
		}
		// Words are not searched for control characters. But in indented JSON, a line
		// break follows most brackets, so a missing quote soon shows here.
		if k.inString && k.pos < len(data) && data[k.pos] < ' ' {
			return k.skimByte(data[k.pos])
		}
	}
	return false
}

// skimWords passes eight bytes at a time, up to the next byte that may be a bracket or
// a backslash. Of the quotes on the way it only needs to know if their number is odd.
func (k *skimmer) skimWords(data string) {
	rest, n := data[k.pos:], 0
	var quotes uint64
	for ; n < len(rest)-7; n += 8 {
		w := word.Load(rest[n : n+8])
		if stops := word.AllBrackets(w); stops != 0 {
			quotes ^= word.Through(word.AllEqual(w, '"'), stops)
			n += word.First(stops)
			break
		}
		quotes ^= word.AllEqual(w, '"')
	}
	k.pos += n
	k.inString = k.inString != word.Odd(quotes)
}

// skimByte passes c, and reports whether the skimming ends there.
func (k *skimmer) skimByte(c byte) bool {
	k.pos++
	switch {
	case c == '"':
		k.inString = !k.inString
	case k.inString && c == '\\':
		k.pos++
	case k.inString:
		k.broken = c < ' '
		return k.broken
	case c == '{' || c == '[':
		k.depth++
	case c == '}' || c == ']':
		k.depth--
		return k.depth == 0
	}
	return false
}
