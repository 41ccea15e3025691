package parse

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// An issue is raised in two steps. First judge decides its fate, from little more
// than its code. Only if somebody will see it does raise give it a path and a position.

// A fate is what becomes of an issue.
type fate uint8

const (
	dropped  fate = iota // nobody will see it
	passedOn             // it is ignored, and goes to the OnIgnored hook
	listed               // it is among the results
)

// issueCost is the memory of an issue in a list that doubles as it grows.
const issueCost = 320

// Report raises an issue about the current element.
func (s *State) Report(code fhir.IssueCode, pos Pos, message string) {
	s.ReportValue(code, pos, message, "")
}

// ReportValue is Report with the offending text.
func (s *State) ReportValue(code fhir.IssueCode, pos Pos, message, value string) {
	s.ReportFinding(validate.Finding{Code: code, Message: message, Value: value}, pos)
}

// ReportLiteral is ReportValue for a JSON literal that stands where something else
// was expected. It adds the kind of literal to the message.
func (s *State) ReportLiteral(code fhir.IssueCode, pos Pos, expected string, literal rules.Literal, value string) {
	s.report(validate.Finding{Code: code, Value: value}, pos, func() string {
		return expected + ", found a " + literal.String()
	})
}

// ReportFinding is Report for a finding about the current element itself.
func (s *State) ReportFinding(f validate.Finding, pos Pos) {
	s.report(f, pos, func() string { return f.Message })
}

// report raises an issue about the current element. It calls message only if
// somebody will see the issue.
func (s *State) report(f validate.Finding, pos Pos, message func() string) {
	issue := finding.New(f.Code, "")
	issue.Rule = f.Rule
	if fate := s.judge(&issue, ""); fate != dropped {
		issue.Message, issue.Value = message(), f.Value
		s.raise(issue, s.path, pos, fate)
	}
	s.Poll(pos)
}

// judge returns the fate of an issue about a member of the current element or,
// if member is empty, about that element. It may set the issue's Place.
func (s *State) judge(issue *fhir.Issue, member string) fate {
	s.tick()
	if s.budget.exceeded || s.cancelled != nil {
		return dropped
	}
	ignored := s.Filter.Ignores(*issue)
	if !ignored && s.Tolerate != nil && !codes.Unreadable(string(issue.Code)) {
		issue.Place = s.placeOf(s.path.Member(member, nil), passedOn)
		ignored = s.Tolerate(*issue)
	}

	switch c := s.scope(); {
	case ignored && s.OnIgnored != nil:
		return passedOn
	case ignored:
		return dropped
	case c.cut != nil && !c.hasRoom(issue.Code, s.MaxIssues):
		return dropped // The list says already that it is incomplete.
	}
	return listed
}

// raise completes an issue that is not dropped, and delivers it. It returns the
// complete issue, and whether that is now in the list.
func (s *State) raise(issue fhir.Issue, path schema.Path, pos Pos, f fate) (fhir.Issue, bool) {
	issue.Value = finding.Value(issue.Value)
	s.locate(&issue, path, pos, f)
	if f == passedOn {
		s.OnIgnored(issue)
		return issue, false
	}
	s.Charge(issueCost + len(issue.Path) + len(issue.Place) + len(issue.Message) + len(issue.Value))
	return issue, s.scope().add(issue, s.MaxIssues)
}

// locate gives an issue its Path, Place, Line and Column.
func (s *State) locate(issue *fhir.Issue, path schema.Path, pos Pos, f fate) {
	issue.Path, issue.Place = s.pathOf(path, f), s.placeOf(path, f)
	issue.Line, issue.Column = s.Locator.Locate(pos)
}

// RefuseRoot stops the read, for RefuseNonFHIR, at a root that names no resource
// type of the model.
func (s *State) RefuseRoot(pos Pos) {
	s.Stop(codes.NotFHIR, pos, "expected a FHIR resource; the input names no resource type of FHIR "+s.Model.Name())
}
