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

// skim moves on through data, which may be longer than at the last call. It starts
// at an opening bracket. It returns true once it has passed the closing one, or the
// input has proved broken or nested more than maxDepth brackets deep.
func (k *skimmer) skim(data string, maxDepth int) (ended bool) {
	for k.pos < len(data) {
		k.skimWords(data, maxDepth)
		for end := min(k.pos+8, len(data)); k.pos < end; {
			if k.skimByte(data[k.pos]) || k.depth > maxDepth {
				return true
			}
		}
	}
	return false
}

// skimWords passes eight bytes at a time, with few branches. It stops before a word
// that has an escape or a fault, or in which the value may end.
func (k *skimmer) skimWords(data string, maxDepth int) {
	const lowerCase = 0x2020202020202020 // It also turns square brackets into curly ones.
	pos, depth := k.pos, k.depth
	var inString uint64 // all ones or all zeros
	if k.inString {
		inString = ^inString
	}
	for ; pos+8 <= len(data); pos += 8 {
		w := word.Load(data[pos : pos+8])
		quoted := word.Toggle(word.AllEqual(w, '"')) ^ inString
		opening := word.Count(word.AllEqual(w|lowerCase, '{') &^ quoted)
		closing := word.Count(word.AllEqual(w|lowerCase, '}') &^ quoted)
		if word.Equal(w, '\\')|word.AllBelow(w, ' ')&quoted != 0 || closing >= depth || depth+opening > maxDepth {
			break
		}
		depth += opening - closing
		inString = uint64(int64(quoted) >> 63) // It is as at the last byte.
	}
	k.pos, k.depth, k.inString = pos, depth, inString != 0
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
