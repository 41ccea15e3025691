// Package ucum checks and converts the case-sensitive codes of the Unified Code
// for Units of Measure. Conversions use rational numbers.
package ucum

import (
	"strconv"
	"strings"
)

// maxNesting bounds the parentheses of a code, and with them the stack.
const maxNesting = 32

// Valid reports whether unit follows UCUM's grammar and names only its atoms
// and prefixes.
func Valid(unit string) bool {
	return scan(unit, func(component) {})
}

// A component is one factor of a code, such as the cm2 of "g/cm2".
type component struct {
	symbol     string // a prefixed atom, a whole number, or "" for a bare annotation
	annotation string // with its braces
	exponent   int    // negated where the code divides by the component
}

func (c component) isNumber() bool {
	return c.symbol != "" && strings.Trim(c.symbol, digits) == ""
}

const digits = "0123456789"

// scan passes each component of a code to visit, and reports whether the code
// is valid.
func scan(unit string, visit func(component)) bool {
	s := scanner{rest: unit, visit: visit}
	first := 1
	if s.skip('/') {
		first = -1
	}
	return s.term(1, first, 0) && s.rest == ""
}

type scanner struct {
	rest  string
	visit func(component)
}

func (s *scanner) skip(c byte) bool {
	if s.rest == "" || s.rest[0] != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

// term reads components joined by "." and "/", which bind equally and from
// the left. sign is that of the whole term, and next that of its first part.
func (s *scanner) term(sign, next, depth int) bool {
	for s.component(sign*next, depth) {
		switch {
		case s.skip('.'):
			next = 1
		case s.skip('/'):
			next = -1
		default:
			return true
		}
	}
	return false
}

// component reads one component, or a term in parentheses.
func (s *scanner) component(sign, depth int) bool {
	if s.skip('(') {
		if depth == maxNesting || !s.term(sign, 1, depth+1) || !s.skip(')') {
			return false
		}
		_, ok := s.annotation()
		return ok
	}
	c := component{symbol: s.word(), exponent: sign}
	var ok bool
	c.annotation, ok = s.annotation()
	if !ok || c.symbol == "" && c.annotation == "" {
		return false
	}
	if c.symbol != "" && !c.isNumber() {
		var exponent int
		c.symbol, exponent, ok = splitExponent(c.symbol)
		if !ok {
			return false
		}
		if _, _, known := splitPrefix(c.symbol); !known {
			return false
		}
		c.exponent *= exponent
	}
	s.visit(c)
	return true
}

// word reads up to the next operator, parenthesis or annotation that stands
// outside square brackets.
func (s *scanner) word() string {
	end, bracketed := 0, false
	for ; end < len(s.rest); end++ {
		c := s.rest[end]
		if c == '[' || c == ']' {
			bracketed = c == '['
		} else if !bracketed && strings.IndexByte("./(){", c) >= 0 {
			break
		}
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return word
}

// annotation reads text in braces, if there is any. It may hold only visible
// ASCII characters.
func (s *scanner) annotation() (text string, ok bool) {
	if !strings.HasPrefix(s.rest, "{") {
		return "", true
	}
	for i := 1; i < len(s.rest); i++ {
		switch c := s.rest[i]; {
		case c == '}':
			text, s.rest = s.rest[:i+1], s.rest[i+1:]
			return text, true
		case c <= ' ' || c > '~' || c == '{':
			return "", false
		}
	}
	return "", false
}

// splitExponent takes a word such as "cm2" or "s-1" apart.
func splitExponent(word string) (symbol string, exponent int, ok bool) {
	end := len(strings.TrimRight(word, digits))
	if end == len(word) {
		return word, 1, true
	}
	if end > 0 && (word[end-1] == '+' || word[end-1] == '-') {
		end--
	}
	n, err := strconv.ParseInt(word[end:], 10, 16)
	return word[:end], int(n), err == nil
}
