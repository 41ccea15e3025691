package phases

import (
	"cmp"
	"slices"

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
}

// member and item are steps for fault.below.
func member(name string) schema.Step      { return schema.Step{Name: name, Index: schema.NoIndex} }
func item(name string, i int) schema.Step { return schema.Step{Name: name, Index: i} }

// A failure is the error that ended a trial.
type failure struct {
	path    string // from the value on trial
	message string
}

func (f *failure) String() string { return f.path + ": " + f.message }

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
			w.trial.lower(fitSoFar)
		}
	case w.ignores(f.code, f.rule):
	case w.trial != nil:
		w.failTrial(&f)
	case w.findings.hasRoom(f.severity):
		w.findings.add(w.issueOf(phase, &f))
	}
}

// leavesRuleUnchecked reports whether a fault that is no error leaves open whether a
// rule of a profile is met.
func (f *fault) leavesRuleUnchecked() bool {
	return f.profile != "" && (f.code == codes.BindingNotChecked || f.code == codes.ReferenceTargetType || f.code == codes.SliceNotChecked)
}

func (w *walk) failTrial(f *fault) {
	path := w.path(f.below).String()
	w.charge(len(path)) // The path is kept to the end, so this bounds memory.
	w.trial.found = verdict{fitNo, &failure{path: path, message: finding.New(f.code, f.message).Message}}
}

// issueOf completes a fault from the catalogue and from where the walk stands.
func (w *walk) issueOf(phase Phase, f *fault) Issue {
	issue := Issue{Issue: finding.New(f.code, f.message), Phase: phase, steps: w.path(f.below)}
	if len(issue.steps) == 0 {
		issue.steps = schema.Root(w.root)
	}
	issue.Severity = cmp.Or(f.severity, issue.Severity)
	issue.Type = cmp.Or(f.issueType, issue.Type)
	issue.Label = cmp.Or(f.label, issue.Label)
	issue.Rule, issue.Path, issue.Value = f.rule, issue.steps.String(), finding.Value(f.value)
	issue.gist = issue.Message
	if f.profile != "" {
		issue.Message += " (" + f.profile + ")"
	}
	return issue
}

// ignores reports whether the caller wants no issues with this code or rule.
func (v *Validator) ignores(code fhir.IssueCode, rule string) bool {
	ignored := v.config.Ignored
	return len(ignored) > 0 && !codes.Unreadable(string(code)) &&
		(slices.Contains(ignored, code) || rule != "" && slices.Contains(ignored, fhir.IssueCode(rule)))
}

func isError(s fhir.Severity) bool { return s == fhir.SeverityError || s == fhir.SeverityFatal }
