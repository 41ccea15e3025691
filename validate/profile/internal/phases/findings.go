package phases

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Issue is a finding of one phase.
type Issue struct {
	fhir.Issue
	Phase Phase
	// Package validate/profile documents these.
	BestPractice, Consequence bool

	// An issue that has no position yet has its steps, or is at the root.
	steps  schema.Path
	atRoot bool
	gist   string // the message without the profile, by which repeats are recognized

	cause     cause
	distance  int  // from the cause
	explained bool // by a failure, so it may be a consequence
}

// findings collects the issues of a validation, and what it could not check. Errors and
// lesser issues each have the limit to themselves, so that warnings never crowd out an error.
type findings struct {
	issues         []Issue
	limit          int
	errors, lesser int
	dropped        fhir.Severity // the worst of those beyond the limit

	unchecked []Unchecked
	// said has the messages that are given once in a validation.
	said map[string]bool
}

const (
	// A path of this many bytes, or steps, counts as one more issue, so that the
	// limit bounds memory however deep the issues lie.
	pathPerIssue        = 1024
	stepsOfPathPerIssue = 64
	// repeatWindow is how far back a repeat is looked for. Repeats come from
	// profiles that say the same of one element, so they are close together.
	repeatWindow = 32
)

func (f *findings) count(s fhir.Severity) *int {
	if isError(s) {
		return &f.errors
	}
	return &f.lesser
}

// hasRoom reports whether an issue would be kept. If not, it notes the loss.
func (f *findings) hasRoom(s fhir.Severity) bool {
	// One fatal issue is kept beyond the limit, since it explains why reading ended.
	if s == fhir.SeverityFatal && f.errors <= f.limit || *f.count(s) < f.limit {
		return true
	}
	if f.dropped == "" || f.dropped == fhir.SeverityInformation || isError(s) {
		f.dropped = s
	}
	return false
}

func (f *findings) add(issue Issue) {
	if !f.repeats(&issue) && f.hasRoom(issue.Severity) {
		f.addPastLimit(issue)
	}
}

// addPastLimit adds an issue however many there are.
func (f *findings) addPastLimit(issue Issue) {
	*f.count(issue.Severity) += 1 + len(issue.Path)/pathPerIssue + len(issue.steps)/stepsOfPathPerIssue
	f.issues = append(f.issues, issue)
}

func (f *findings) repeats(issue *Issue) bool {
	if issue.gist == "" {
		return false // It comes from reading, which says nothing twice.
	}
	for i := max(0, len(f.issues)-repeatWindow); i < len(f.issues); i++ {
		if e := &f.issues[i]; e.gist == issue.gist && e.Path == issue.Path && e.Code == issue.Code &&
			e.Rule == issue.Rule && e.Severity == issue.Severity && e.Value == issue.Value {
			return true
		}
	}
	return false
}

// saidBefore reports whether it has been called with this message before.
func (f *findings) saidBefore(message string) bool {
	if f.said == nil {
		f.said = make(map[string]bool)
	}
	said := f.said[message]
	f.said[message] = true
	return said
}

// list returns the issues in the order of the phases.
func (f *findings) list() []Issue {
	if f.errors > 1 {
		markConsequences(f.issues)
	}
	if f.dropped != "" {
		cut := finding.New(codes.IssueLimit, fmt.Sprintf("more issues than the limit of %d; the others are not listed", f.limit))
		first := f.issues[0]
		cut.Severity, cut.Path, cut.Place, cut.Line, cut.Column = f.dropped, first.Path, first.Place, first.Line, first.Column
		f.issues = append(f.issues, Issue{Issue: cut, Phase: Structural, steps: first.steps, atRoot: first.atRoot})
	}
	slices.SortStableFunc(f.issues, func(a, b Issue) int { return cmp.Compare(a.Phase, b.Phase) })
	return f.issues
}
