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

// A scope collects the issues of the whole read, of one part of a stream or, with
// ResourceIssues, of one resource.
type scope struct {
	issues []fhir.Issue
	// weight is what the issues count toward MaxIssues.
	weight int
	// cut is the issue that stands for all those beyond MaxIssues.
	cut *fhir.Issue

	// The scope of a part keeps the budget and the gaps of what is around it.
	outerBudget budget
	outerSpent  int64
	outerGaps   gaps
}

// pathPerIssue is the length of path that counts as one more issue, so that the
// limit bounds memory however deep the issues lie.
const pathPerIssue = 1024

func (s *State) scope() *scope { return &s.scopes[len(s.scopes)-1] }

// hasRoom reports whether the scope can list one more issue with a code. The READ
// codes get room of their own, so that lesser issues cannot crowd them out.
func (c *scope) hasRoom(code fhir.IssueCode, limit int) bool {
	return c.weight < limit || codes.Unreadable(string(code)) && c.weight < 2*limit+2
}

// add lists an issue or, if the scope is full, notes that some are missing. It
// reports whether the issue was listed.
func (c *scope) add(issue fhir.Issue, limit int) bool {
	if c.hasRoom(issue.Code, limit) {
		c.addLast(issue)
		return true
	}
	if c.cut == nil {
		cut := finding.New(codes.LimitExceeded, fmt.Sprintf("more issues than the limit of %d; the others are not listed", limit))
		cut.Path, cut.Place, cut.Line, cut.Column = issue.Path, issue.Place, issue.Line, issue.Column
		c.cut = &cut
	}
	return false
}

// addLast lists an issue whatever the limit, as is due to the one that stops a read.
func (c *scope) addLast(issue fhir.Issue) {
	c.issues = append(c.issues, issue)
	c.weight += 1 + len(issue.Path)/pathPerIssue
}

// TakeIssues returns the issues that the filter left, in the order of the input,
// and starts a new list.
func (s *State) TakeIssues() []fhir.Issue {
	c := s.scope()
	if c.issues == nil {
		return nil
	}
	issues := s.gaps.withoutFilled(c.issues)
	slices.SortStableFunc(issues, func(a, b fhir.Issue) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	if c.cut != nil {
		issues = append(issues, *c.cut)
	}
	c.issues, c.weight, c.cut = nil, 0, nil
	return issues
}

// BeginPart and EndPart go around a part of a stream, such as an entry of a
// Bundle, that has its own issues and its own budget.
func (s *State) BeginPart() {
	s.scopes = append(s.scopes, scope{outerBudget: s.budget, outerSpent: s.Spent, outerGaps: s.gaps})
	s.budget, s.Spent, s.gaps = budget{}, 0, gaps{}
	s.ForbidBlocks()
	if s.Progress != nil {
		s.budget.input = -s.Progress() // The part's input starts here.
		s.AllowBlocks(usualPartSize)
	}
}

// usualPartSize stands in for the size of a part that is not known beforehand.
const usualPartSize = 1 << 10

// EndPart returns the issues raised since BeginPart. They count for nothing else.
func (s *State) EndPart() []fhir.Issue {
	issues := s.TakeIssues()
	partSize := s.inputSize()
	part := s.scope()
	s.budget, s.Spent, s.gaps = part.outerBudget, part.outerSpent, part.outerGaps
	if s.Progress != nil {
		s.budget.input -= partSize
	}
	s.scopes = s.scopes[:len(s.scopes)-1]
	return issues
}

// An openResource is a resource that is being read.
type openResource struct {
	// name is the first step in the Place of its issues.
	name string
	// depth is the length of its path.
	depth int
	pos   Pos
}

// EnterResource and EndResource go around the resource v, which is the current
// element and starts at pos. The issues about v itself belong between them.
func (s *State) EnterResource(v schema.Value, pos Pos) {
	name := schema.RootName(v.Type(), v.TypeName())
	s.resources = append(s.resources, openResource{name: name, depth: len(s.path), pos: pos})
	if s.ResourceIssues {
		s.scopes = append(s.scopes, scope{})
	}
}

// EndResource ends the resource v, and gives it its issues if that is asked for.
func (s *State) EndResource(v schema.Value) {
	if s.ResourceIssues {
		s.passIssuesUp(v)
	}
	s.resources = s.resources[:len(s.resources)-1]
	s.Finish(v)
}

// passIssuesUp closes the scope of the resource v. Its issues go to v, and also
// to the scope around it.
func (s *State) passIssuesUp(v schema.Value) {
	// Each enclosing resource gets a copy, which deep nesting makes costly.
	s.Charge(issueCost * len(s.scope().issues))
	s.Poll(s.resources[len(s.resources)-1].pos)

	issues := s.TakeIssues()
	s.scopes = s.scopes[:len(s.scopes)-1]
	if len(issues) > 0 && !v.IsZero() {
		v.EnsureAnnex().Issues = issues
	}
	for _, issue := range issues {
		if !s.budget.exceeded || codes.Unreadable(string(issue.Code)) {
			s.scope().add(issue, s.MaxIssues)
		}
	}
}
