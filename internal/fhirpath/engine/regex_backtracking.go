package engine

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/dlclark/regexp2/v2"
)

// A backtrackingPattern runs on regexp2, for what Go's regexp cannot compile:
// lookaround, backreferences and repetitions of more than 1,000. A search may take
// exponential time and does not count its steps, so it is limited and charged by the clock.
type backtrackingPattern struct {
	re   *regexp2.Regexp
	size int
}

const (
	searchTimeout = 250 * time.Millisecond
	maxBacktrack  = 1 << 20 // words of memory for the ways back
	stepTime      = 20 * time.Nanosecond
	// A search that takes longer may only have been interrupted, so it is timed again.
	suspiciousTime = 200 * time.Microsecond
)

var (
	errPatternSyntax = errors.New("the regular expression is not valid")
	errBacktracking  = errors.New("the regular expression backtracks too much on this text")
)

func newBacktrackingPattern(expression string, full bool) (pattern, error) {
	compile := func(expression string) (*regexp2.Regexp, error) {
		// RE2 gives \d, \w and $ the meaning that they have in Go.
		return regexp2.Compile(expression, regexp2.RE2, regexp2.OptionMaxBacktrackingStackSize(maxBacktrack))
	}
	// The expression must compile on its own, or "a)(b" would pass in the parentheses.
	re, err := compile(expression)
	if err == nil && full {
		re, err = compile(`\A(?:` + expression + `)\z`)
	}
	if err != nil {
		return nil, errPatternSyntax // regexp2's error quotes the expression
	}
	re.MatchTimeout = searchTimeout
	return &backtrackingPattern{re: re, size: len(expression)}, nil
}

func (p *backtrackingPattern) weight() int { return 64 + 8*p.size }

func (p *backtrackingPattern) matches(e *Evaluator, at *site, text string) (found bool) {
	timed(e, at, func() (err error) {
		found, err = p.re.MatchString(text)
		return err
	})
	return found
}

func (p *backtrackingPattern) replace(e *Evaluator, at *site, text, template string) string {
	e.reserve(4 * int64(len(text)))
	runes := []rune(text)
	var result strings.Builder
	copied := 0 // the runes before this one are in the result, or were replaced
	for start := 0; start <= len(runes); {
		var match *regexp2.Match
		timed(e, at, func() (err error) {
			match, err = p.re.FindRunesMatchStartingAt(runes, start)
			return err
		})
		if match == nil {
			break
		}
		result.WriteString(string(runes[copied:match.RuneIndex]))
		expand(e, &result, template, match)
		copied = match.RuneIndex + match.RuneLength
		start = max(copied, match.RuneIndex+1) // an empty match must not be found again
	}
	result.WriteString(string(runes[copied:]))
	return result.String()
}

// expand writes a template from bracedTemplate, with the groups of a match filled in.
func expand(e *Evaluator, result *strings.Builder, template string, match *regexp2.Match) {
	write := func(text string) {
		e.reserve(int64(len(text)))
		result.WriteString(text)
	}
	for {
		before, after, found := strings.Cut(template, "$")
		write(before)
		if !found {
			return
		}
		name, rest, closed := strings.Cut(after, "}")
		if !closed || !strings.HasPrefix(name, "{") {
			write("$")
			template = strings.TrimPrefix(after, "$")
			continue
		}
		group := match.GroupByName(name[1:])
		if number, err := strconv.Atoi(name[1:]); err == nil {
			group = match.GroupByNumber(number)
		}
		if group != nil {
			write(group.String())
		}
		template = rest
	}
}

// timed runs a search, and charges for the time that it took. A busy machine can
// hold up any search, so one that is slow is run again and the quicker run counts.
func timed(e *Evaluator, at *site, search func() error) {
	run := func() (time.Duration, error) {
		start := time.Now()
		err := search()
		return time.Since(start), err
	}
	elapsed, err := run()
	if elapsed > suspiciousTime {
		var again time.Duration
		again, err = run()
		elapsed = 2 * min(elapsed, again)
	}
	e.chargeMany(16 + int64(elapsed/stepTime))
	if err != nil {
		at.exceed(errBacktracking) // regexp2's error quotes the text
	}
}
