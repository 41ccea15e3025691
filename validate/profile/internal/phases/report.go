package phases

import (
	"cmp"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A fault is an issue as a check states it. Only the code is required.
type fault struct {
	code             fhir.IssueCode
	rule             string
	severity         fhir.Severity // replaces that of the code, as do the next two
	issueType, label string
	message          string
	profile          string      // the profile that was not met
	value            string      // the only field that may quote the resource
	below            schema.Path // leads from the current element to the offending one
	because          *failure    // set if the fault is that a value does not meet a definition
	bestPractice     bool
}

// member and item are steps for fault.below.
func member(name string) schema.Step      { return schema.Step{Name: name, Index: schema.NoIndex} }
func item(name string, i int) schema.Step { return schema.Step{Name: name, Index: i} }

// report raises an issue about the current element, or one below it. In a trial, an
// error ends the walk instead.
func (w *walk) report(phase Phase, f fault) {
	if w.done() || !w.charge(stepsPerIssue+len(f.message)/bytesPerStep) {
		return
	}
	if f.severity == "" {
		f.severity = finding.New(f.code, "").Severity
	}
	switch {
	case w.trial != nil && !isError(f.severity):
		if f.leavesRuleUnchecked() {
			w.trial.lower(verdict{fit: fitSoFar})
		}
	case w.excuses(&f):
	case w.trial != nil:
		w.failTrial(&f)
	case w.findings.hasRoom(f.severity):
		w.findings.add(w.issueOf(phase, &f))
	}
}

// leavesRuleUnchecked reports whether a fault that is no error leaves open whether a
// rule of a profile is met.
func (f *fault) leavesRuleUnchecked() bool {
	return f.code == codes.ConstraintNotChecked ||
		f.profile != "" && (f.code == codes.BindingNotChecked || f.code == codes.ReferenceTargetType || f.code == codes.SliceNotChecked)
}

// failTrial ends the trial with a fault.
func (w *walk) failTrial(f *fault) {
	why := &failure{progress: w.trial.progress}
	why.cause, why.distance = w.causeOf(f)
	why.distance++
	if f.because != nil && f.because.distance > 0 {
		// Only the end of a chain is told, or the reason would grow with each link.
		why.reason = f.because.reason
	} else {
		why.reason = w.path(f.below).String() + ": " + finding.New(f.code, f.message).Message
		w.charge(len(why.reason)) // The reason is kept to the end, so this bounds memory.
	}
	w.trial.found = verdict{fit: fitNo, failure: why}
}

// issueOf completes a fault from the catalogue and from where the walk stands.
func (w *walk) issueOf(phase Phase, f *fault) Issue {
	issue := Issue{Issue: finding.New(f.code, f.message), Phase: phase}
	issue.Severity = cmp.Or(f.severity, issue.Severity)
	issue.Type = cmp.Or(f.issueType, issue.Type)
	issue.Label = cmp.Or(f.label, issue.Label)
	issue.Rule, issue.Value, issue.BestPractice = f.rule, finding.Value(f.value), f.bestPractice

	issue.Place = w.place(f.below)
	if len(w.frames)+len(f.below) <= 1 {
		issue.Path, issue.atRoot = issue.Place, true // The commonest issues are here, and need no steps.
	} else {
		issue.steps = w.path(f.below)
		issue.Path = issue.steps.String()
		w.charge(len(issue.steps))
	}

	issue.cause, issue.distance = w.causeOf(f)
	issue.gist, issue.explained = issue.Message, f.because != nil
	if f.profile != "" {
		issue.Message += " (" + f.profile + ")"
	}
	return issue
}

func isError(s fhir.Severity) bool { return s == fhir.SeverityError || s == fhir.SeverityFatal }
