package profile

import (
	"context"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/phases"
)

// A Phase names a group of checks.
type Phase string

// The built-in phases, in the order in which their issues are listed.
const (
	// Structural checks that the input is well-formed, that its elements are known
	// and of allowed types, and that its profiles can be applied.
	Structural Phase = "structural"
	// Cardinality checks how many values each element has.
	Cardinality Phase = "cardinality"
	// Primitive checks the form, length and range of values, and narratives.
	Primitive Phase = "primitive"
	// Binding checks codes against value sets and code systems.
	Binding Phase = "binding"
	// Extension finds the definition of each extension, checks where the extension
	// stands, and has the other phases hold its content to the definition.
	Extension Phase = "extension"
	// Reference checks references and their targets, and the rules of Bundles.
	Reference Phase = "reference"
	// Constraint evaluates invariants.
	Constraint Phase = "constraint"
	// Fixed checks fixed values and patterns.
	Fixed Phase = "fixed"
	// Slicing divides values among slices, checks their number and order, and has
	// the other phases hold each member to its slice.
	Slicing Phase = "slicing"
)

// A Check is a phase of your own. It is called with each resource, complex element
// and primitive, parents first, and from as many goroutines as use the Validator.
// An error ends the run.
type Check func(ctx context.Context, e Element) error

// An Element is what a [Check] looks at. It is valid during the call only.
type Element struct{ visit phases.Visit }

// Value returns a pointer to the element, such as an *r4.HumanName. It must not
// be changed.
func (e Element) Value() fhir.Base { return e.visit.Value() }

// Resource returns the nearest resource around the element, or the element itself
// if it is one.
func (e Element) Resource() fhir.Resource { return e.visit.Resource() }

// Path returns the FHIRPath of the element.
func (e Element) Path() string { return e.visit.Path() }

// Report raises an issue about the element. Its path and position are filled in,
// and it is an error unless it has a severity. Keep patient data out of the
// message.
func (e Element) Report(issue fhir.Issue) { e.visit.Report(issue) }
