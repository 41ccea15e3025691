package parse

import (
	"cmp"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/shortcut"
	"github.com/fhirkeep/fhirkeep/validate"
)

// A validation is one call of the validator.
type validation struct {
	element shortcut.Element
	pos     Pos
	marks   markIndex
	// context is what the validator gets. It is made anew for each call, since a
	// validator may change it.
	context validate.Context

	// issue and fate belong to the finding about which wantsFinding was last asked.
	issue fhir.Issue
	fate  fate
}

// validate calls the validator for o, which is the current element.
func (s *State) validate(o *Object) {
	v := &s.validation
	v.element.Value, v.element.Sound = o.Value, o.Sound
	v.pos, v.marks = o.Pos, markIndex{marks: s.marks[o.firstMark:]}
	v.context = validate.Context{
		Model:     (*fhir.Model)(s.Model),
		Narrative: s.Narrative,
		Unknown:   s.unknown > 0,
		Respelled: s.respelled[o.firstRespelling:],
		Path:      s.callbacks.path,
		Report:    s.callbacks.report,
	}
	if _, standard := s.Validator.(validate.Tags); standard {
		// The standard validator asks before it words a message.
		v.context.Report = s.callbacks.reportWanted
		validate.Tags{}.Validate(&v.context, &v.element)
	} else {
		s.Validator.Validate(&v.context, o.Value.Interface().(fhir.Base))
		v.context = validate.Context{} // The validator may have put anything there.
	}
	// A State that waits in the pool should not pin the result.
	v.element.Value, v.marks, v.context.Respelled = schema.Value{}, markIndex{}, nil
}

// reportFinding raises the finding of a validator, unless nobody will see it.
func (s *State) reportFinding(f validate.Finding) {
	if s.wantsFinding(f.Code, f.Severity, f.Rule, f.Member) {
		s.raiseFinding(f)
	}
}

// wantsFinding reports whether anybody will see a finding about a member. If so,
// raiseFinding must be called next. Without a severity, that of the code counts.
func (s *State) wantsFinding(code fhir.IssueCode, severity fhir.Severity, rule, member string) bool {
	v := &s.validation
	v.issue = finding.New(code, "")
	v.issue.Severity, v.issue.Rule = cmp.Or(severity, v.issue.Severity), rule
	v.fate = s.judge(&v.issue, member)
	s.Poll(v.pos)
	return v.fate != dropped
}

// raiseFinding raises the finding that wantsFinding has just accepted.
func (s *State) raiseFinding(f validate.Finding) {
	v := &s.validation
	issue := v.issue
	issue.Message, issue.Value = cmp.Or(f.Message, issue.Message), f.Value

	// What is missing has no position of its own, even if it came as null.
	missing := f.Code == validate.MandatoryElementMustBePresent
	pos, index := v.pos, f.Index
	if !missing {
		pos, index = v.marks.position(f.Member, f.Index, v.pos)
	}
	issue, inList := s.raise(issue, s.path.Member(f.Member, index), pos, v.fate)
	if inList && isGap(f.Code) {
		s.noteGap(v.element.Value, f.Member, issue)
	}
}
