package profile

import (
	"cmp"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/stdjson"
)

// An Issue is a finding and the phase that made it. Its message may quote the
// definitions, but only its Value quotes the resource.
type Issue struct {
	fhir.Issue
	Phase Phase `json:"phase"`
}

// A Result is what a [Validator] found in one resource.
type Result struct {
	// Resource is what was validated. It is nil if nothing could be read.
	Resource fhir.Resource
	// Issues are in the order of the phases.
	Issues []Issue

	model *fhir.Model
}

// Valid reports whether no issue is an error or fatal.
func (r *Result) Valid() bool {
	return !slices.ContainsFunc(r.Issues, func(i Issue) bool {
		return i.Severity == fhir.SeverityError || i.Severity == fhir.SeverityFatal
	})
}

// OperationOutcome returns the issues as the release's OperationOutcome, such as
// an *r4.OperationOutcome. It quotes the offending values, so it is for the sender
// of the data rather than for a log.
func (r *Result) OperationOutcome() fhir.Resource {
	issues := make([]fhir.Issue, len(r.Issues))
	for i, issue := range r.Issues {
		issues[i] = issue.Issue
	}
	model := cmp.Or(r.model, (*fhir.Model)(stdjson.Oldest())) // the latter for a Result that a test made
	return model.OperationOutcome(issues)
}
