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
	"github.com/fhirkeep/fhirkeep/internal/text/input"
	"github.com/fhirkeep/fhirkeep/jsonparse"
	"github.com/fhirkeep/fhirkeep/validate"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/locate"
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
	read = slices.DeleteFunc(slices.Clone(read), v.passesOver)
	fatal = slices.ContainsFunc(read, func(f fhir.Issue) bool { return f.Severity == fhir.SeverityFatal })
	for _, f := range read {
		issue := Issue{Issue: underRule(f), Phase: phaseOf(f), cause: causeInReading()}
		v.irregular = v.irregular || isError(issue.Severity)
		if f.Severity == fhir.SeverityFatal || on.has(issue.Phase) && (!fatal || issue.Phase == Structural) {
			v.findings.add(issue)
		}
	}
	return fatal
}

// passesOver reports whether an issue of reading is no issue of validation.
func (v *validation) passesOver(f fhir.Issue) bool {
	return slices.Contains(foundByWalk(), f.Code) || v.ignores(f.Code, f.Rule) || v.config.Tolerated.Tolerates(f) ||
		v.isURNWithFragment(f) || v.isPaddingForExtensions(f)
}

// isPaddingForExtensions reports whether a finding is about a list of nothing but nulls whose
// items all have extensions. FHIR's page on JSON writes such items so, although reading objects.
func (v *validation) isPaddingForExtensions(f fhir.Issue) bool {
	if f.Code != jsonparse.PrimitiveArraysOnlyNull || v.root.IsZero() {
		return false
	}
	list := locate.MemberAt(v.root, f.Path)
	for i := range list.Len() {
		if item := list.At(i); item.IsNull() || item.HasValue() {
			return false
		}
	}
	return list.Len() > 0
}

// checkEncoding warns of input that is not UTF-8, which FHIR asks for. It was read all the same.
func (v *validation) checkEncoding(data []byte) {
	if v.schedule.on.has(Structural) && input.NeedsTranscoding(data) {
		v.mainWalk().report(Structural, fault{code: codes.NotUTF8, message: "expected UTF-8, which is the only encoding that FHIR allows"})
	}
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
	issue.Rule, issue.Value = f.Rule, f.Value
	issue.Path, issue.Place, issue.Line, issue.Column = f.Path, f.Place, f.Line, f.Column
	return issue
}

// phaseOf returns the phase under which an issue of reading is listed.
func phaseOf(f fhir.Issue) Phase {
	switch cmp.Or(fhir.IssueCode(f.Rule), f.Code) {
	case validate.NarrativeXMLIsMalformed, validate.NarrativeXMLIsInvalid:
		return Primitive
	case f.Code, codes.TypeWrongType, codes.TypeNotAllowed, codes.TypeChoiceInvalid:
		// The issue has no type rule, or one that is about shape.
		return Structural
	}
	return Primitive
}

// checkRegular repeats for a trial what reading has checked of the current element,
// and reports whether that passes.
func (w *walk) checkRegular(v schema.Value) bool {
	for _, f := range w.irregularities(v) {
		if !w.excuses(&f) {
			w.failTrial(&f)
			w.trial.found.failure.cause = causeInReading()
			return false
		}
	}
	return true
}

// irregularities returns the errors that reading finds in an element itself.
func (w *walk) irregularities(v schema.Value) (faults []fault) {
	t := v.Type()
	switch {
	case t.Dynamic && t.Kind == schema.Resource:
		return []fault{{code: validate.UnknownResourceType}}
	case t.Dynamic:
		return []fault{{code: validate.ChoiceTypeNotAllowed, rule: codes.TypeChoiceInvalid}}
	}
	w.charge(stepsPerIssue * len(v.Overflow()))
	for _, entry := range v.Overflow() {
		f := fault{code: validate.UnknownElement, below: schema.Path{member(entry.Name)}}
		if entry.Field != nil {
			f.code, f.rule = validate.PropertyTypeMismatch, codes.TypeWrongType
		}
		faults = append(faults, f)
	}
	if t.Kind == schema.Primitive && v.HasValue() {
		w.charge(len(v.Text()) / 4)
		broken := w.model.Rules().Check(t.Rule, v.Text(), v.Literal())
		if broken != nil && broken.Rule != rules.StringTooLong {
			faults = append(faults, fault{code: fhir.IssueCode(broken.Code), rule: broken.Rule, message: broken.Message})
		}
	}
	return faults
}
