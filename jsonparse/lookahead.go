package jsonparse

import "strings"

// A lookahead finds a resourceType that is not the first member of its object. What
// it has passed once it does not search again, however deeply resources nest.
type lookahead struct {
	// searched is the offset up to which types is complete.
	searched int
	// types has, for the offset of an object, that of the colon after its resourceType.
	types map[int]int
	// nextKey is the offset at which quotedTypeKey was last found, or the length of
	// the text if it does not come again.
	nextKey int
}

// findType returns the offset of the colon after the resourceType of the object at
// start, or -1.
func (r *reader) findType(start int) int {
	ahead := &r.ahead
	if start < ahead.searched {
		if colon, ok := ahead.types[start]; ok {
			return colon
		}
		return -1
	}
	ahead.types = nil
	if colon := r.guessType(start); colon >= 0 {
		ahead.searched = colon
		return colon
	}
	colon, end := r.searchType(start)
	ahead.searched = end
	return colon
}

// maxBrackets returns how deeply brackets can nest within the limit on depth. An
// element takes two of them at most.
func (r *reader) maxBrackets() int { return 2 * r.MaxDepth }

// guessType is the quick way for an object that has no resource before its
// resourceType. It finds the next such key in the text, and checks that it is the
// object's own. Otherwise it returns -1.
func (r *reader) guessType(start int) (colon int) {
	data, ahead := r.Data, &r.ahead
	if ahead.nextKey <= start {
		ahead.nextKey = indexOfTypeKey(data, start)
	}
	key := ahead.nextKey
	if key == len(data) {
		return -1
	}
	// An earlier key could spell the name with an escape.
	before := data[start:key]
	if !r.isOwnKey(start, key) || strings.Contains(before, `\u00`) && hasEscapedLetter(before) {
		return -1
	}
	colon = skipSpace(data, key+len(quotedTypeKey))
	if byteAt(data, colon) != ':' {
		return -1
	}
	return colon
}

// isOwnKey reports whether the quote at offset key opens a string that lies directly
// in the object at start.
func (r *reader) isOwnKey(start, key int) bool {
	data := r.Data
	// The root ends with the text, so there it is enough to skim what follows the key,
	// which is mostly shorter. That proves it for well-formed JSON. The count of braces
	// keeps a text that is cut short from passing for such.
	if isRoot := r.Depth() == 0; isRoot && len(data)-key < key-start && data[key-1] == ',' {
		k := skimmer{pos: key, depth: 1}
		closed := k.skim(data, r.maxBrackets()) && k.depth == 0 && skipSpace(data, k.pos) == len(data)
		if closed && strings.Count(data[start:key], "{") == strings.Count(data[start:key], "}")+1 {
			return true
		}
	}
	k := skimmer{pos: start}
	ended := k.skim(data[:key], r.maxBrackets())
	return !ended && k.depth == 1 && !k.inString
}

// hasEscapedLetter reports whether text may have an escape for a letter of typeKey.
func hasEscapedLetter(text string) bool {
	return strings.Contains(text, `\u005`) || strings.Contains(text, `\u006`) || strings.Contains(text, `\u007`)
}

// indexOfTypeKey returns the offset of the first quotedTypeKey after start, or len(data).
func indexOfTypeKey(data string, start int) int {
	// A search goes by the first byte, and a capital T is much rarer than a quote.
	const head, tail = `"resource`, `Type"`
	for i := start + len(head); i < len(data); i++ {
		n := strings.Index(data[i:], tail)
		if n < 0 {
			break
		}
		i += n
		if data[i-len(head):i] == head {
			return i - len(head)
		}
	}
	return len(data)
}

// searchType is the sure way. It follows only strings and brackets, and leaves faults
// for the reader to find. On its way it notes the resourceType of each object that it
// passes. end is the offset at which it stopped.
func (r *reader) searchType(start int) (colon, end int) {
	data := r.Data
	open := make([]int, 0, 32) // the offsets of the open brackets
	lastString, lastLength := 0, 0
	for i := start; i < len(data) && len(open) <= r.maxBrackets(); i++ {
		switch data[i] {
		case '{', '[':
			open = append(open, i)
		case '}', ']':
			open = open[:len(open)-1]
			if len(open) == 0 {
				return -1, i
			}
		case '"':
			lastString = i
			i = closingQuote(data, i)
			lastLength = i + 1 - lastString
		case ':':
			isType := r.isTypeKey(lastString, lastLength)
			lastLength = 0
			if isType && len(open) == 1 {
				return i, i
			}
			if isType {
				r.ahead.note(open[len(open)-1], i)
			}
		}
	}
	return -1, len(data)
}

// note records the resourceType of an object, unless it had one before.
func (l *lookahead) note(object, colon int) {
	if l.types == nil {
		l.types = make(map[int]int)
	}
	if _, seen := l.types[object]; !seen {
		l.types[object] = colon
	}
}

// isTypeKey reports whether the string at an offset, which has the given length with
// its quotes, spells resourceType.
func (r *reader) isTypeKey(offset, length int) bool {
	const allEscaped = len(typeKey)*len(`\u0000`) + len(`""`)
	if length < len(quotedTypeKey) || length > allEscaped {
		return false
	}
	name, _, ok := r.decodeString(offset)
	return ok && name == typeKey
}

// closingQuote returns the offset of the quote that ends the string at start, or
// one that is not within data.
func closingQuote(data string, start int) int {
	i := plainEnd(data, start+1)
	for i < len(data) && data[i] != '"' {
		if data[i] == '\\' {
			i++
		}
		i = plainEnd(data, i+1)
	}
	return i
}
