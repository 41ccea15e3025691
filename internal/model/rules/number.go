package rules

import (
	"strconv"
	"strings"
)

// ParseInteger returns the whole number that text spells, if it fits the size
// of t. It does not apply the lower bound of positiveInt and unsignedInt.
func (d Dialect) ParseInteger(t Type, text string) (int64, bool) {
	digits, negative := strings.CutPrefix(text, "-")
	// Only R5 allows a plus sign, and not for positiveInt and unsignedInt.
	if d == R5 && !negative && (t == Integer || t == Integer64) {
		digits = strings.TrimPrefix(text, "+")
	}
	if n := countDigits(digits); n == 0 || n < len(digits) {
		return 0, false
	}
	// No release allows leading zeros, and R5 allows no sign before a zero.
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
		fraction = countDigits(s[1:])
		if fraction == 0 {
			return 0, 0, false
		}
		s = s[1+fraction:]
	}
	// An exponent without digits leaves its letter or its sign in s, and so fails.
	if len(s) > 1 && (s[0] == 'e' || s[0] == 'E') {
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
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
