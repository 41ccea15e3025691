package plan

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// A Test is what a discriminator asks of the members of one slice: that something
// at the Path meets one of the criteria. With no criteria, nothing may be there.
type Test struct {
	Path     Path
	Criteria []Criterion
}

// A Criterion is one thing that a value can meet. One field is set, or none for a
// criterion that every value meets.
type Criterion struct {
	Fixed, Pattern schema.Value
	Text           string
	Binding        *Binding
	TypeName       string
	// Candidate is a profile that the value conforms to.
	Candidate *Candidate
	// All are tests that the value passes, with paths that start at it.
	All []Test
}

// A search looks for what the definition of a slice says at a discriminator's path.
type search struct {
	*Compiler
	kind definitions.DiscriminatorType
	path Path
	// inherited are tests that the search passes over, since all the slices have them.
	inherited []Test
	// entersTypes is set if the search goes on in the core definitions of datatypes.
	entersTypes bool
}

// maxDetours bounds the profiles that a search passes through between two steps,
// since those can name each other.
const maxDetours = 8

// tests returns none if the slice says nothing that the discriminator could use.
func (s search) tests(slice Source, path Path) []Test {
	if len(path) > 0 && path[0].Kind == ToChild && slice.Child(path[0].Name) == nil && path[0].Name == slice.Name() {
		path = path[1:] // Some authors start the path with the name of the sliced element.
	}
	// Authors also reach the target of a reference by reference.resolve(), or by the
	// profile of the reference itself.
	switch {
	case !isReference(slice):
	case len(path) > 1 && path[0] == Step{ToChild, "reference"} && path[1].Kind == ToTarget:
		path = path[1:]
	case len(path) == 0 && s.kind == definitions.ByProfile:
		path = Path{{Kind: ToTarget}}
	}
	s.path = path
	return s.from(slice, path, 0)
}

// isReference reports whether an element is a Reference that has no profile of its own.
func isReference(s Source) bool {
	return len(s.Types) > 0 && !slices.ContainsFunc(s.Types, func(t definitions.Type) bool { return t.Code != "Reference" || len(t.Profiles) > 0 })
}

func (s search) byValue() bool {
	return s.kind == definitions.ByValue || s.kind == definitions.ByPattern
}

// oneOf returns the test that a value at the path meets one of the criteria, unless
// that is inherited.
func (s search) oneOf(criteria ...Criterion) []Test {
	test := Test{s.path, criteria}
	if len(criteria) == 0 || slices.ContainsFunc(s.inherited, test.asksTheSame) {
		return nil
	}
	return []Test{test}
}

// nothing returns the test that there is no value at the path.
func (s search) nothing() []Test { return []Test{{Path: s.path}} }

// from returns the tests that the element at yields for the rest of the path.
func (s search) from(at Source, rest Path, detours int) []Test {
	if s.byValue() {
		if tests := s.fromValue(at, rest); tests != nil {
			return tests
		}
	}
	var tests []Test
	if len(rest) == 0 {
		tests = s.atEnd(at)
	} else {
		tests = s.step(at, rest)
	}
	// A binding is often wide, so a profile may still say more.
	if slices.ContainsFunc(tests, isNoBinding) || detours == maxDetours {
		return tests
	}
	return append(tests, s.throughProfiles(at, rest, detours)...)
}

func isNoBinding(t Test) bool { return len(t.Criteria) != 1 || t.Criteria[0].Binding == nil }

// throughProfiles returns the tests that the profiles of an element's types yield.
func (s search) throughProfiles(at Source, rest Path, detours int) []Test {
	var roots []Source
	for _, d := range s.profilesOf(at) {
		if d.Err == nil {
			roots = append(roots, d.root())
			continue
		}
		// The profile might say anything, so no value at the path can be told in or out.
		unknown := []Criterion{{Candidate: new(d.Candidate())}}
		if s.byValue() {
			return s.oneOf(unknown...)
		}
		return []Test{{Criteria: unknown}}
	}
	return either(roots, func(root Source) []Test { return s.from(root, rest, detours+1) })
}

// fromValue reads the rest of the path in an element's fixed value or pattern.
func (s search) fromValue(at Source, rest Path) (tests []Test) {
	whole, exact := at.Pattern, !at.Fixed.IsZero()
	if exact {
		whole = at.Fixed
	} else if whole.IsZero() {
		return nil
	}
	for _, v := range rest.Follow(whole) {
		switch {
		case v.HasValue():
			tests = append(tests, s.oneOf(Criterion{Text: v.Text()})...)
		case exact:
			tests = append(tests, s.oneOf(Criterion{Fixed: v})...)
		default:
			tests = append(tests, s.oneOf(Criterion{Pattern: v})...)
		}
	}
	return tests
}

