package engine

import (
	"errors"
	"fmt"
	"regexp"
	resyntax "regexp/syntax"
	"strings"
	"sync"
	"unicode/utf8"
)

// A linearPattern runs on Go's regexp, which reads a text once and keeps a set of
// places in the pattern alive as it goes. It is compiled when it is first used.
type linearPattern struct {
	measures
	compiled func() (*regexp.Regexp, error)
	// later finds the first match after the first character of a text, which is
	// there only for the sake of ^ and \b.
	later func() (*regexp.Regexp, error)
}

func newLinearPattern(expression string, full bool) (*linearPattern, error) {
	tree, err := resyntax.Parse(expression, resyntax.Perl)
	if fault, ok := errors.AsType[*resyntax.Error](err); ok {
		return nil, fmt.Errorf("the regular expression is not valid in RE2's syntax: %v", fault.Code)
	}
	anchored := full || tree.Op == resyntax.OpConcat && tree.Sub[0].Op == resyntax.OpBeginText
	p := &linearPattern{measures: measure(tree, anchored)}
	if p.size > maxPatternSize {
		return nil, errPatternSize
	}
	p.later = compileOnce(`\A(?s:.+?)(?:` + expression + `)`)
	if full {
		expression = `\A(?:` + expression + `)\z`
	}
	p.compiled = compileOnce(expression)
	return p, nil
}

func compileOnce(expression string) func() (*regexp.Regexp, error) {
	return sync.OnceValues(func() (*regexp.Regexp, error) {
		re, err := regexp.Compile(expression)
		if err != nil {
			return nil, errPatternSize // it parsed, so only a limit can be at fault
		}
		return re, nil
	})
}

// measures are what the cost of a pattern depends on.
type measures struct {
	nodes  int  // as written
	size   int  // nodes, with the repetitions written out
	ranges int  // ranges of characters in classes, likewise
	alive  int  // a bound on the places that are alive at one time
	rigid  bool // all matches have the same length
}

// measure measures a part of a pattern. oneStart says that a search enters the part
// at only one position of the text, and so is in only one round of a repetition.
func measure(tree *resyntax.Regexp, oneStart bool) measures {
	m := measures{nodes: 1, size: 1, alive: 1, rigid: tree.Op != resyntax.OpAlternate}
	switch tree.Op {
	case resyntax.OpLiteral:
		m.nodes, m.size = len(tree.Rune), len(tree.Rune)
	case resyntax.OpCharClass:
		m.ranges = len(tree.Rune) / 2
	}
	for _, sub := range tree.Sub {
		// In a sequence, a part has one start only if all before it are rigid.
		part := measure(sub, oneStart && (m.rigid || tree.Op != resyntax.OpConcat))
		m.nodes += part.nodes
		m.size += part.size
		m.ranges += part.ranges
		m.alive += part.alive
		m.rigid = m.rigid && part.rigid
	}
	switch tree.Op {
	case resyntax.OpStar, resyntax.OpPlus, resyntax.OpRepeat:
		oneStart = oneStart && m.rigid
		m.rigid = m.rigid && tree.Op == resyntax.OpRepeat && tree.Min == tree.Max
		m.size *= max(tree.Min, tree.Max, 1)
		m.ranges *= max(tree.Min, tree.Max, 1)
	case resyntax.OpQuest:
		m.rigid = false
	}
	// The bounds keep the products above within 32 bits.
	m.size, m.ranges = min(m.size, maxPatternSize+1), min(m.ranges, 2_000_000)
	if !oneStart {
		m.alive = m.size
	}
	return m
}

func (p *linearPattern) weight() int { return 32 + 4*p.size + p.ranges/4 }

// placesPerStep is how many places that are alive make a step for each character.
const placesPerStep = 2

// aliveIn bounds the places that are alive in a search of text. A repetition cannot
// be in more rounds than the text has characters.
func (p *linearPattern) aliveIn(text string) int {
	return int(min(int64(p.alive), int64(p.nodes)*int64(len(text)+1)))
}

func use(compiled func() (*regexp.Regexp, error), at *site) *regexp.Regexp {
	re, err := compiled()
	if err != nil {
		at.exceed(err)
	}
	return re
}

func (p *linearPattern) matches(e *Evaluator, at *site, text string) bool {
	// A short search is paid in advance, since strings are searched much faster than readers.
	const short = 1024
	if steps := int64(len(text)+1) * int64(p.aliveIn(text)) / placesPerStep; steps < short {
		e.charge(4 + int(steps))
		return use(p.compiled, at).MatchString(text)
	}
	return use(p.compiled, at).MatchReader(p.meter(e, text))
}

func (p *linearPattern) replace(e *Evaluator, at *site, text, template string) string {
	// Groups lie inside their match, so each "$" adds at most the whole text.
	e.reserve(int64(len(text)) * int64(1+strings.Count(template, "$")))
	before := e.work()
	matches := p.count(e, at, text)
	e.chargeMany(e.work() - before) // replacing searches once more
	e.reserve(int64(len(template)) * matches)
	return use(p.compiled, at).ReplaceAllString(text, template)
}

// count returns a bound on the number of matches in text, and charges for finding
// them. That may be quadratic: each search of "a.*c|a" reads to the end.
func (p *linearPattern) count(e *Evaluator, at *site, text string) (n int64) {
	start, end := 0, 0 // where the last search started, and where its match ended
	found := use(p.compiled, at).FindReaderIndex(p.meter(e, text))
	for found != nil {
		n++
		e.charge(8)
		switch next := start + found[1]; {
		case next > end:
			end = next
		case end == len(text):
			return n
		default: // the match was empty
			_, width := utf8.DecodeRuneInString(text[end:])
			end += width
		}
		_, width := utf8.DecodeLastRuneInString(text[:end])
		start = end - width
		found = use(p.later, at).FindReaderIndex(p.meter(e, text[start:]))
	}
	return n
}

func (p *linearPattern) meter(e *Evaluator, text string) *meter {
	return &meter{e: e, text: *strings.NewReader(text), stepsPerRune: 1 + p.aliveIn(text)/placesPerStep}
}

// A meter is an io.RuneReader that charges for what a search reads, and so lets the
// limits and the context end it.
type meter struct {
	e            *Evaluator
	text         strings.Reader
	stepsPerRune int
}

func (m *meter) ReadRune() (r rune, size int, err error) {
	m.e.charge(m.stepsPerRune)
	return m.text.ReadRune()
}
