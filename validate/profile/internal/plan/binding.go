package plan

import (
	"slices"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/errata"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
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
	// Any and Usage are those of an additional binding.
	Any   bool
	Usage *definitions.Usage

	version string // unless that is the release's
}

func (c *Compiler) binding(strength definitions.Strength, canonical, profile string) Binding {
	url, version := definitions.SplitCanonical(canonical)
	if version == c.set.Release() {
		version = ""
	}
	return Binding{
		Strength: strength, URL: url, Profile: profile, version: version,
		ValueSet: sync.OnceValue(func() *terminology.ValueSet { return c.ValueSet(canonical) }),
	}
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
	if s.Binding == nil || !IsCoded(p.Type) {
		return
	}
	c := p.compiler
	p.addBinding(c.binding(errata.Strength(&s.Element, p.Type.Name), s.Binding.ValueSet, s.Profile))
	p.addBinding(c.binding(Maximum, s.Binding.MaxValueSet, s.Profile))
	for _, more := range s.Binding.Additional {
		if !more.Limited || more.Usage != nil {
			b := c.binding(definitions.Strength(more.Purpose), more.ValueSet, s.Profile)
			b.Any, b.Usage = more.Any, more.Usage
			p.addBinding(b)
		}
	}
}

func (p *Plan) addBinding(b Binding) {
	if b.URL == "" || !slices.Contains([]definitions.Strength{definitions.Required, Maximum, definitions.Extensible, definitions.Preferred}, b.Strength) {
		return
	}
	if !slices.ContainsFunc(p.Bindings, func(other Binding) bool {
		return other.URL == b.URL && other.version == b.version && other.Any == b.Any && other.Usage == b.Usage &&
			(other.Strength == b.Strength || other.Strength == definitions.Required)
	}) {
		p.Bindings = append(p.Bindings, b)
	}
}

// IsCoded reports whether a binding means anything for a type.
func IsCoded(t *schema.Type) bool {
	switch roleOf(t) {
	case Coding, CodeableConcept, CodeableReference, Quantity:
		return true
	}
	return slices.Contains([]rules.Type{rules.Code, rules.String, rules.URI, rules.URL, rules.Canonical}, t.Rule)
}