// step takes the first step of the rest of the path.
func (s search) step(at Source, rest Path) []Test {
	switch step := rest[0]; step.Kind {
	case ToTarget:
		return s.throughReference(at, rest[1:])
	case OfType:
		if at.IsChoice() && !slices.ContainsFunc(possibleTypes(at), func(t definitions.Type) bool { return s.specializes(t.Code, step.Name) }) {
			return s.nothing()
		}
		return s.from(narrowed(at, step.Name), rest[1:], 0)
	case ToExtension:
		return s.throughExtension(at, step.Name, rest[1:])
	case ToChild:
		if url := s.extensionURL(at); url != "" && step.Name == "url" && len(rest) == 1 && s.byValue() {
			return s.oneOf(Criterion{Text: url})
		}
		if child, ok := childNamed(at, step.Name); ok {
			return s.into(child, rest[1:])
		}
		if s.entersTypes {
			if root, ok := s.typeOf(at); ok && len(root.Children) > 0 {
				return s.step(root, rest)
			}
		}
	}
	return nil
}

func (s search) throughExtension(at Source, url string, rest Path) []Test {
	extension := at.Child("extension")
	if extension == nil {
		return nil
	}
	if extension.Max == 0 {
		return s.nothing()
	}
	for _, slice := range extension.Slices {
		if s.extensionURL(at.at(slice)) == url {
			return s.into(at.at(slice), rest)
		}
	}
	return nil
}

// into is from for a child, which may be forbidden, or say what it has to say in
// slices of its own.
func (s search) into(child Source, rest Path) []Test {
	if child.Max == 0 {
		return s.nothing()
	}
	var tests []Test
	for _, slice := range child.Slices {
		if s.byValue() && (slice.Min > 0 || child.IsChoice() && len(child.Slices) == 1) {
			tests = append(tests, s.from(child.at(slice), rest, 0)...)
		}
	}
	if tests != nil {
		return tests
	}
	return s.from(child, rest, 0)
}

// throughReference goes on in the target profiles of a reference.
func (s search) throughReference(at Source, rest Path) []Test {
	var canonicals []string
	for _, t := range at.Types {
		canonicals = append(canonicals, t.TargetProfiles...)
	}
	if len(rest) == 0 && !s.byValue() {
		return s.ofCandidates(s.candidates(canonicals))
	}
	var roots []Source
	for _, canonical := range canonicals {
		d := s.Definition(canonical)
		if d.Err != nil {
			return s.oneOf(Criterion{Candidate: new(d.Candidate())})
		}
		roots = append(roots, d.root())
	}
	return either(roots, func(root Source) []Test { return s.from(root, rest, 0) })
}

func (s search) ofCandidates(candidates []Candidate) []Test {
	criteria := make([]Criterion, len(candidates))
	for i, candidate := range candidates {
		switch {
		case s.kind == definitions.ByExists:
		case candidate.Definition == nil || s.kind == definitions.ByType && candidate.TypeName != "":
			criteria[i].TypeName = candidate.TypeName
		default:
			criteria[i].Candidate = &candidate
		}
	}
	return s.oneOf(criteria...)
}

// atEnd returns the tests of the element that the whole path names.
func (s search) atEnd(at Source) []Test {
	switch {
	case s.kind == definitions.ByExists && (at.Min > 0 || slices.ContainsFunc(at.Slices, isRequired)):
		return s.oneOf(Criterion{})
	case s.kind == definitions.ByType || s.kind == definitions.ByProfile:
		return s.ofCandidates(s.typeCandidates(at))
	case !s.byValue():
		return nil
	}
	var tests []Test
	if below := fixedBelow(at.Node); below != nil {
		tests = s.oneOf(Criterion{All: below})
	}
	if at.Binding != nil && at.Binding.Strength == definitions.Required && at.Binding.ValueSet != "" {
		tests = append(tests, s.oneOf(Criterion{Binding: new(s.binding(definitions.Required, at.Binding.ValueSet, at.Profile))})...)
	}
	return tests
}

