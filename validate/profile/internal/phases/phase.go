package phases

import (
	"context"

	"github.com/fhirkeep/fhirkeep/fhir"
)

// A Phase is the position of a group of checks: one of the built-in ones, or
// beyond them one that the caller added.
type Phase int

// The built-in phases.
const (
	Structural Phase = iota
	Cardinality
	Primitive
	Binding
	Extension
	Reference
	Constraint
	Fixed
	Slicing
	builtIn
)

var phaseNames = [builtIn]string{
	"structural", "cardinality", "primitive", "binding", "extension", "reference", "constraint", "fixed", "slicing",
}

// A phaseSet has a bit for each built-in phase.
type phaseSet uint16

const allPhases phaseSet = 1<<builtIn - 1

func (s phaseSet) has(p Phase) bool { return s&(1<<p) != 0 }

// An Added is a phase of the caller's.
type Added struct {
	Name  string
	Check func(context.Context, Visit) error
}

// A Visit is the view that an added phase has of the current element.
type Visit struct {
	run   *run
	phase Phase
}

// Value returns the element.
func (v Visit) Value() fhir.Base { return v.run.top().value.Interface().(fhir.Base) }

// Resource returns the nearest resource.
func (v Visit) Resource() fhir.Resource { return v.run.scope.resource.Interface().(fhir.Resource) }

// Path returns the FHIRPath of the element.
func (v Visit) Path() string { return v.run.path(nil).String() }

// Report raises an issue about the element.
func (v Visit) Report(issue fhir.Issue) {
	v.run.report(v.phase, fault{
		code: issue.Code, rule: issue.Rule, severity: issue.Severity, issueType: issue.Type, label: issue.Label,
		message: issue.Message, value: issue.Value,
	})
}
