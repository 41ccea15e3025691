package phases

import (
	"math/bits"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// A phaseSet has a bit for each built-in phase.
type phaseSet uint16

const allPhases phaseSet = 1<<builtIn - 1

func (s phaseSet) has(p Phase) bool       { return s&(1<<p) != 0 }
func (s phaseSet) first() Phase           { return Phase(bits.TrailingZeros16(uint16(s))) }
func (s phaseSet) withoutFirst() phaseSet { return s & (s - 1) }

// A schedule is the calls that a walk makes for the phases that are on.
type schedule struct {
	on     phaseSet
	phases [builtIn]phase
	refine []refineFunc
	member []memberFunc
}

func newSchedule(on phaseSet) *schedule {
	s := &schedule{on: on, phases: builtInPhases()}
	for i, p := range s.phases {
		if on.has(Phase(i)) && p.refine != nil {
			s.refine = append(s.refine, p.refine)
		}
		if on.has(Phase(i)) && p.member != nil {
			s.member = append(s.member, p.member)
		}
	}
	return s
}

// planChecks says which checks have anything to do for a plan. Most plans concern only
// one or two phases, so the walk saves much by not calling the others.
type planChecks struct {
	phases  phaseSet
	refines bool // one of those phases has a refine function
	content []contentCheck
}

// checksFor works the checks of a plan out once, and keeps them with the plan.
func (v *Validator) checksFor(p *plan.Plan) *planChecks {
	if checks, ok := p.Checks.Load().(*planChecks); ok {
		return checks
	}
	checks := &planChecks{content: v.content[p.Type.Name]}
	for i, phase := range v.everyPhase.phases {
		if phase.concerns != nil && phase.concerns(p) {
			checks.phases |= 1 << i
			checks.refines = checks.refines || phase.refine != nil
		}
	}
	p.Checks.Store(checks)
	return checks
}
