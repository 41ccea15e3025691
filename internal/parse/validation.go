package parse

import (
	"cmp"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// A validation is one call of the validator.
type validation struct {
	value schema.Value
	pos   Pos
	marks markIndex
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
	v.value, v.pos, v.marks = o.Value, o.Pos, markIndex{marks: s.marks[o.firstMark:]}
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
		validate.Internal.Validate(&v.context, o.Value, o.Sound, s.callbacks.wanted)
	} else {
		s.Validator.Validate(&v.context, o.Value.Interface().(fhir.Base))
	}
	v.value, v.marks = schema.Value{}, markIndex{} // A pooled State must not pin the result.
}

// reportFinding raises the finding of a validator, unless nobody will see it.
func (s *State) reportFinding(f validate.Finding) {
	if s.wantsFinding(f) {
		s.raiseFinding(f)
	}
}

// wantsFinding reports whether anybody will see a finding, which needs no Message,
// Value or Index yet. If so, raiseFinding must be called next.
func (s *State) wantsFinding(f validate.Finding) bool {
	v := &s.validation
	v.issue = finding.New(f.Code, "")
	v.issue.Severity, v.issue.Rule = cmp.Or(f.Severity, v.issue.Severity), f.Rule
	v.fate = s.judge(&v.issue, f.Member)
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
		s.noteGap(v.value, f.Member, issue)
	}
}
