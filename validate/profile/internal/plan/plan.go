package plan

import (
	"cmp"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// A Plan is all that the definitions say about one value.
type Plan struct {
	Type *schema.Type
	Role Role
	// Members is indexed by schema.Field.Index.
	Members []Member
	// Needed tells, by the same index, which fields must be looked at even when they are empty.
	Needed []bool
	// NeedsMembers is set if any is needed.
	NeedsMembers bool
	// Checks is for the walk, which keeps there what it has worked out about the plan.
	Checks atomic.Value

	// Guided is set if a profile applies that is not one of the release.
	Guided bool

	// RuledOut has the sources that do not allow the type.
	RuledOut []Source
	// Faults has the profiles that apply but are missing or broken.
	Faults []*Definition
	// Choices has lists of profiles, of each of which the value must meet one.
	Choices [][]Candidate

	Limits     []Limit
	Bindings   []Binding
	Targets    []*Target
	Invariants []*Invariant
	// OuterInvariants are those of the element that holds a resource. For them,
	// %resource is the resource around it.
	OuterInvariants []*Invariant
	// Fixed has the sources with a fixed value or a pattern.
	Fixed []Source

	compiler   *Compiler
	sources    []Source
	idle       Idleness
	generation int // of the cache that holds it
}

// A Role names a type for which the specification has rules beyond its definition.
type Role uint8

// The roles.
const (
	NoRole Role = iota
	Attachment
	Bundle
	Canonical
	CodeableConcept
	CodeableReference
	Coding
	Enumerated
	Extension
	Identifier
	Narrative // the div
	Quantity
	Reference
)

func roleOf(t *schema.Type) Role {
	switch t.Name {
	case "Attachment":
		return Attachment
	case "Bundle":
		return Bundle
	case "canonical":
		return Canonical
	case "CodeableConcept":
		return CodeableConcept
	case "CodeableReference":
		return CodeableReference
	case "Coding":
		return Coding
	case "Extension":
		return Extension
	case "Identifier":
		return Identifier
	case "xhtml":
		return Narrative
	case "Reference":
		return Reference
	}
	switch {
	case t.Codes != nil:
		return Enumerated
	case engine.IsQuantity(t):
		return Quantity
	}
	return NoRole
}

// addType adds the definition of the plan's type. A nested element has none, and
// the parsers apply that of a primitive.
func (p *Plan) addType() {
	if t := p.Type; t.Nested || t.Dynamic || t.Kind == schema.Primitive {
		return
	}
	if d := p.compiler.Definition(definitions.TypeURL(p.Type.Name)); d.Err != nil {
		p.addFault(d)
	} else {
		p.addSource(Source{Node: d.Root})
	}
}

// addSource adds s, and what it leaves to its content reference or its profile.
func (p *Plan) addSource(s Source) {
	if slices.ContainsFunc(p.sources, func(other Source) bool { return other.Node == s.Node }) {
		return
	}
	p.sources = append(p.sources, s)
	if s.ContentReference != "" {
		p.addContent(s)
	}

	var profiles []*Definition
	for _, t := range typesFor(s, p.Type) {
		if len(t.Profiles) == 0 {
			return
		}
		for _, ref := range t.Profiles {
			profiles = append(profiles, p.compiler.profile(ref))
		}
	}
	p.addProfiles(s, profiles)
}

// addContent adds the element that the content reference of s names.
func (p *Plan) addContent(s Source) {
	url, id, _ := strings.Cut(s.ContentReference, "#")
	if s.isCrossVersion() && url == s.tree.Structure.URL {
		// It is looked for in this very tree, since the store may have made another by now.
		if n := s.tree.Find(id); n != nil {
			p.addSource(s.at(n))
			return
		}
	}
	if n, err := p.compiler.store.Content(s.Node); err != nil {
		p.addFault(faulty(s.Profile, err))
	} else {
		p.addSource(Source{Node: n})
	}
}

// addProfiles makes the value meet one of the profiles that s names.
func (p *Plan) addProfiles(s Source, profiles []*Definition) {
	if len(profiles) == 0 {
		return
	}
	if i := slices.IndexFunc(profiles, isFaulty); i >= 0 {
		// An extension is looked up, and reported, by its URL.
		if p.Type.Name != "Extension" {
			p.addFault(profiles[i])
		}
		return
	}
	if p.Type.Kind == schema.Resource {
		profiles = slices.DeleteFunc(profiles, func(d *Definition) bool { return !d.Fits(p.Type) })
	}
	switch len(profiles) {
	case 0:
		p.RuledOut = append(p.RuledOut, s)
	case 1:
		for _, source := range profiles[0].sources {
			p.addSource(source)
		}
		for _, fault := range profiles[0].faults {
			p.addFault(fault)
		}
	default:
		choice := make([]Candidate, len(profiles))
		for i, d := range profiles {
			choice[i].Definition = d
		}
		p.Choices = append(p.Choices, choice)
	}
}

// Has reports whether the plan holds its value to any version of a whole profile.
func (p *Plan) Has(url string) bool { return p.treeOf(url) != nil }

// Applied returns the version of a loaded profile that the plan holds its value to, or nil.
func (p *Plan) Applied(url string) *Definition {
	tree := p.treeOf(url)
	if tree == nil || tree.Structure.CrossVersion {
		return nil
	}
	return p.compiler.definitionOf(tree)
}

func (p *Plan) treeOf(url string) *snapshot.Tree {
	for _, s := range p.sources {
		if s.tree != nil && s.Node == s.tree.Root && s.tree.Structure.URL == url {
			return s.tree
		}
	}
	return nil
}

func (p *Plan) addFault(d *Definition) {
	if !slices.ContainsFunc(p.Faults, func(other *Definition) bool { return other.Err.Error() == d.Err.Error() }) {
		p.Faults = append(p.Faults, d)
	}
}

// typesFor returns those types of s that a value of type t is of.
func typesFor(s Source, t *schema.Type) []definitions.Type {
	if !s.IsChoice() && t.Kind != schema.Resource {
		return s.Types
	}
	return slices.DeleteFunc(slices.Clone(s.Types), func(allowed definitions.Type) bool { return !IsOfType(t, allowed.Code) })
}

// IsOfType reports whether a type code stands for t. A choice has to list the very
// type, unless it names an abstract one.
func IsOfType(t *schema.Type, code string) bool {
	code = strings.TrimPrefix(code, definitions.CorePrefix)
	if t.Kind == schema.Resource || t.Nested || code == "Element" || code == "DataType" {
		return engine.TypeIs(t, code)
	}
	return t.Name == code
}

// build fills the tables from the sources.
func (p *Plan) build() {
	p.Role = roleOf(p.Type)
	for _, s := range p.sources {
		p.Guided = p.Guided || s.Profile != "" && !strings.HasPrefix(s.Profile, definitions.CorePrefix)
		types := typesFor(s, p.Type)
		if len(types) == 0 && len(s.Types) > 0 {
			p.RuledOut = append(p.RuledOut, s)
			continue
		}
		if !s.Fixed.IsZero() || !s.Pattern.IsZero() {
			p.Fixed = append(p.Fixed, s)
		}
		if value := s.Child("value"); value != nil && p.Type.Kind == schema.Primitive && !cmp.Or(value.Fixed, value.Pattern).IsZero() {
			text := definitions.Element{Pattern: cmp.Or(value.Fixed, value.Pattern)} // It is a pattern, since it says nothing of extensions.
			p.Fixed = append(p.Fixed, s.at(&snapshot.Node{Element: text}))
		}
		p.addLimit(s, types)
		p.addBindings(s)
		p.addTarget(s, types)
		p.addInvariants(s)
	}
	p.buildMembers()
	p.idle = p.idleness()
}

// An Idleness tells when there is nothing to check of a primitive that has no id or extension.
type Idleness uint8

// The kinds of idleness.
const (
	NotIdle Idleness = iota
	Idle
	// IdleIfListed is for a code that is only bound to the codes that its type lists.
	IdleIfListed
)

func (p *Plan) idleness() Idleness {
	rules := len(p.RuledOut) + len(p.Faults) + len(p.Choices) + len(p.Limits) + len(p.Invariants) + len(p.Fixed)
	switch {
	case p.Type.Kind != schema.Primitive || rules > 0 || p.NeedsMembers:
		return NotIdle
	case p.Role == NoRole && len(p.Bindings) == 0:
		return Idle
	case p.Role == Enumerated && len(p.Bindings) == 1 && p.Bindings[0].Profile == "" && p.Bindings[0].Strength == definitions.Required:
		return IdleIfListed // The type's list was made from this very binding.
	}
	return NotIdle
}
