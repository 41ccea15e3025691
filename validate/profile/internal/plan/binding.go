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

// Maximum is the strength of a value set that no code may leave.
const Maximum definitions.Strength = "maximum"

// A Binding is one value set that a coded value is held to.
type Binding struct {
	Strength definitions.Strength
	URL      string // without a version
	Profile  string
	ValueSet func() *terminology.ValueSet
	// NeedsCode is set if a value that has no code at all does not meet the binding.
	NeedsCode bool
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
		NeedsCode: strength == definitions.Required,
		ValueSet:  sync.OnceValue(func() *terminology.ValueSet { return c.ValueSet(canonical) }),
	}
}

// ValueSet returns the value set with a canonical.
func (c *Compiler) ValueSet(canonical string) *terminology.ValueSet {
	return c.Catalog.ValueSet(canonical)
}

func (p *Plan) addBindings(s Source) {
	if s.Binding == nil || !IsCoded(p.Type) {
		return
	}
	c := p.compiler
	strength := errata.Strength(c.set.Release(), &s.Element, p.Type.Name)
	bindings := []Binding{
		c.binding(strength, s.Binding.ValueSet, s.Profile),
		c.binding(Maximum, s.Binding.MaxValueSet, s.Profile),
	}
	for _, additional := range s.Binding.Additional {
		// Without a Usage, the resource does not show whether a limited binding applies.
		if !additional.Limited || additional.Usage != nil {
			b := c.binding(definitions.Strength(additional.Purpose), additional.ValueSet, s.Profile)
			b.Any, b.Usage = additional.Any, additional.Usage
			bindings = append(bindings, b)
		}
	}
	for _, b := range bindings {
		// An extensible binding allows other codes than its own, and its maximum says
		// which. Text alone is none of them.
		if b.Strength == Maximum && strength == definitions.Extensible && isConcept(p.Type) {
			b.NeedsCode = true
		}
		if b.isChecked() && !slices.ContainsFunc(p.Bindings, b.followsFrom) {
			p.Bindings = append(p.Bindings, b)
		}
	}
}

func (b Binding) isChecked() bool {
	switch b.Strength {
	case definitions.Required, Maximum, definitions.Extensible, definitions.Preferred:
		return b.URL != ""
	default:
		return false
	}
}

// followsFrom reports whether b adds nothing to another binding of the same element.
func (b Binding) followsFrom(other Binding) bool {
	if other.URL != b.URL || other.version != b.version || other.Any != b.Any || other.Usage != b.Usage {
		return false
	}
	return other.Strength == definitions.Required || other.Strength == b.Strength && (other.NeedsCode || !b.NeedsCode)
}

func isConcept(t *schema.Type) bool {
	role := roleOf(t)
	return role == CodeableConcept || role == CodeableReference
}

// IsCoded reports whether a binding means anything for a type.
func IsCoded(t *schema.Type) bool {
	switch roleOf(t) {
	case Coding, CodeableConcept, CodeableReference, Quantity:
		return true
	}
	return slices.Contains([]rules.Type{rules.Code, rules.String, rules.URI, rules.URL, rules.Canonical}, t.Rule)
}
