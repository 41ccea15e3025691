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
		Structural:  {name: "structural", element: (*walk).checkStructure},
		Cardinality: {name: "cardinality", element: (*walk).checkContainedHasID, member: (*walk).checkCardinality},
		Primitive:   {name: "primitive", element: (*walk).checkValue},
		Binding:     {name: "binding", element: (*walk).checkCodes},
		Extension:   {name: "extension", refine: (*walk).checkExtension},
		Reference:   {name: "reference", element: (*walk).checkLinks},
		Constraint:  {name: "constraint", element: (*walk).checkInvariants},
		Fixed:       {name: "fixed", element: (*walk).checkFixed},
		Slicing:     {name: "slicing", member: (*walk).checkSlices},
	}
}

// A phaseSet has a bit for each built-in phase.
type phaseSet uint16

const allPhases phaseSet = 1<<builtIn - 1

func (s phaseSet) has(p Phase) bool { return s&(1<<p) != 0 }

// A schedule is the calls that a walk makes for a set of phases.
type schedule struct {
	on      phaseSet
	refine  []refineFunc
	element []elementFunc
	member  []memberFunc
}

func newSchedule(on phaseSet) *schedule {
	s := &schedule{on: on}
	for i, p := range builtInPhases() {
		if !on.has(Phase(i)) {
			continue
		}
		if p.refine != nil {
			s.refine = append(s.refine, p.refine)
		}
		if p.element != nil {
			s.element = append(s.element, p.element)
		}
		if p.member != nil {
			s.member = append(s.member, p.member)
		}
	}
	return s
}
