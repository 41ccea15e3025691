package parse

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A scope collects the issues of the whole read or, with ResourceIssues, of one
// resource.
type scope struct {
	issues []fhir.Issue
	weight int
	// cut is the issue that stands for all those beyond MaxIssues.
	cut *fhir.Issue
}

// pathPerIssue is the length of path that counts as one more issue, so that the
// limit bounds memory however deep the issues lie.
const pathPerIssue = 1024

func (c *scope) add(issue fhir.Issue, limit int) {
	switch {
	case c.weight < limit || codes.Unreadable(string(issue.Code)) && len(c.issues) < 2*limit+2:
		c.issues = append(c.issues, issue)
		c.weight += 1 + len(issue.Path)/pathPerIssue
	case c.cut == nil:
		cut := finding.New(codes.LimitExceeded, fmt.Sprintf("more issues than the limit of %d; the others are not listed", limit))
		cut.Path, cut.Line, cut.Column = issue.Path, issue.Line, issue.Column
		c.cut = &cut
	}
}

// list returns the issues in the order of the input.
func (c *scope) list() []fhir.Issue {
	slices.SortStableFunc(c.issues, func(a, b fhir.Issue) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	if c.cut != nil {
		return append(c.issues, *c.cut)
	}
	return c.issues
}

// Report raises an issue about the current element.
func (s *State) Report(code fhir.IssueCode, pos Pos, message string) {
	s.ReportValue(code, pos, message, "")
}

// ReportValue is Report with the offending text.
func (s *State) ReportValue(code fhir.IssueCode, pos Pos, message, value string) {
	issue := finding.New(code, message)
	issue.Value = value
	if s.wants(issue) {
		s.raise(issue, s.path, pos)
	}
}

// wants reports whether anyone will see the issue.
func (s *State) wants(issue fhir.Issue) bool {
	if s.Filter.Ignores(issue) {
		return s.OnIgnored != nil
	}
	return s.scopes[len(s.scopes)-1].cut == nil || codes.Unreadable(string(issue.Code))
}

func (s *State) raise(issue fhir.Issue, path schema.Path, pos Pos) {
	issue.Path, issue.Value = path.String(), finding.Value(issue.Value)
	issue.Line, issue.Column = s.Locator.Locate(pos)
	if s.Filter.Ignores(issue) {
		s.OnIgnored(issue)
	} else {
		s.scopes[len(s.scopes)-1].add(issue, s.MaxIssues)
	}
}

// Stop raises a READ issue after which the input cannot be read on. Only the
// first call counts. Objects that are still open are not validated.
func (s *State) Stop(code fhir.IssueCode, pos Pos, message string) {
	if !s.stopped {
		s.stopped = true
		s.Report(code, pos, message)
	}
}

// Stopped reports whether Stop was called.
func (s *State) Stopped() bool { return s.stopped }

// TooDeep stops the read, and returns true, if the current element lies deeper
// than the limit. extra is any nesting that neither the path nor Nest has counted.
func (s *State) TooDeep(pos Pos, extra int) bool {
	if len(s.path)+s.nested+extra <= s.MaxDepth {
		return false
	}
	s.stopTooDeep(pos)
	return true
}

func (s *State) stopTooDeep(pos Pos) {
	s.Stop(codes.LimitExceeded, pos, fmt.Sprintf("elements are nested deeper than the limit of %d", s.MaxDepth))
}

// TooLarge returns the message for a resource of over limit bytes.
func TooLarge(limit int) string {
	return fmt.Sprintf("the resource is larger than the limit of %d bytes", limit)
}

// BeginResource and EndResource go around each resource, its own issues included.
func (s *State) BeginResource() {
	if s.ResourceIssues {
		s.scopes = append(s.scopes, scope{})
	}
}

// EndResource gives the resource v its issues, if that is asked for.
func (s *State) EndResource(v schema.Value) {
	if !s.ResourceIssues {
		return
	}
	last := len(s.scopes) - 1
	issues := s.scopes[last].list()
	s.scopes[last] = scope{}
	s.scopes = s.scopes[:last]
	if len(issues) > 0 && !v.IsZero() {
		v.EnsureAnnex().Issues = issues
	}
	for _, issue := range issues {
		s.scopes[last-1].add(issue, s.MaxIssues)
	}
}

// TakeIssues returns the issues that the filter left, in the order of the input,
// and starts a new list.
func (s *State) TakeIssues() []fhir.Issue {
	c := &s.scopes[len(s.scopes)-1]
	if c.issues == nil {
		return nil
	}
	issues := c.list()
	*c = scope{}
	return issues
}
