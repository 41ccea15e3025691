package phases

import (
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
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

// A phase is a group of checks. The walk calls it at up to three moments.
type phase struct {
	name string
	// refine comes first. It returns the plan of a value with the definitions that
	// the value itself names.
	refine refineFunc
	// element checks a value, once its plan is complete.
	element elementFunc
	// concerns reports whether refine or element has anything to do for a plan. It is asked once.
	concerns func(p *plan.Plan) bool
	// member checks the values of one field together, before each of them is walked.
	member memberFunc
}

type (
	refineFunc  func(w *walk, v schema.Value, p *plan.Plan) *plan.Plan
	elementFunc func(w *walk, v schema.Value, p *plan.Plan)
	memberFunc  func(w *walk, m *plan.Member, values schema.Member)
)

// builtInPhases returns the nine phases. Each starts in the file of its name.
func builtInPhases() [builtIn]phase {
	return [builtIn]phase{
		Structural:  {name: "structural", concerns: concernsStructure, element: (*walk).checkStructure},
		Cardinality: {name: "cardinality", concerns: isResource, element: (*walk).checkContainedHasID, member: (*walk).checkCardinality},
		Primitive:   {name: "primitive", concerns: concernsValue, element: (*walk).checkValue},
		Binding:     {name: "binding", concerns: concernsCodes, element: (*walk).checkCodes},
		Extension:   {name: "extension", concerns: isExtension, refine: (*walk).checkExtension},
		Reference:   {name: "reference", concerns: concernsLinks, element: (*walk).checkLinks},
		Constraint:  {name: "constraint", concerns: hasInvariants, element: (*walk).checkInvariants},
		Fixed:       {name: "fixed", concerns: hasFixed, element: (*walk).checkFixed},
		Slicing:     {name: "slicing", member: (*walk).checkSlices},
	}
}

func isResource(p *plan.Plan) bool    { return p.Type.Kind == schema.Resource }
func isExtension(p *plan.Plan) bool   { return p.Role == plan.Extension }
func hasInvariants(p *plan.Plan) bool { return len(p.Invariants) > 0 }
func hasFixed(p *plan.Plan) bool      { return len(p.Fixed) > 0 }

func concernsCodes(p *plan.Plan) bool {
	return len(p.Bindings) > 0 || p.Role == plan.Enumerated || p.Role == plan.Coding || p.Role == plan.Quantity
}