// fixedBelow returns the tests that a value has what the children of an element fix,
// at any depth. If some of those children are required, the others do not count.
func fixedBelow(n *snapshot.Node) []Test {
	var required, optional []Test
	for _, child := range n.Children {
		path := Path{{ToChild, strings.TrimSuffix(child.Name(), "[x]")}}
		for _, part := range append([]*snapshot.Node{child}, child.Slices...) {
			switch c, fixes := fixedIn(part); {
			case !fixes || part.Max == 0:
			case part.Min > 0:
				required = append(required, Test{path, []Criterion{c}})
			case part == child || child.IsChoice() && len(child.Slices) == 1:
				optional = append(optional, Test{path, []Criterion{c}})
			}
		}
	}
	if required != nil {
		return required
	}
	return optional
}

func fixedIn(n *snapshot.Node) (c Criterion, fixes bool) {
	switch {
	case !n.Fixed.IsZero() && !n.Fixed.HasValue():
		c.Fixed = n.Fixed
	case !n.Fixed.IsZero():
		c.Text = n.Fixed.Text()
	case !n.Pattern.IsZero():
		c.Pattern = n.Pattern
	default:
		c.All = fixedBelow(n)
		return c, c.All != nil
	}
	return c, true
}

func isRequired(n *snapshot.Node) bool { return n.Min > 0 }

// specializes reports whether a datatype is, or derives from, another. One that the
// model does not know may.
func (s search) specializes(code, ancestor string) bool {
	t := s.model.Datatype(code)
	return t == nil || engine.TypeIs(t, ancestor)
}

// possibleTypes returns the types of an element, less those that the slices of a
// choice rule out: by requiring another, by being closed, or by forbidding them.
func possibleTypes(at Source) []definitions.Type {
	if !at.IsChoice() || len(at.Slices) == 0 {
		return at.Types
	}
	if i := slices.IndexFunc(at.Slices, isRequired); i >= 0 {
		return at.Slices[i].Types
	}
	var types []definitions.Type
	for _, t := range at.Types {
		switch slice := narrowed(at, t.Code); {
		case slice.Max == 0:
		case slice != at:
			types = append(types, slice.Types...)
		case at.Slicing.Rules != definitions.Closed || slices.ContainsFunc(at.Slices, func(n *snapshot.Node) bool { return len(n.Types) > 1 }):
			types = append(types, t)
		}
	}
	return types
}

// typeCandidates returns the types or profiles that an element's values are of.
func (s search) typeCandidates(at Source) (candidates []Candidate) {
	for _, t := range possibleTypes(at) {
		code := strings.TrimPrefix(t.Code, definitions.CorePrefix)
		if len(t.Profiles) == 0 || s.kind == definitions.ByType && code != "Resource" && code != "DomainResource" {
			candidates = append(candidates, Candidate{TypeName: code})
			continue
		}
		for _, ref := range t.Profiles {
			candidate := s.profile(ref).Candidate()
			if ref.Element != "" && candidate.TypeName != "" {
				candidate.TypeName = code
			}
			candidates = append(candidates, candidate)
		}
	}
	if s.kind == definitions.ByProfile && len(candidates) == 1 && candidates[0].Definition == nil && !at.IsChoice() && !s.isResource(candidates[0].TypeName) {
		return nil // Every value is of that type, so it tells nothing apart.
	}
	return candidates
}

// either returns the tests of a value that is one of several things.
func either(sources []Source, testsOf func(Source) []Test) []Test {
	if len(sources) == 1 {
		return testsOf(sources[0])
	}
	var alternatives []Criterion
	for _, source := range sources {
		tests := testsOf(source)
		if len(tests) == 0 {
			return nil
		}
		alternatives = append(alternatives, Criterion{All: tests})
	}
	if alternatives == nil {
		return nil
	}
	return []Test{{Criteria: alternatives}}
}

// childNamed finds a child by its name in FHIRPath, or a choice by one of its names
// in JSON.
func childNamed(at Source, name string) (Source, bool) {
	for _, child := range at.Children {
		stem, isChoice := strings.CutSuffix(child.Name(), "[x]")
		if stem == name {
			return at.at(child), true
		}
		for _, t := range child.Types {
			if isChoice && stem+schema.Suffix(t.Code) == name {
				return narrowed(at.at(child), t.Code), true
			}
		}
	}
	return Source{}, false
}

// narrowed returns the slice of a choice for one type, or else the choice.
func narrowed(choice Source, typeName string) Source {
	for _, slice := range choice.Slices {
		if len(slice.Types) == 1 && slice.Types[0].Code == typeName {
			return choice.at(slice)
		}
	}
	return choice
}
