package phases

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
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

// adopt makes issues of what the parsers and the tag validator found, and reports
// whether one of them is fatal.
func (r *run) adopt(findings []fhir.Issue) (fatal bool) {
	fatal = slices.ContainsFunc(findings, func(f fhir.Issue) bool {
		return f.Severity == fhir.SeverityFatal && !r.ignores(f.Code, f.Rule)
	})
	for _, f := range findings {
		if slices.Contains(foundByWalk(), f.Code) || r.ignores(f.Code, f.Rule) || r.isURNWithFragment(f) {
			continue
		}
		r.irregular = true
		issue := Issue{Issue: underRule(f), Phase: phaseOf(f)}
		if f.Severity == fhir.SeverityFatal || r.on.has(issue.Phase) && (!fatal || issue.Phase == Structural) {
			r.issues.add(issue)
		}
	}
	return fatal
}

// isURNWithFragment reports whether a finding is only about the fragment of a URN,
// by which a link names a place in an entry of a Bundle.
func (r *run) isURNWithFragment(f fhir.Issue) bool {
	urn, fragment, ok := strings.Cut(f.Value, "#")
	return ok && (f.Rule == codes.TypeInvalidURI || f.Rule == codes.TypeInvalidURL) && f.Code == validate.LiteralInvalid &&
		r.model.Rules().Valid(rules.URI, urn) && !strings.ContainsAny(fragment, rules.Space)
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

// ignores reports whether the caller wants no issues with this code or rule.
func (v *Validator) ignores(code fhir.IssueCode, rule string) bool {
	ignored := v.config.Ignored
	return len(ignored) > 0 && !codes.Unreadable(string(code)) &&
		(slices.Contains(ignored, code) || rule != "" && slices.Contains(ignored, fhir.IssueCode(rule)))
}
