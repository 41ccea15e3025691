package jsonwrite

import (
	"bytes"
	"slices"

	"github.com/fhirkeep/fhirkeep/serialize/internal/writing"
)

// AppendIndented appends the output of [Append] with each member and item on a
// line of its own. compact must not overlap dst.
func AppendIndented(dst, compact []byte) []byte {
	// Measuring first costs less than growing: the result can be many times as large.
	size := 0
	indent(compact, func(text []byte, space string) { size += len(text) + len(space) })
	dst = slices.Grow(dst, size)
	indent(compact, func(text []byte, space string) { dst = append(append(dst, text...), space...) })
	return dst
}

// indent cuts compact JSON into pieces, and calls emit with each and the white
// space that is to follow it.
func indent(compact []byte, emit func(text []byte, space string)) {
	level, start := 0, 0
	cutAt := func(end int, space string) {
		emit(compact[start:end], space)
		start = end
	}
	for i := 0; i < len(compact); i++ {
		switch compact[i] {
		case '"':
			i = closingQuote(compact, i)
		case ':':
			cutAt(i+1, " ")
		case ',':
			cutAt(i+1, writing.LineStart(level))
		case '{', '[':
			if next := compact[i+1]; next == '}' || next == ']' {
				i++ // an empty object or array stays on its line
				continue
			}
			level++
			cutAt(i+1, writing.LineStart(level))
		case '}', ']':
			level--
			cutAt(i, writing.LineStart(level))
		}
	}
	cutAt(len(compact), "")
}

// closingQuote returns the index of the quote that ends the string at text[i].
func closingQuote(text []byte, i int) int {
	for {
		i += 1 + bytes.IndexByte(text[i+1:], '"')
		backslashes := 0
		for text[i-1-backslashes] == '\\' {
			backslashes++
		}
		if backslashes%2 == 0 {
			return i
		}
	}
}
