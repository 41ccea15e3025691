package terminology

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"strings"
)

// A regex is the regular expression of a filter. A nil one answers Unknown.
//
// Go matches in linear time, but a short pattern can compile to a large program, so
// both compiling and matching are charged by the size of that.
type regex struct {
	compiled     *regexp.Regexp
	instructions int
}

// The costs of parsing and compiling. They are high since they also bound memory.
const (
	stepsPerPatternByte  = 128
	stepsPerUnicodeClass = 8192
	stepsPerWideRange    = 250_000
	stepsPerInstruction  = 64
)

// compileRegex returns nil for a pattern that Go cannot run, or if the budget runs out.
func compileRegex(in Inquiry, pattern string) *regex {
	parsed, err := parseRegex(in, pattern)
	if err != nil {
		return nil
	}
	instructions, ranges := sizeOf(parsed)
	if !in.spend(times(instructions+ranges, stepsPerInstruction)) {
		return nil
	}
	compiled, err := regexp.Compile("^(?:" + pattern + ")$")
	if err != nil {
		return nil
	}
	return &regex{compiled, instructions}
}

var errNoBudget = errors.New("the budget has run out")

func parseRegex(in Inquiry, pattern string) (*syntax.Regexp, error) {
	classes := strings.Count(pattern, `\p`) + strings.Count(pattern, `\P`)
	steps := times(len(pattern), stepsPerPatternByte) + times(classes, stepsPerUnicodeClass)
	if mayFoldWideRange(pattern) {
		steps += times(strings.Count(pattern, "-"), stepsPerWideRange)
	}
	if !in.spend(steps) {
		return nil, errNoBudget
	}
	return syntax.Parse(pattern, syntax.Perl)
}

// mayFoldWideRange reports whether a pattern may ask to ignore letter case in a range
// beyond ASCII. The parser then visits each character of the range.
func mayFoldWideRange(pattern string) bool {
	if isASCII(pattern) && !strings.Contains(pattern, `\x{`) {
		return false
	}
	_, groups, _ := strings.Cut(pattern, "(?")
	for group := range strings.SplitSeq(groups, "(?") {
		if flags := group[:span(group, isLetter)]; strings.Contains(flags, "i") {
			return true
		}
	}
	return false
}

// sizeOf estimates the instructions of the program for a pattern, and the ranges of
// characters that they hold.
func sizeOf(re *syntax.Regexp) (instructions, ranges int) {
	switch re.Op {
	case syntax.OpLiteral:
		return len(re.Rune), 0
	case syntax.OpCharClass:
		return 1, len(re.Rune) / 2
	default:
		instructions = 1
	}
	for _, sub := range re.Sub {
		i, r := sizeOf(sub)
		instructions, ranges = min(instructions+i, maxSteps), min(ranges+r, maxSteps)
	}
	if re.Op == syntax.OpRepeat {
		copies := max(re.Min+1, re.Max)
		return times(instructions, copies), times(ranges, copies)
	}
	return instructions, ranges
}

func (r *regex) matches(in Inquiry, value string) Answer {
	// At worst, each instruction runs at each byte.
	const instructionsPerStep = 2
	if r == nil || !in.spend(times(1+r.instructions/instructionsPerStep, 1+len(value))) {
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
