package engine

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

// A pattern is a valid regular expression. Its methods charge for their work.
type pattern interface {
	matches(e *Evaluator, at *site, text string) bool
	// replace takes a template from bracedTemplate.
	replace(e *Evaluator, at *site, text, template string) string
	// weight is about the memory that the compiled pattern takes, counted in items.
	weight() int
}

// A patternSource is all that a pattern is made from.
type patternSource struct {
	text, flags string
	full        bool // it must match the whole text
	backtrack   bool // it may have what Go's regexp lacks
}

// maxPatternSize bounds a regular expression, with its repetitions written out.
const maxPatternSize = 50_000

var errPatternSize = errors.New("the regular expression is too large")

// newPattern returns errors that do not quote the source, which may be data.
func newPattern(source patternSource) (pattern, error) {
	if strings.Trim(source.flags, "im") != "" {
		return nil, errors.New("the flags of a regular expression are i and m")
	}
	if len(source.text) > maxPatternSize {
		return nil, errPatternSize
	}
	text := source.text
	if source.backtrack {
		var err error
		text, err = fromJava(text)
		if err != nil {
			return nil, err
		}
	}
	expression := "(?s" + source.flags + ")" + goSyntax(text)
	p, err := newLinearPattern(expression, source.full)
	switch {
	case err == nil:
		return p, nil
	case source.backtrack:
		return newBacktrackingPattern(expression, source.full)
	}
	return nil, err
}

// goSyntax rewrites \uXXXX, which Java, .NET and JavaScript share and Go lacks. It
// also ends a \Q that is left open, so that the result can be put in parentheses.
func goSyntax(rest string) string {
	var text []byte
	for rest != "" {
		r, isUnit := codeUnit(rest)
		switch {
		case isUnit:
			r, rest = completeRune(r, rest[codeUnitLength:])
			text = fmt.Appendf(text, `\x{%x}`, r)
		case strings.HasPrefix(rest, `\Q`):
			var quoted string
			quoted, rest, _ = strings.Cut(rest, `\E`)
			text = append(text, quoted+`\E`...)
		case rest[0] == '\\' && len(rest) > 1:
			text = append(text, rest[:2]...)
			rest = rest[2:]
		default:
			text = append(text, rest[0])
			rest = rest[1:]
		}
	}
	return string(text)
}

// completeRune joins a UTF-16 code unit with the escape that starts s, if the two
// are a surrogate pair. It returns what is left of s.
func completeRune(unit rune, s string) (r rune, rest string) {
	low, _ := codeUnit(s)
	if pair := utf16.DecodeRune(unit, low); pair != utf8.RuneError {
		return pair, s[codeUnitLength:]
	}
	return unit, s
}

// parsingSteps bounds the work of parsing a pattern. A few characters can cost a
// great deal: \pL is a table of a thousand ranges, and where case is ignored, each
// character of a range is folded on its own.
func (s patternSource) parsingSteps() int64 {
	tables := strings.Count(s.text, `\p`) + strings.Count(s.text, `\P`) + strings.Count(s.text, `\h`)
	steps := 256 + 32*int64(len(s.text)) + 10_000*int64(tables)
	if !s.mayIgnoreCase() {
		return steps
	}
	_, ranges, _ := strings.Cut(s.text, "-")
	for end := range strings.SplitSeq(ranges, "-") {
		last, _ := utf8.DecodeRuneInString(end)
		switch {
		case end == "":
		case strings.HasPrefix(end, `\x`) || strings.HasPrefix(end, `\u`):
			steps += 4 * 0x20000 // no later character has a case
		default:
			steps += 4 * int64(last)
		}
	}
	return steps
}

func (s patternSource) mayIgnoreCase() bool {
	for group := range strings.SplitSeq("(?"+s.flags+")"+s.text, "(?") {
		if strings.HasPrefix(strings.TrimLeft(group, "msUxn"), "i") {
			return true
		}
	}
	return false
}

// patternOf compiles the first argument of a call as a pattern, whose flags, if any,
// are in argument number flags. The function that it returns gives the pattern for
// the values of the call.
func (k *call) patternOf(flags int, full bool) func(*Evaluator, values) pattern {
	backtrack := k.invariant
	text, isLiteral := stringLiteral(k.node.Args[0])
	if !isLiteral || k.has(flags) || k.fromInput {
		return func(e *Evaluator, v values) pattern {
			source := patternSource{text: v[1].String(), flags: v[1+flags].String(), full: full, backtrack: backtrack}
			return e.computedPattern(source, k.at)
		}
	}
	p, err := newPattern(patternSource{text: text, full: full, backtrack: backtrack})
	if at := k.site(k.node.Args[0], k.at.name); errors.Is(err, errPatternSize) && k.invariant {
		at.exceed(err)
	} else if err != nil {
		at.reject("cannot be used: %v", err)
	}
	return func(*Evaluator, values) pattern { return p }
}

// computedPattern returns a pattern that is known only at run time.
func (e *Evaluator) computedPattern(source patternSource, at *site) pattern {
	e.charge(2 + len(source.text)/64)
	if p, ok := e.cache.patterns[source]; ok {
		return p
	}
	e.chargeMany(source.parsingSteps())
	p, err := newPattern(source)
	if errors.Is(err, errPatternSize) && e.invariant {
		at.exceed(err)
	}
	at.check(err)
	e.chargeMany(16 * int64(p.weight()))
	e.makeRoom(p.weight())
	e.cache.patterns[source] = p
	return p
}

func matches(full bool) func(*call) *step {
	return func(k *call) *step {
		gather, patternOf := k.gather(1, aString, aString, aString), k.patternOf(1, full)
		return testing(func(e *Evaluator) system.Truth {
			if v, ok := gather(e); ok {
				return system.TruthOf(patternOf(e, v).matches(e, k.at, v[0].String()))
			}
			return system.Unknown
		})
	}
}

func replaceMatches(k *call) *step {
	gather, patternOf := k.gather(2, aString, aString, aString, aString), k.patternOf(2, false)
	return computing(func(e *Evaluator) system.Value {
		v, ok := gather(e)
		switch {
		case !ok:
			return system.Value{}
		case v[1].Size() == 0:
			return v[0]
		}
		return system.Text(patternOf(e, v).replace(e, k.at, v[0].String(), bracedTemplate(v[2].String())))
	})
}

// bracedTemplate puts braces around the number of a group, so that $1st means group
// 1 and "st", and keeps a "$" that names no group.
func bracedTemplate(template string) string {
	var text strings.Builder
	for {
		before, after, found := strings.Cut(template, "$")
		text.WriteString(before)
		if !found {
			return text.String()
		}
		template = strings.TrimLeft(after, "0123456789")
		switch number := after[:len(after)-len(template)]; {
		case number != "":
			text.WriteString("${" + number + "}")
		case strings.HasPrefix(after, "{"):
			text.WriteString("$")
		default:
			text.WriteString("$$")
			template = strings.TrimPrefix(after, "$")
		}
	}
}
