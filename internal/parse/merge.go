package parse

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// Merge adds the values of e, a member whose name stands at pos, to those that v
// holds under that name. It returns what there was no room for.
func (s *State) Merge(v schema.Value, e *schema.Entry, pos Pos) schema.Loss {
	return v.Merge(e, merger{s, pos})
}

// A merger holds a merge to the budget, and tells the State what was merged.
type merger struct {
	*State
	pos Pos
}

// Afford charges bytes, and reports whether the budget has room for them.
func (m merger) Afford(bytes int64) bool {
	m.Spent += bytes
	m.Poll(m.pos)
	return !m.budget.exceeded
}

// A gap is a required member that an element lacked when it was validated. That
// happens as the element closes, so a second object under the same name may yet
// be merged with it and fill the gap. The issue is then withdrawn.
type gap struct {
	field *schema.Field
	issue issueID
}

// An issueID tells the issue of a gap from all others in a read.
type issueID struct {
	path         string
	line, column int
}

func idOf(issue fhir.Issue) issueID { return issueID{issue.Path, issue.Line, issue.Column} }

// gaps has the gaps that were listed as issues.
type gaps struct {
	// open is keyed by the element's annex, which stays put when a list grows.
	open   map[*schema.Annex][]gap
	filled map[issueID]bool
}

// gapCost is the memory of a gap in its map, and of the annex that is its key.
const gapCost = 256

// noteGap records that issue says that v lacks a member.
func (s *State) noteGap(v schema.Value, member string, issue fhir.Issue) {
	f := v.Type().Field(member)
	if f == nil || len(s.path) == 1 { // Nothing merges with the root.
		return
	}
	if s.gaps.open == nil {
		s.gaps = gaps{open: make(map[*schema.Annex][]gap), filled: make(map[issueID]bool)}
	}
	s.Charge(gapCost)
	key := v.EnsureAnnex()
	s.gaps.open[key] = append(s.gaps.open[key], gap{f, idOf(issue)})
}

// Merged settles the gaps of two elements that have become one.
func (m merger) Merged(kept, absorbed schema.Value) {
	g := &m.gaps
	both := slices.Concat(g.open[kept.Annex()], g.open[absorbed.Annex()])
	if len(both) == 0 {
		return
	}
	var left []gap
	for _, candidate := range both {
		f := candidate.field
		saidBefore := slices.ContainsFunc(left, func(other gap) bool { return other.field == f })
		if saidBefore || kept.Member(f.Name).Len() >= max(f.Min, 1) {
			g.filled[candidate.issue] = true
		} else {
			left = append(left, candidate)
		}
	}
	delete(g.open, absorbed.Annex())
	g.open[kept.EnsureAnnex()] = left
}

// withoutFilled removes the issues of the gaps that merges have filled.
func (g *gaps) withoutFilled(issues []fhir.Issue) []fhir.Issue {
	if len(g.filled) == 0 {
		return issues
	}
	return slices.DeleteFunc(issues, func(issue fhir.Issue) bool { return isGap(issue.Code) && g.filled[idOf(issue)] })
}

// isGap reports whether a code says that a member has too few values.
func isGap(code fhir.IssueCode) bool {
	return code == validate.MandatoryElementMustBePresent || code == validate.IncorrectCardinalityMin
}
