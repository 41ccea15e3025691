package terminology

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"
)

// A regex is the regular expression of a filter. A nil one answers Unknown.
//
// Go matches in linear time, but a short pattern can compile to a large program, so
// both compiling and matching are charged by the size of that.
type regex struct {
	compiled *regexp.Regexp
	size     int
}

const (
	// Parsing a pattern costs this for each byte, and for each Unicode class.
	stepsPerPatternByte  = 16
	stepsPerUnicodeClass = 8192
	// Compiling costs this for each instruction. It is high since the memory stays in use.
	stepsPerInstruction = 64
	// maxInstructions is far above what a filter on codes needs.
	maxInstructions = 1 << 16
)

// compileRegex returns nil for a pattern that Go cannot run at a fair cost.
func compileRegex(in Inquiry, pattern string) *regex {
	parsed, err := parseRegex(in, pattern)
	if err != nil {
		return nil
	}
	size := instructions(parsed)
	if size > maxInstructions || !in.spend(times(size, stepsPerInstruction)) {
		return nil
	}
	compiled, err := regexp.Compile("^(?:" + pattern + ")$")
	if err != nil {
		return nil
	}
	return &regex{compiled, size}
}

var errCostlyRegex = errors.New("the pattern is too costly to parse")

func parseRegex(in Inquiry, pattern string) (*syntax.Regexp, error) {
	classes := strings.Count(pattern, `\p`) + strings.Count(pattern, `\P`)
	if mayFoldWideRange(pattern) || !in.spend(times(len(pattern), stepsPerPatternByte)+times(classes, stepsPerUnicodeClass)) {
		return nil, errCostlyRegex
	}
	return syntax.Parse(pattern, syntax.Perl)
}

// mayFoldWideRange reports whether a pattern may ask to ignore letter case in a range
// beyond ASCII. The parser then visits each character of the range.
func mayFoldWideRange(pattern string) bool {
	isWide := func(r rune) bool { return r >= utf8.RuneSelf }
	if !strings.ContainsFunc(pattern, isWide) && !strings.Contains(pattern, `\x{`) {
		return false
	}
	for _, group := range strings.Split(pattern, "(?")[1:] {
		if flags := group[:span(group, isLetter)]; strings.Contains(flags, "i") {
			return true
		}
	}
	return false
}

// instructions estimates the size of the program for a pattern.
func instructions(re *syntax.Regexp) int {
	size := 1 + len(re.Rune)
	for _, sub := range re.Sub {
		size = min(size+instructions(sub), maxSteps)
	}
	if re.Op == syntax.OpRepeat {
		return times(size, max(re.Min+1, re.Max))
	}
	return size
}

func (r *regex) matches(in Inquiry, value string) Answer {
	// A step is worth several instructions, since few are active at one byte.
	const instructionsPerStep = 4
	if r == nil || !in.spend(times(1+r.size/instructionsPerStep, 1+len(value))) {
		return Unknown
	}
	return answer(r.compiled.MatchString(value))
}

// IsRegex tells whether a pattern is a regular expression. FHIR names no dialect, so
// it is No only for a fault that is one in all the common ones.
func IsRegex(in Inquiry, pattern string) Answer {
	_, err := parseRegex(in, pattern)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		switch fault.Code {
		case syntax.ErrMissingBracket, syntax.ErrMissingParen, syntax.ErrUnexpectedParen,
			syntax.ErrMissingRepeatArgument, syntax.ErrTrailingBackslash:
			return No
		default:
			return Unknown
		}
	}
	if err != nil {
		return Unknown
	}
	return Yes
}
