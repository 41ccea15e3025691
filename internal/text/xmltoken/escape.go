package xmltoken

import (
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// AppendEscaped appends s in the form that, between double quotes, is read back as
// s. If XML cannot hold s, bad is the index of the first byte to blame, and else -1.
func AppendEscaped(dst []byte, s string) (out []byte, bad int) {
	done := 0
	for i := plainLength(s); i < len(s); i += plainLength(s[i:]) {
		r, size := utf8.DecodeRuneInString(s[i:])
		if reference := referenceTo(r); reference != "" {
			dst = append(append(dst, s[done:i]...), reference...)
			done = i + size
		} else if !IsChar(r) || r == utf8.RuneError && size == 1 {
			return dst, i
		}
		i += size
	}
	return append(dst, s[done:]...), -1
}

// plainLength returns the length of the run of ASCII, with which s starts, that a
// value can hold as it is.
func plainLength(s string) int {
	i := 0
	for ; i+8 <= len(s); i += 8 {
		if marked := needEscape(word.Load(s[i:])); marked != 0 {
			return i + word.First(marked)
		}
	}
	if len(s) >= 8 && needEscape(word.Load(s[len(s)-8:])) == 0 { // it overlaps the words before
		return len(s)
	}
	for i < len(s) && needEscape(uint64(s[i]))&0xFF == 0 {
		i++
	}
	return i
}

// needEscape marks, as package word does, the control characters, the bytes that are
// not ASCII, and < > & ".
func needEscape(w uint64) uint64 {
	// The two angle brackets differ in one bit, and so do the other two.
	brackets := (w | 2*ones) ^ '>'*ones
	quoteOrAmpersand := (w | 4*ones) ^ '&'*ones
	return (w | (w - ' '*ones) | (brackets - ones) | (quoteOrAmpersand - ones)) & highs
}

// referenceTo returns the reference that must stand for r in a value, or "".
func referenceTo(r rune) string {
	switch r {
	case '<':
		return "&lt;"
	case '>':
		return "&gt;"
	case '&':
		return "&amp;"
	case '"':
		return "&quot;"
	case '\t':
		return "&#9;"
	case '\n':
		return "&#10;"
	case '\r':
		return "&#13;"
	}
	return ""
}
