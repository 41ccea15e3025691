package rules

import (
	"strconv"
	"strings"
)

// ParseInteger returns the whole number that text spells, if it fits the size
// of t. It does not apply the lower bound of positiveInt and unsignedInt.
func (d Dialect) ParseInteger(t Type, text string) (int64, bool) {
	digits, negative := strings.CutPrefix(text, "-")
	if d == R5 && !negative && (t == Integer || t == Integer64) {
		digits = strings.TrimPrefix(text, "+")
	}
	if n := countDigits(digits); n == 0 || n < len(digits) {
		return 0, false
	}
	signed := len(digits) < len(text)
	if digits[0] == '0' && (len(digits) > 1 || signed && d == R5) {
		return 0, false
	}
	size := 32
	if t == Integer64 {
		size = 64
	}
	n, err := strconv.ParseInt(text, 10, size)
	return n, err == nil
}

// IsNumber reports whether text is a number in JSON's grammar.
func IsNumber(text string) bool {
	_, _, ok := splitNumber(text)
	return ok
}

func (d Dialect) isDecimal(text string) bool {
	whole, fraction, ok := splitNumber(text)
	return ok && (d == R4 || whole <= 18 && fraction <= 17)
}

// splitNumber counts the digits before and after the point of a JSON number.
func splitNumber(s string) (whole, fraction int, ok bool) {
	s = strings.TrimPrefix(s, "-")
	whole = countDigits(s)
	if whole == 0 || whole > 1 && s[0] == '0' {
		return 0, 0, false
	}
	s = s[whole:]
	if s != "" && s[0] == '.' {
		if fraction = countDigits(s[1:]); fraction == 0 {
			return 0, 0, false
		}
		s = s[1+fraction:]
	}
	if len(s) > 1 && s[0]|0x20 == 'e' {
		s = s[1:]
		if len(s) > 1 && (s[0] == '+' || s[0] == '-') {
			s = s[1:]
		}
		s = s[countDigits(s):]
	}
	return whole, fraction, s == ""
}

// countDigits returns the number of digits with which s starts.
func countDigits(s string) int {
	n := 0
	for n < len(s) && s[n]-'0' <= 9 {
		n++
	}
	return n
}
