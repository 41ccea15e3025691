package forms

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Host is the validation within which a check runs.
type Host interface {
	// Charge pays for work, and reports whether the validation goes on.
	Charge(steps int) bool
	// Report raises an issue. It must not keep the fault's path.
	Report(Fault)
	// InValueSet asks about a Coding, a Quantity or a primitive. The canonical is as
	// the form writes it.
	InValueSet(value schema.Value, canonical string) system.Truth
	// ConformsTo asks whether a resource meets a profile, which is named as the form writes it.
	ConformsTo(resource schema.Value, canonical string) system.Truth
	// Resolve returns the target of a reference in the response, or the zero Value.
	Resolve(reference string) schema.Value
	// Evaluate runs FHIRPath with the response as %resource. It is an error if the
	// result depends on something that is not at hand.
	Evaluate(p *engine.Program, focus schema.Value, variables map[string][]engine.Item) ([]engine.Item, error)
}

// A Fault is what a check found.
type Fault struct {
	Code     fhir.IssueCode
	Severity fhir.Severity // if it is not that of the code
	// Path leads from the resource to the offending element.
	Path schema.Path
	// Message quotes neither resource.
	Message string
	// Detail quotes the form, such as the limit that was passed. A form can be part of
	// the input, and then its text must stay out of messages.
	Detail string
	// Value quotes the resource that is checked.
	Value string
}

// The costs of work, in the steps of the validation's budget.
const (
	stepsPerItem  = 40 // to compile or to check an item
	stepsPerValue = 20 // for an answer, an option, a condition or an extension
	bytesPerStep  = 16
)

func textSteps(text string) int { return len(text) / bytesPerStep }

// A reporter raises faults at the place that a check has reached.
type reporter struct {
	Host
	path schema.Path
}

func (r *reporter) enter(step schema.Step) { r.path = append(r.path, step) }
func (r *reporter) leave()                 { r.path = r.path[:len(r.path)-1] }

// report raises a fault at the current place, or below it if the fault has a path.
func (r *reporter) report(f Fault) {
	depth := len(r.path)
	r.path = append(r.path, f.Path...)
	f.Path = r.path
	r.Report(f)
	r.path = r.path[:depth]
}

// at returns the path of a child that is no list.
func at(name string) schema.Path { return schema.Path{{Name: name, Index: schema.NoIndex}} }
