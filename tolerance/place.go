package tolerance

import (
	"errors"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// indexOutside returns the offset of the first character that is outside all
// backticks and for which stop is true, or len(text). Within backticks, a
// backslash escapes the next character.
func indexOutside(text string, stop func(rune) bool) int {
	quoted, escaped := false, false
	for i, r := range text {
		switch {
		case escaped:
			escaped = false
		case quoted && r == '\\':
			escaped = true
		case r == '`':
			quoted = !quoted
		case !quoted && stop(r):
			return i
		}
	}
	return len(text)
}

// cutStep splits a place after its first step. An identifier is the same step
// with backticks and without.
func cutStep(place string) (step, rest string) {
	end := indexOutside(place, func(r rune) bool { return r == '.' })
	step, rest = place[:end], strings.TrimPrefix(place[end:], ".")
	if name, ok := unquote(step); ok && schema.IsIdentifier(name) {
		step = name
	}
	return step, rest
}

// unquote returns what stands between the backticks of a step, if the step is one
// name in backticks. It leaves escapes as they are.
func unquote(step string) (name string, ok bool) {
	if !strings.HasPrefix(step, "`") {
		return "", false
	}
	for i := 1; i < len(step); i++ {
		switch step[i] {
		case '\\':
			i++
		case '`':
			return step[1:i], i == len(step)-1
		}
	}
	return "", false
}

// checkPlace says why the place of a rule cannot be understood.
func checkPlace(place string) error {
	if strings.HasSuffix(place, ".") {
		return errEmptyStep
	}
	for rest := place; rest != ""; {
		var step string
		step, rest = cutStep(rest)
		if err := checkStep(step); err != nil {
			return err
		}
	}
	return nil
}

var errEmptyStep = errors.New("expected a name on both sides of each dot")

func checkStep(step string) error {
	_, quoted := unquote(step)
	switch {
	case quoted || step == wildcard || schema.IsIdentifier(step):
		return nil
	case step == "":
		return errEmptyStep
	case strings.HasPrefix(step, "`"):
		return errors.New("expected a closing backtick, and after it a dot or the end of the place")
	case strings.HasSuffix(step, "[x]"):
		return errors.New("name a choice without [x]")
	case strings.Contains(step, "["):
		return errors.New("a place has no indexes; it covers all items of a list")
	case strings.Contains(step, wildcard):
		return errors.New("a * stands for one whole step")
	}
	return errors.New("expected names joined by dots, such as Patient.contact.gender; put an odd name in backticks")
}
