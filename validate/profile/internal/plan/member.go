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
	// Needed is set if the field must be looked at even when it is empty.
	Needed bool
	// Min and Max are the narrowest of all sources, and MinBy and MaxBy the
	// profiles that set them.
	Min, Max     int
	MinBy, MaxBy string
	Slicings     []*Slicing

	compiler *Compiler
	sources  []Source
	plans    atomic.Pointer[planList]
}

// A planList has the plans of a member, one for each type that it has held.
type planList struct {
	plan *Plan
	next *planList
}

// Plan returns the plan of the member's values of type t.
func (m *Member) Plan(t *schema.Type) *Plan {
	head := m.plans.Load()
	for l := head; l != nil; l = l.next {
		if l.plan.Type == t {
			return l.plan
		}
	}
	p := m.compiler.plan(t, m.sources)
	m.plans.CompareAndSwap(head, &planList{p, head}) // If another came first, p is looked up again next time.
	return p
}

func (p *Plan) buildMembers() {
	p.Members = make([]Member, len(p.Type.Fields))
	for i, f := range p.Type.Fields {
		m := &p.Members[i]
		m.Field, m.Min, m.Max, m.Needed, m.compiler = f, f.Min, f.Max, f.Min > 0, p.compiler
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
		m.Needed = m.Needed || slices.ContainsFunc(m.Slicings, (*Slicing).needsMembers)
		p.NeedsMembers = p.NeedsMembers || m.Needed
	}
}

func (m *Member) add(s Source) {
	m.sources = append(m.sources, s)
	if s.Min > m.Min {
		m.Min, m.MinBy, m.Needed = s.Min, s.Profile, true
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
