package plan

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/definitions"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/schema"
	"github.com/fhirkeep/fhirkeep/internal/snapshot"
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
	// Layer is an element definition that the value conforms to.
	Layer *Layer
}

// A search looks for what the definition of a slice says at a discriminator's path.
type search struct {
	*Compiler
	kind definitions.DiscriminatorType
	path Path
}

// maxDetours bounds the profiles that a search passes through between two steps,
// since those can name each other.
const maxDetours = 8

// tests returns none if the slice says nothing that the discriminator could use.
func (c *Compiler) tests(kind definitions.DiscriminatorType, slice Source, path Path) []Test {
	if len(path) > 0 && path[0].Kind == ToChild && slice.Child(path[0].Name) == nil && path[0].Name == slice.Name() {
		path = path[1:] // a path that starts with the sliced element's own name
	}
	return search{c, kind, path}.from(slice, path, 0)
}

func (s search) byValue() bool {
	return s.kind == definitions.ByValue || s.kind == definitions.ByPattern
}

func (s search) oneOf(criteria ...Criterion) []Test {
	if len(criteria) == 0 {
		return nil
	}
	return []Test{{s.path, criteria}}
}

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
	if tests != nil || detours == maxDetours {
		return tests
	}
	return either(s.contents(at), func(content Source) []Test { return s.from(content, rest, detours+1) })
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

func (s search) step(at Source, rest Path) []Test {
	switch step := rest[0]; step.Kind {
	case ToTarget:
		return s.throughReference(at, rest[1:])
	case OfType:
		if at.IsChoice() && !slices.ContainsFunc(possibleTypes(at), func(t definitions.Type) bool { return s.specializes(t.Code, step.Name) }) {
			return []Test{{Path: s.path}}
		}
		return s.from(narrowed(at, step.Name), rest[1:], 0)
	case ToExtension:
		if extension := at.Child("extension"); extension != nil {
			for _, slice := range extension.Slices {
				if extensionURL(at.at(slice)) == step.Name {
					return s.into(at.at(slice), rest[1:])
				}
			}
		}
	case ToChild:
		if url := extensionURL(at); url != "" && step.Name == "url" && len(rest) == 1 && s.byValue() {
			return s.oneOf(Criterion{Text: url})
		}
		if child, ok := childNamed(at, step.Name); ok {
			return s.into(child, rest[1:])
		}
	}
	return nil
}

// into is from for a child, which may be forbidden, or say what it has to say in
// slices of its own.
func (s search) into(child Source, rest Path) []Test {
	if child.Max == 0 {
		return []Test{{Path: s.path}}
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
		roots = append(roots, Source{d.Root, d.URL})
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
	case slices.ContainsFunc(at.Children, fixesSomething):
		return s.oneOf(Criterion{Layer: &Layer{[]Source{at}}})
	case at.Binding != nil && at.Binding.Strength == definitions.Required && at.Binding.ValueSet != "":
		return s.oneOf(Criterion{Binding: new(s.binding(definitions.Required, at.Binding.ValueSet, at.Profile))})
	}
	return nil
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
		return nil // every value is of that type
	}
	return candidates
}

func fixesSomething(n *snapshot.Node) bool {
	for n := range n.All() {
		if !n.Fixed.IsZero() || !n.Pattern.IsZero() {
			return true
		}
	}
	return false
}

// contents returns the profiles that describe an element's values further.
func (s search) contents(at Source) (contents []Source) {
	for _, t := range at.Types {
		for _, ref := range t.Profiles {
			if d := s.profile(ref); d.Err == nil {
				contents = append(contents, Source{d.Root, d.URL})
			}
		}
	}
	return contents
}

// either returns the tests of a value that is one of several things.
func either(sources []Source, testsOf func(Source) []Test) []Test {
	if len(sources) == 1 {
		return testsOf(sources[0])
	}
	var merged []Test
	for _, source := range sources {
		switch tests := testsOf(source); {
		case len(tests) == 0:
			return nil
		case merged == nil:
			merged = tests[:1]
		default:
			merged[0].Criteria = append(merged[0].Criteria, tests[0].Criteria...)
		}
	}
	return merged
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
