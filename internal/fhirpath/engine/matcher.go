package engine

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// A matcher runs a regular expression within the limits of an evaluation.
type matcher struct {
	e *Evaluator
	*regex
	at *site
}

// perStep is how many pairs of a character and a node of the expression make a step.
const perStep = 16

func (m matcher) use(compile func() (*regexp.Regexp, error)) *regexp.Regexp {
	re, err := compile()
	m.at.check(err)
	return re
}

func (m matcher) matches(text string) bool {
	// A short search is paid in advance, since strings are searched much faster than readers.
	if steps := int64(len(text)+1) * int64(m.size) / perStep; steps < 1<<16 {
		m.e.charge(int(steps))
		return m.use(m.compiled).MatchString(text)
	}
	return m.use(m.compiled).MatchReader(m.meter(text))
}

// count returns a bound on the number of matches in text, and charges for finding
// them. That may be quadratic: each search of "a.*c|a" reads to the end.
func (m matcher) count(text string) (n int64) {
	start, found := 0, m.use(m.compiled).FindReaderIndex(m.meter(text))
	for end := 0; found != nil; found = m.use(m.later).FindReaderIndex(m.meter(text[start:])) {
		n++
		m.e.charge(8)
		if next := start + found[1]; next > end {
			end = next
		} else if end == len(text) {
			break
		} else { // the match was empty
			_, width := utf8.DecodeRuneInString(text[end:])
			end += width
		}
		_, width := utf8.DecodeLastRuneInString(text[:end])
		start = end - width
	}
	return n
}

func (m matcher) meter(text string) *meter {
	return &meter{matcher: m, text: *strings.NewReader(text)}
}

// A meter is an io.RuneReader that charges for what a search reads, and so lets the
// limits and the context end it.
type meter struct {
	matcher
	text strings.Reader
	owed int
}

func (m *meter) ReadRune() (r rune, size int, err error) {
	m.owed += m.size
	m.e.charge(m.owed / perStep)
	m.owed %= perStep
	return m.text.ReadRune()
}
