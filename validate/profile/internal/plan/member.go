package plan

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A Member is what the definitions say about one field.
type Member struct {
	Field *schema.Field
	// Min and Max are the narrowest of all sources, and MinBy and MaxBy the
	// profiles that set them.
	Min, Max int
	Slicings []*Slicing
	plans    atomic.Pointer[planList]

	MinBy, MaxBy string
	compiler     *Compiler
	sources      []Source
}

// A planList has the plans of a member, one for each type that it has held. It repeats
// two fields of the plan, so that an idle one need not be fetched from memory.
type planList struct {
	t    *schema.Type
	idle Idleness
	plan *Plan
	next *planList
}

// Plan returns the plan of the member's values of type t.
func (m *Member) Plan(t *schema.Type) *Plan {
	p, _ := m.PlanAndIdleness(t)
	return p
}

// PlanAndIdleness is Plan, and also tells whether the values need a visit.
func (m *Member) PlanAndIdleness(t *schema.Type) (*Plan, Idleness) {
	head := m.plans.Load()
	for l := head; l != nil; l = l.next {
		if l.t == t {
			return l.plan, l.idle
		}
	}
	p := m.compiler.plan(t, m.sources)
	// If another goroutine came first, p is looked up again next time.
	m.plans.CompareAndSwap(head, &planList{t, p.idle, p, head})
	return p, p.idle
}

func (p *Plan) buildMembers() {
	p.Needed = make([]bool, len(p.Type.Fields))
	p.Members = make([]Member, len(p.Type.Fields))
	for i, f := range p.Type.Fields {
		m := &p.Members[i]
		m.Field, m.Min, m.Max, m.compiler = f, f.Min, f.Max, p.compiler
	}
	for _, s := range p.sources {
		for _, child := range s.Children {
			if f := p.Type.Field(strings.TrimSuffix(child.Name(), "[x]")); f != nil {
				p.Members[f.Index].add(s.at(child))
			}
		}
	}
	for i := range p.Members {
		m := &p.Members[i]
		m.Slicings = p.compiler.slicingsOf(m.sources)
		p.Needed[i] = m.Min > 0 || slices.ContainsFunc(m.Slicings, (*Slicing).needsMembers)
		p.NeedsMembers = p.NeedsMembers || p.Needed[i]
	}
}

func (m *Member) add(s Source) {
	m.sources = append(m.sources, s)
	if s.Min > m.Min {
		m.Min, m.MinBy = s.Min, s.Profile
	}
	if s.Max < m.Max && s.Max != definitions.Unstated {
		m.Max, m.MaxBy = s.Max, s.Profile
	}
}

func (p *Plan) parts() []*Slicing { return p.Members[p.Type.Field("extension").Index].Slicings }

// HasParts reports whether the plan of an extension defines any parts.
func (p *Plan) HasParts() bool { return len(p.parts()) > 0 }

// HasPart reports whether the plan of an extension defines a part with this URL.
func (p *Plan) HasPart(url string) bool {
	for _, slicing := range p.parts() {
		if slices.ContainsFunc(slicing.Slices, func(s *Slice) bool { return s.url == url || s.url == "" }) {
			return true
		}
	}
	return false
}
