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

	steps schema.Path // of an issue that has no position yet
	gist  string      // the message without the profile, which tells repeats
}

// A fault is an issue as a phase states it. Only the code is required.
type fault struct {
	code             fhir.IssueCode
	rule             string
	severity         fhir.Severity // replaces that of the code, as do the next two
	issueType, label string
	message          string
	profile          string      // the URL of the profile that was not met
	value            string      // the only field that may quote the resource
	below            schema.Path // leads from the current element to the offending one
}

// report raises an issue about the current element, or one below it.
func (r *run) report(phase Phase, f fault) {
	issue := finding.New(f.code, f.message)
	issue.Severity, issue.Type = cmp.Or(f.severity, issue.Severity), cmp.Or(f.issueType, issue.Type)
	issue.Rule, issue.Label = f.rule, cmp.Or(f.label, issue.Label)
	if r.trial != nil && !isError(issue.Severity) {
		r.hedge(&f)
		return
	}
	if r.ignores(f.code, f.rule) {
		return
	}
	if r.trial != nil {
		if r.trial.failure == "" {
			r.trial.failure = r.path(f.below).String() + ": " + issue.Message
		}
		return
	}
	if r.issues.drops(issue.Severity) {
		return
	}
	gist, steps := issue.Message, r.path(f.below)
	if f.profile != "" {
		issue.Message += " (" + f.profile + ")"
	}
	issue.Path, issue.Value = steps.String(), finding.Value(f.value)
	r.issues.add(Issue{Issue: issue, Phase: phase, steps: steps, gist: gist})
}

func isError(s fhir.Severity) bool { return s == fhir.SeverityError || s == fhir.SeverityFatal }

// member and item are steps for fault.below.
func member(name string) schema.Step      { return schema.Step{Name: name, Index: schema.NoIndex} }
func item(name string, i int) schema.Step { return schema.Step{Name: name, Index: i} }

// An issueList collects the issues of a run. Errors and lesser issues each have
// the limit to themselves, so that warnings never crowd out an error.
type issueList struct {
	issues         []Issue
	limit          int
	errors, lesser int
	dropped        fhir.Severity // the worst of those beyond the limit
}

const (
	// pathPerIssue is the length of path that counts as one more issue, so that the
	// limit bounds memory however deep the issues lie.
	pathPerIssue = 1024
	// repeatWindow is how far back a repeat is looked for. Repeats come from
	// profiles that say the same of one element, so they are close together.
	repeatWindow = 32
)

func (l *issueList) count(s fhir.Severity) *int {
	if isError(s) {
		return &l.errors
	}
	return &l.lesser
}

// drops reports whether there is no room for an issue, and if so notes its loss.
func (l *issueList) drops(s fhir.Severity) bool {
	if s == fhir.SeverityFatal && l.errors <= l.limit || *l.count(s) < l.limit {
		return false
	}
	if l.dropped == "" || l.dropped == fhir.SeverityInformation || isError(s) {
		l.dropped = s
	}
	return true
}

func (l *issueList) add(issue Issue) {
	if l.repeats(&issue) || l.drops(issue.Severity) {
		return
	}
	*l.count(issue.Severity) += 1 + len(issue.Path)/pathPerIssue
	l.issues = append(l.issues, issue)
}

func (l *issueList) repeats(issue *Issue) bool {
	for i := max(0, len(l.issues)-repeatWindow); i < len(l.issues) && issue.gist != ""; i++ {
		if e := &l.issues[i]; e.gist == issue.gist && e.Path == issue.Path && e.Code == issue.Code &&
			e.Rule == issue.Rule && e.Severity == issue.Severity && e.Value == issue.Value {
			return true
		}
	}
	return false
}

// list returns the issues in the order of the phases.
func (l *issueList) list() []Issue {
	byPhase := func(a, b Issue) int { return cmp.Compare(a.Phase, b.Phase) }
	if l.dropped != "" {
		cut := finding.New(codes.IssueLimit, fmt.Sprintf("more issues than the limit of %d; the others are not listed", l.limit))
		first := l.issues[0]
		cut.Severity, cut.Path, cut.Line, cut.Column = l.dropped, first.Path, first.Line, first.Column
		l.issues = append(l.issues, Issue{Issue: cut, Phase: Structural, steps: first.steps})
	}
	slices.SortStableFunc(l.issues, byPhase)
	return l.issues
}
