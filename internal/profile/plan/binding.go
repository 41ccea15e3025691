package plan

import (
	"slices"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/definitions"
	"github.com/fhirkeep/fhirkeep/internal/profile/errata"
	"github.com/fhirkeep/fhirkeep/internal/rules"
	"github.com/fhirkeep/fhirkeep/internal/terminology"
)

// Maximum is the strength of a value set that no code may leave, but that does not
// call for a code.
const Maximum definitions.Strength = "maximum"

// A Binding is one value set that a coded value is held to.
type Binding struct {
	Strength definitions.Strength
	URL      string // without a version
	Profile  string
	ValueSet func() *terminology.ValueSet
}

func (c *Compiler) binding(strength definitions.Strength, canonical, profile string) Binding {
	url, _ := definitions.SplitCanonical(canonical)
	return Binding{strength, url, profile, sync.OnceValue(func() *terminology.ValueSet { return c.ValueSet(canonical) })}
}

// ValueSet returns the value set with a canonical. Definitions pin the version of
// the release also on value sets that have versions of their own.
func (c *Compiler) ValueSet(canonical string) *terminology.ValueSet {
	vs := c.Catalog.ValueSet(canonical)
	if url, version := definitions.SplitCanonical(canonical); vs.Err() != nil && version == c.set.Release() {
		return c.Catalog.ValueSet(url)
	}
	return vs
}

func (p *Plan) addBindings(s Source) {
	if s.Binding == nil || !p.isCoded() {
		return
	}
	p.addBinding(s, errata.Strength(&s.Element, p.Type.Name), s.Binding.ValueSet)
	p.addBinding(s, Maximum, s.Binding.MaxValueSet)
	for _, more := range s.Binding.Additional {
		if !more.Any && !more.Limited {
			p.addBinding(s, definitions.Strength(more.Purpose), more.ValueSet)
		}
	}
}

func (p *Plan) addBinding(s Source, strength definitions.Strength, canonical string) {
	if canonical == "" || !slices.Contains([]definitions.Strength{definitions.Required, Maximum, definitions.Extensible, definitions.Preferred}, strength) {
		return
	}
	b := p.compiler.binding(strength, canonical, s.Profile)
	if !slices.ContainsFunc(p.Bindings, func(other Binding) bool {
		return other.URL == b.URL && (other.Strength == strength || other.Strength == definitions.Required)
	}) {
		p.Bindings = append(p.Bindings, b)
	}
}

// isCoded reports whether a binding means anything for the plan's type.
func (p *Plan) isCoded() bool {
	switch p.Role {
	case Coding, CodeableConcept, CodeableReference, Quantity:
		return true
	}
	rule := p.Type.Rule
	return rule == rules.Code || rule == rules.String || rule == rules.URI
}
