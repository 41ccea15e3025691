package snapshot

import (
	"cmp"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// apply lays an entry of the differential over its node. Lists and pointers in
// the node are shared with the base, so they are replaced, never changed.
func (g *generator) apply(n *Node, entry *definitions.Element) {
	g.stated[n] = true
	if len(entry.Types) > 0 {
		g.retype(n, entry.Types)
	}
	if entry.Min != definitions.Unstated {
		n.Min = entry.Min
	}
	if entry.Max != definitions.Unstated {
		n.Max = entry.Max
	}
	if g.defines {
		n.ContentReference = cmp.Or(entry.ContentReference, n.ContentReference)
	}
	addRules(&n.Element, entry)
	dropIdleBinding(n)
}

// addRules gives e the rules that from states, other than types and cardinality.
func addRules(e, from *definitions.Element) {
	e.Slicing = mergeSlicing(e.Slicing, from.Slicing)
	e.Binding = mergeBinding(e.Binding, from.Binding)
	e.Fixed = statedOr(from.Fixed, e.Fixed)
	e.Pattern = statedOr(from.Pattern, e.Pattern)
	e.MinValue = statedOr(from.MinValue, e.MinValue)
	e.MaxValue = statedOr(from.MaxValue, e.MaxValue)
	e.MaxLength = cmp.Or(from.MaxLength, e.MaxLength)
	e.MinLength = cmp.Or(from.MinLength, e.MinLength)
	e.MaxSize = cmp.Or(from.MaxSize, e.MaxSize)
	e.MaxDecimalPlaces = cmp.Or(from.MaxDecimalPlaces, e.MaxDecimalPlaces)
	e.Regex = cmp.Or(from.Regex, e.Regex)
	e.IsModifier = e.IsModifier || from.IsModifier
	e.MustSupport = e.MustSupport || from.MustSupport
	e.MustHaveValue = e.MustHaveValue || from.MustHaveValue
	e.ValueAlternatives = listedOr(from.ValueAlternatives, e.ValueAlternatives)
	for _, c := range from.Constraints {
		if !slices.ContainsFunc(e.Constraints, func(have definitions.Constraint) bool {
			return have.Key == c.Key && have.Expression == c.Expression && have.Severity == c.Severity
		}) {
			e.Constraints = append(slices.Clip(e.Constraints), c)
		}
	}
}

// statedOr returns v, or the inherited value if v is absent.
func statedOr(v, inherited schema.Value) schema.Value {
	if !v.IsZero() {
		return v
	}
	return inherited
}

// listedOr returns the list, or the inherited one if it is empty.
func listedOr[T any](list, inherited []T) []T {
	if len(list) > 0 {
		return list
	}
	return inherited
}

func mergeSlicing(base, s *definitions.Slicing) *definitions.Slicing {
	if base == nil || s == nil {
		return cmp.Or(s, base)
	}
	return &definitions.Slicing{
		Discriminators: listedOr(s.Discriminators, base.Discriminators),
		Ordered:        s.Ordered || base.Ordered,
		Rules:          s.Rules,
	}
}

func mergeBinding(base, b *definitions.Binding) *definitions.Binding {
	if base == nil || b == nil {
		return cmp.Or(b, base)
	}
	merged := &definitions.Binding{
		Strength:    cmp.Or(b.Strength, base.Strength),
		ValueSet:    cmp.Or(b.ValueSet, base.ValueSet),
		MaxValueSet: b.MaxValueSet,
		Additional:  slices.Clip(base.Additional),
	}
	// A maximum belongs to the value set that it was stated with. That of the base is not
	// lost with a new value set, since the validator applies the base as well.
	if b.ValueSet == "" {
		merged.MaxValueSet = cmp.Or(b.MaxValueSet, base.MaxValueSet)
	}
	for _, extra := range b.Additional {
		if !slices.Contains(merged.Additional, extra) {
			merged.Additional = append(merged.Additional, extra)
		}
	}
	return merged
}

// mergeTypes returns the stated types, each with what the base says of that
// type and it does not.
func mergeTypes(base, types []definitions.Type) []definitions.Type {
	merged := slices.Clone(types)
	for i := range merged {
		t := &merged[i]
		if t.Code == "" && len(base) > 0 {
			t.Code = base[0].Code
		}
		j := slices.IndexFunc(base, func(b definitions.Type) bool { return b.Code == t.Code })
		if j < 0 {
			continue
		}
		t.System = t.System || base[j].System
		t.Regex = cmp.Or(t.Regex, base[j].Regex)
		t.Profiles = listedOr(t.Profiles, base[j].Profiles)
		t.TargetProfiles = listedOr(t.TargetProfiles, base[j].TargetProfiles)
		t.Aggregation = listedOr(t.Aggregation, base[j].Aggregation)
		t.Versioning = cmp.Or(t.Versioning, base[j].Versioning)
	}
	return merged
}

func hasType(types []definitions.Type, code string) bool {
	return slices.ContainsFunc(types, func(t definitions.Type) bool { return t.Code == code })
}

// dropIdleBinding removes a binding that can apply to nothing: that of an
// extension as a whole, or of a choice that is left with no coded type.
func dropIdleBinding(n *Node) {
	if n.isExtension() || n.IsChoice() && !slices.ContainsFunc(n.Types, bindable) {
		n.Binding = nil
	}
}

func bindable(t definitions.Type) bool {
	switch t.Code {
	case "code", "string", "uri", "url", "canonical", "Coding", "CodeableConcept", "CodeableReference",
		"Quantity", "Age", "Count", "Distance", "Duration":
		return true
	}
	return false
}
