package phases

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/validate"
)

// An issue is excused if the caller ignores its code or rule, or tolerates it at its
// place. It is then left out, and does not keep a value from meeting a profile.

// excuses reports whether a fault at the current element is excused.
func (w *walk) excuses(f *fault) bool {
	if w.ignores(f.code, f.rule) {
		return true
	}
	rules := w.config.Tolerated
	if rules == nil {
		return false
	}
	issue := fhir.Issue{Code: f.code, Rule: f.rule, Place: w.place(f.below)}
	tolerated := rules.Tolerates(issue)
	// One file serves reading and validation, so a rule may use reading's name for the fault.
	// Both names are tried, since the rules count their matches.
	for _, code := range namesInReading(f) {
		if rules.Tolerates(fhir.Issue{Code: code, Place: issue.Place}) {
			tolerated = true
		}
	}
	return tolerated
}

// ignores reports whether the caller wants no issues with this code or rule.
func (v *Validator) ignores(code fhir.IssueCode, rule string) bool {
	ignored := v.config.Ignored
	return len(ignored) > 0 && !codes.Unreadable(string(code)) &&
		(slices.Contains(ignored, code) || rule != "" && slices.Contains(ignored, fhir.IssueCode(rule)))
}

// namesInReading returns the codes under which reading reports a fault. It has none for
// what only a profile forbids.
func namesInReading(f *fault) []fhir.IssueCode {
	if f.profile != "" {
		return nil
	}
	switch f.code {
	case codes.CardinalityMin:
		return []fhir.IssueCode{validate.MandatoryElementMustBePresent, validate.IncorrectCardinalityMin}
	case codes.CardinalityMax:
		return []fhir.IssueCode{validate.IncorrectCardinalityMax}
	case codes.BindingRequired:
		return []fhir.IssueCode{validate.InvalidCodedValue}
	case codes.TypeNotAllowed:
		return []fhir.IssueCode{validate.ChoiceTypeNotAllowed}
	}
	return nil
}
