package xmltoken

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// IsChar reports whether an XML 1.0 document can hold r at all.
func IsChar(r rune) bool {
	if r < ' ' {
		return r == '\t' || r == '\n' || r == '\r'
	}
	return r < 0xD800 || 0xE000 <= r && r <= 0xFFFD || 0x10000 <= r && r <= utf8.MaxRune
}

// IsName reports whether s can name an element or an attribute, without a prefix.
func IsName(s string) bool {
	for i, r := range s {
		if !isNameStart(r) && (i == 0 || !isNameRest(r)) {
			return false
		}
	}
	return s != "" && utf8.ValidString(s)
}

// isNameStart reports whether a name can start with r. A colon is no part of a
// name here: it joins two.
func isNameStart(r rune) bool {
	switch {
	case r < 0xC0:
		return r == '_' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
	case r < 0x2000:
		return r != 0xD7 && r != 0xF7 && r != 0x37E && (r < 0x300 || r >= 0x370)
	case r <= 0x3000:
		return r == 0x200C || r == 0x200D || 0x2070 <= r && r <= 0x218F || 0x2C00 <= r && r <= 0x2FEF
	}
	return r <= 0xD7FF || 0xF900 <= r && r <= 0xFDCF || 0xFDF0 <= r && r <= 0xFFFD || 0x10000 <= r && r <= 0xEFFFF
}

// isNameRest reports whether r is one of the characters that a name can hold but
// not start with.
func isNameRest(r rune) bool {
	return r == '-' || r == '.' || '0' <= r && r <= '9' ||
		r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// The classes of bytes in nameClass. A fourth, '+', is for those that need a closer
// look: a colon, or part of a wider character.
const (
	startsName    = 's'
	continuesName = 'r'
	endsName      = '.'
)

// nameClass has the class of each byte.
const nameClass = "" +
	"................................" +
	".............rr.rrrrrrrrrr+....." +
	".ssssssssssssssssssssssssss....s" +
	".ssssssssssssssssssssssssss....." +
	"++++++++++++++++++++++++++++++++" +
	"++++++++++++++++++++++++++++++++" +
	"++++++++++++++++++++++++++++++++" +
	"++++++++++++++++++++++++++++++++"

// skipNameBytes returns the index of the first byte from i on that is not one of the
// ASCII characters of a name.
func skipNameBytes(buf []byte, i int) int {
	for i < len(buf) && nameClass[buf[i]] >= continuesName { // or startsName
		i++
	}
	return i
}

func isSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r') }

// skipSpace returns the index of the first byte from i on that is not white space.
func skipSpace(buf []byte, i int) int {
	for i < len(buf) && isSpace(buf[i]) {
		i++
		if i+8 <= len(buf) {
			// Indentation is a run of spaces or one of tabs, of which up to eight go at once.
			w := binary.LittleEndian.Uint64(buf[i:])
			i += max(bits.TrailingZeros64(w^' '*ones), bits.TrailingZeros64(w^'\t'*ones)) / 8
		}
	}
	return i
}

const (
	ones  = 0x0101010101010101
	highs = 0x8080808080808080
)

// skipPlain returns the index of the first byte from i on that is a control
// character, not ASCII, '<', '&' or stop, or else len(buf).
func skipPlain(buf []byte, i int, stop byte) int {
	stops := uint64(stop) * ones
	for ; i+8 <= len(buf); i += 8 {
		w := binary.LittleEndian.Uint64(buf[i:])
		// Each subtraction sets the top bit of the bytes that it looks for. Its borrow
		// can mark others too, but only after a true match.
		control := w - ' '*ones
		special := ((w ^ '<'*ones) - ones) | ((w ^ '&'*ones) - ones) | ((w ^ stops) - ones)
		marked := (w | control | special) & highs
		if marked != 0 {
			return i + bits.TrailingZeros64(marked)/8
		}
	}
	for ; i < len(buf); i++ {
		if c := buf[i]; c < ' ' || c >= utf8.RuneSelf || c == '<' || c == '&' || c == stop {
			break
		}
	}
	return i
}

// startsWith reports whether b starts with s, or, as short, that it is too soon to say.
func startsWith(b []byte, s string) (found, short bool) {
	if len(b) < len(s) {
		return false, string(b) == s[:len(b)]
	}
	return string(b[:len(s)]) == s, false
}
