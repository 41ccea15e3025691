package jsonparse

import (
	"encoding/binary"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// A byte of a string is special if it needs a closer look: a quote, a backslash, a
// control character, or a byte that is not ASCII. All others are plain.

// plainEnd returns the offset of the first special byte from i on, or len(data).
func plainEnd(data string, i int) int {
	rest := data[min(i, len(data)):]
	for n := 0; n < len(rest)-7; n += 8 { // In this form, the loop needs no bounds check.
		if special := word.JSONSpecial(word.Load(rest[n : n+8])); special != 0 {
			return i + n + word.First(special)
		}
	}
	i += len(rest) - len(rest)%8
	for i < len(data) && !isSpecial(data[i]) {
		i++
	}
	return i
}

// copyPlain copies text to room up to its first special byte, or with noSpaces also up
// to its first space, and returns how many bytes that is. It works in whole words: it
// writes some bytes more, and stops early within the last seven bytes of either.
func copyPlain(room []byte, text string, noSpaces bool) int {
	n := min(len(room), len(text))
	room, text = room[:n], text[:n]
	if noSpaces {
		for i := 0; i < n-7; i += 8 {
			w := word.Load(text[i : i+8])
			binary.LittleEndian.PutUint64(room[i:i+8], w)
			if special := word.JSONSpecialOrSpace(w); special != 0 {
				return i + word.First(special)
			}
		}
		return n - n%8
	}
	for i := 0; i < n-7; i += 8 {
		w := word.Load(text[i : i+8])
		binary.LittleEndian.PutUint64(room[i:i+8], w)
		if special := word.JSONSpecial(w); special != 0 {
			return i + word.First(special)
		}
	}
	return n - n%8
}

func isSpecial(c byte) bool { return c < ' ' || c == '"' || c == '\\' || c >= utf8.RuneSelf }

// decodeString returns the text of the string that starts at an offset, and the
// offset after it. The text aliases the input or the scratch space. If the string
// is malformed, end is the offset of the fault; the read is not stopped.
func (r *reader) decodeString(offset int) (text string, end int, ok bool) {
	data, start := r.Data, offset+1
	for i := start; ; {
		i = plainEnd(data, i)
		switch byteAt(data, i) {
		case '"':
			return data[start:i], i + 1, true
		case '\\':
			r.scratch, end, ok = appendUnescaped(append(r.scratch[:0], data[start:i]...), data, i)
			return schema.View(r.scratch), end, ok
		}
		size := wideRuneSize(data[i:])
		if size == 0 {
			return "", i, false
		}
		i += size
	}
}

// wideRuneSize returns the size of the character with which s starts, or 0 unless
// that is valid UTF-8 of several bytes.
func wideRuneSize(s string) int {
	if _, size := utf8.DecodeRuneInString(s); size > 1 {
		return size
	}
	return 0
}

// appendUnescaped appends the rest of a string, from offset i on, with its escapes
// resolved. Its other results are those of decodeString.
func appendUnescaped(text []byte, data string, i int) (_ []byte, end int, ok bool) {
	for {
		if cap(text)-len(text) < 16 {
			text = slices.Grow(text, len(text)+64) // Doubling keeps the sum of all sizes low.
		}
		text, i = appendSimple(text, data, i)

		size := 1
		switch c := byteAt(data, i); {
		case c == '"':
			return text, i + 1, true
		case c == '\\' && shortEscapes[byteAt(data, i+1)] != 0:
			text, size = append(text, shortEscapes[data[i+1]]), 2
		case c == '\\':
			var char rune
			char, size = unicodeEscape(data[i:])
			text = utf8.AppendRune(text, char)
		case isSpecial(c):
			size = wideRuneSize(data[i:])
			text = append(text, data[i:i+size]...)
		default: // A plain byte at which appendSimple stopped early.
			text = append(text, c)
		}
		if size == 0 {
			return text, i, false
		}
		i += size
	}
}

// appendSimple is the inner loop of appendUnescaped. It takes plain bytes and short
// escapes, as long as a word of data and of the capacity of text is left.
func appendSimple(text []byte, data string, i int) (_ []byte, end int) {
	n, room := len(text), text[:cap(text)]
	for n+8 <= len(room) && i+8 < len(data) {
		w := word.Load(data[i : i+8])
		binary.LittleEndian.PutUint64(room[n:n+8], w)
		special := word.JSONSpecial(w)
		if special == 0 {
			n, i = n+8, i+8
			continue
		}
		plain := word.First(special)
		n, i = n+plain, i+plain
		escaped := shortEscapes[data[i+1]]
		if data[i] != '\\' || escaped == 0 {
			break
		}
		room[n] = escaped
		n, i = n+1, i+2
	}
	return room[:n], i
}

// shortEscapes gives the byte for which a backslash and one more byte stand.
var shortEscapes = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// unicodeEscape returns the character of the \uXXXX, or the pair of them, with which
// s starts. The size is 0 if that is invalid. Half of a surrogate pair is invalid
// too, since no string can keep it.
func unicodeEscape(s string) (char rune, size int) {
	const one = len(`\uXXXX`)
	first := codeUnit(s)
	if first < 0 {
		return 0, 0
	}
	if !utf16.IsSurrogate(first) {
		return first, one
	}
	char = utf16.DecodeRune(first, codeUnit(s[one:]))
	if char == utf8.RuneError {
		return 0, 0
	}
	return char, 2 * one
}

// codeUnit returns the value of the \uXXXX with which s starts, or -1.
func codeUnit(s string) rune {
	if len(s) < len(`\uXXXX`) || s[:2] != `\u` {
		return -1
	}
	var unit rune
	for _, c := range []byte(s[2:6]) {
		switch {
		case isDigit(c):
			unit = unit<<4 | rune(c-'0')
		case 'a' <= c && c <= 'f':
			unit = unit<<4 | rune(c-'a'+10)
		case 'A' <= c && c <= 'F':
			unit = unit<<4 | rune(c-'A'+10)
		default:
			return -1
		}
	}
	return unit
}
