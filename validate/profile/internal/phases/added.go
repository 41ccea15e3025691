package phases

import (
	"context"

	"github.com/fhirkeep/fhirkeep/fhir"
)

// An Added is a phase of the caller's.
type Added struct {
	Name  string
	Check func(context.Context, Visit) error
}

// checkAdded shows the current element to the caller's phases. They take no part in trials.
func (w *walk) checkAdded() {
	for i, added := range w.config.Added {
		if w.trial != nil || w.stopped {
			return
		}
		if err := added.Check(w.ctx, Visit{w, builtIn + Phase(i)}); err != nil {
			w.fail(err)
		}
	}
}

// A Visit is the view that an added phase has of the current element.
type Visit struct {
	walk  *walk
	phase Phase
}

// Value returns the element.
func (v Visit) Value() fhir.Base { return v.walk.top().value.Interface().(fhir.Base) }

// Resource returns the nearest resource.
func (v Visit) Resource() fhir.Resource { return v.walk.scope().resource.Interface().(fhir.Resource) }

// Path returns the FHIRPath of the element.
func (v Visit) Path() string { return v.walk.path(nil).String() }

// Report raises an issue about the element.
func (v Visit) Report(issue fhir.Issue) {
	v.walk.report(v.phase, fault{
		code: issue.Code, rule: issue.Rule, severity: issue.Severity, issueType: issue.Type, label: issue.Label,
		message: issue.Message, value: issue.Value,
	})
}
