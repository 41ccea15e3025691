package engine

import (
	"errors"
	"fmt"
	"regexp"
	resyntax "regexp/syntax"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

// maxRegexSize bounds a regular expression, with its repetitions written out.
const maxRegexSize = 50_000

// A regex is a valid regular expression, compiled when it is first used.
type regex struct {
	spec     regexSpec
	size     int
	compiled func() (*regexp.Regexp, error)
	// later finds the first match after the first character of a text, which is
	// there only for the sake of ^ and \b.
	later func() (*regexp.Regexp, error)
}

type regexSpec struct {
	pattern, flags string
	full           bool // must match the whole text
}

// newRegex returns errors that do not quote the pattern, which may be data.
func newRegex(spec regexSpec) (*regex, error) {
	if strings.Trim(spec.flags, "im") != "" {
		return nil, errors.New("the flags of a regular expression are i and m")
	}
	if len(spec.pattern) > maxRegexSize {
		return nil, errRegexSize
	}
	source := "(?s" + spec.flags + ")" + goPattern(spec.pattern)
	tree, err := resyntax.Parse(source, resyntax.Perl)
	if fault, ok := errors.AsType[*resyntax.Error](err); ok {
		return nil, fmt.Errorf("the regular expression is not valid in RE2's syntax: %v", fault.Code)
	}
	r := &regex{spec: spec, size: regexSize(tree)}
	if r.size > maxRegexSize {
		return nil, errRegexSize
	}
	r.compiled = compileOnce(func() string {
		if spec.full {
			return `\A(?:` + tree.String() + `)\z`
		}
		return source
	})
	r.later = compileOnce(func() string { return `\A(?s:.+?)(?:` + tree.String() + `)` })
	return r, nil
}

func compileOnce(source func() string) func() (*regexp.Regexp, error) {
	return sync.OnceValues(func() (*regexp.Regexp, error) {
		re, err := regexp.Compile(source())
		if err != nil {
			return nil, errRegexSize // it parsed, so only a limit can be at fault
		}
		return re, nil
	})
}

var errRegexSize = errors.New("the regular expression is too large")

// goPattern rewrites \uXXXX, which Java, .NET and JavaScript share and Go lacks.
func goPattern(pattern string) string {
	var text []byte
	for i := 0; i < len(pattern); i++ {
		if r, ok := codeUnit(pattern[i:]); ok {
			i += 5
			if low, _ := codeUnit(pattern[i+1:]); utf16.DecodeRune(r, low) != utf8.RuneError {
				r, i = utf16.DecodeRune(r, low), i+6
			}
			text = fmt.Appendf(text, `\x{%x}`, r)
			continue
		}
		if text = append(text, pattern[i]); pattern[i] == '\\' && i+1 < len(pattern) {
			i++
			text = append(text, pattern[i])
		}
	}
	return string(text)
}

func regexSize(tree *resyntax.Regexp) int {
	size := 1
	if tree.Op == resyntax.OpLiteral {
		size = len(tree.Rune)
	}
	for _, sub := range tree.Sub {
		size += regexSize(sub)
	}
	if tree.Op == resyntax.OpRepeat {
		size *= max(tree.Min, tree.Max, 1)
	}
	return min(size, maxRegexSize+1)
}

// regexFor compiles a call whose first argument is a pattern, and whose argument
// number flags, if any, holds flags. The function that it returns gives the
// matcher for the values of the call.
func (k *call) regexFor(flags int, full bool) func(*Evaluator, values) matcher {
	var known *regex
	if pattern, ok := stringLiteral(k.node.Args[0]); ok && !k.has(flags) {
		var err error
		if known, err = newRegex(regexSpec{pattern: pattern, full: full}); err != nil {
			k.site(k.node.Args[0], k.at.name).reject("cannot be used: %v", err)
		}
	}
	return func(e *Evaluator, v values) matcher {
		r := known
		if r == nil {
			r = e.computedRegex(regexSpec{v[1].String(), v[1+flags].String(), full}, k.at)
		}
		return matcher{e, r, k.at}
	}
}

func (e *Evaluator) computedRegex(spec regexSpec, at *site) *regex {
	if x := e.more(); x.regex == nil || x.regex.spec != spec {
		r, err := newRegex(spec)
		at.check(err)
		e.charge(256 + 16*(r.size+len(spec.pattern)))
		x.regex = r
	}
	return e.extra.regex
}

func matches(full bool) func(*call) *step {
	return func(k *call) *step {
		gather, regexFor := k.gather(1, aString, aString, aString), k.regexFor(1, full)
		return testing(func(e *Evaluator) system.Truth {
			if v, ok := gather(e); ok {
				return system.TruthOf(regexFor(e, v).matches(v[0].String()))
			}
			return system.Unknown
		})
	}
}

func replaceMatches(k *call) *step {
	gather, regexFor := k.gather(2, aString, aString, aString, aString), k.regexFor(2, false)
	return computing(func(e *Evaluator) system.Value {
		v, ok := gather(e)
		switch {
		case !ok:
			return system.Value{}
		case v[1].Size() == 0:
			return v[0]
		}
		m, s, template := regexFor(e, v), v[0].String(), goTemplate(v[2].String())
		// Groups lie inside their match, so each "$" adds at most the whole text.
		e.reserve(int64(len(s)) * int64(1+strings.Count(template, "$")))
		e.reserve(int64(len(template)) * m.count(s))
		return system.Text(m.use(m.compiled).ReplaceAllString(s, template))
	})
}

// goTemplate puts braces around the number of a group, so that $1st means group
// 1 and "st", and keeps a "$" that names no group.
func goTemplate(template string) string {
	var text strings.Builder
	for {
		before, after, found := strings.Cut(template, "$")
		if text.WriteString(before); !found {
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
