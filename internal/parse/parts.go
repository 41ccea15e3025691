package parse

import "github.com/fhirkeep/fhirkeep/fhir"

// BeginPart and EndPart go around a part of a stream, such as an entry of a
// Bundle, that has its own issues and its own limit on them.
func (s *State) BeginPart() { s.scopes = append(s.scopes, scope{}) }

// EndPart returns the issues raised since BeginPart. They count for nothing else.
func (s *State) EndPart() []fhir.Issue {
	issues := s.TakeIssues()
	s.scopes = s.scopes[:len(s.scopes)-1]
	return issues
}

// Halt is Stop for a reason that is no fault of the data, so it raises no issue.
func (s *State) Halt() { s.stopped = true }
