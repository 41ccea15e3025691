package phases

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// foundByWalk returns the findings of the tag validator that later phases make too,
// with the definition at fault, and for profiles alike.
func foundByWalk() []fhir.IssueCode {
	return []fhir.IssueCode{
		validate.IncorrectCardinalityMin, validate.IncorrectCardinalityMax, validate.MandatoryElementMustBePresent,
		validate.InvalidCodedValue, validate.ContainedResourcesCannotBeNested,
	}
}

// adopt makes issues of what the parsers and the tag validator found, for the phases
// that are on. It reports whether one of them is fatal.
func (v *validation) adopt(read []fhir.Issue, on phaseSet) (fatal bool) {
	fatal = slices.ContainsFunc(read, func(f fhir.Issue) bool {
		return f.Severity == fhir.SeverityFatal && !v.ignores(f.Code, f.Rule)
	})
	for _, f := range read {
		if slices.Contains(foundByWalk(), f.Code) || v.ignores(f.Code, f.Rule) || v.isURNWithFragment(f) {
			continue
		}
		v.irregular = true
		issue := Issue{Issue: underRule(f), Phase: phaseOf(f)}
		if f.Severity == fhir.SeverityFatal || on.has(issue.Phase) && (!fatal || issue.Phase == Structural) {
			v.findings.add(issue)
		}
	}
	return fatal
}

// isURNWithFragment reports whether a finding is only about the fragment of a URN,
// by which a link names a place in an entry of a Bundle.
func (v *Validator) isURNWithFragment(f fhir.Issue) bool {
	urn, fragment, ok := strings.Cut(f.Value, "#")
	return ok && (f.Rule == codes.TypeInvalidURI || f.Rule == codes.TypeInvalidURL) && f.Code == validate.LiteralInvalid &&
		v.model.Rules().Valid(rules.URI, urn) && !strings.ContainsAny(fragment, rules.Space)
}

// underRule returns a finding with its type rule, if it has one, as its code.
func underRule(f fhir.Issue) fhir.Issue {
	if _, known := codes.Lookup(f.Rule); !known {
		return f
	}
	issue := finding.New(fhir.IssueCode(f.Rule), f.Message)
	issue.Rule, issue.Path, issue.Line, issue.Column, issue.Value = f.Rule, f.Path, f.Line, f.Column, f.Value
	return issue
}

func phaseOf(f fhir.Issue) Phase {
	switch cmp.Or(fhir.IssueCode(f.Rule), f.Code) {
	case validate.NarrativeXMLIsMalformed, validate.NarrativeXMLIsInvalid:
		return Primitive
	case f.Code, codes.TypeWrongType, codes.TypeNotAllowed, codes.TypeChoiceInvalid:
		return Structural
	}
	return Primitive
}

// checkRegular repeats for a trial what reading has checked of the current element,
// and reports whether that passes.
func (w *walk) checkRegular(v schema.Value) bool {
	if w.isRegular(v) {
		return true
	}
	w.failTrial(&fault{message: "it breaks the rules of its type"})
	return false
}

func (w *walk) isRegular(v schema.Value) bool {
	t := v.Type()
	if t.Dynamic || len(v.Overflow()) > 0 {
		return false
	}
	if t.Kind != schema.Primitive || !v.HasValue() {
		return true
	}
	w.chargeText(v.Text())
	fault := w.model.Rules().Check(t.Rule, v.Text(), v.Literal())
	return fault == nil || fault.Rule == rules.StringTooLong
}
