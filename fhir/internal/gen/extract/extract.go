// Package extract is the generator's first stage: it reduces one of HL7's
// packages to [facts].
//
// It reads the definitions as plain JSON and not through the structs, so that
// the generator runs even while they do not compile.
package extract

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/facts"
)

const (
	valueSetPrefix    = "http://hl7.org/fhir/ValueSet/"
	fhirTypeExtension = "http://hl7.org/fhir/StructureDefinition/structuredefinition-fhir-type"
)

type structureDefinition struct {
	Name, Kind, Derivation, BaseDefinition string

	Abstract bool
	Snapshot struct{ Element []elementDefinition }
}

type elementDefinition struct {
	Path, Max, ContentReference string

	IsSummary, IsModifier bool

	Min     int
	Base    struct{ Path string }
	Type    []elementType
	Binding struct{ Strength, ValueSet string }
}

type elementType struct {
	Code          string
	TargetProfile []string
	Extension     []struct{ URL, ValueURL string }
}

// Release returns the facts in a gzipped package, under the given release name.
func Release(name string, tgz io.Reader) (*facts.Release, error) {
	defs, err := readArchive(tgz)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(defs.structures, func(a, b *structureDefinition) int { return cmp.Compare(a.Name, b.Name) })

	release := &facts.Release{Name: name, Version: defs.version}
	for _, s := range defs.structures {
		switch {
		case s.Derivation == "constraint" || s.Kind == "logical":
			// Profiles and logical models add no type to the wire formats.
		case s.Kind == "primitive-type":
			release.Primitives = append(release.Primitives, s.Name)
		default:
			t, err := s.facts()
			if err != nil {
				return nil, err
			}
			release.Types = append(release.Types, t)
		}
	}
	if len(release.Types) == 0 {
		return nil, errors.New("the package defines no types")
	}
	release.ValueSets, err = defs.enums(release.Types)
	return release, err
}

func (s *structureDefinition) facts() (*facts.Type, error) {
	t := &facts.Type{Kind: facts.Datatype, Name: s.Name, Abstract: s.Abstract}
	if s.Kind == "resource" {
		t.Kind = facts.Resource
	}
	if s.BaseDefinition != "" {
		t.Base = path.Base(s.BaseDefinition)
	}
	for _, def := range s.Snapshot.Element {
		if def.Path == s.Name || def.Path != def.Base.Path {
			continue // the root, or inherited
		}
		e, err := def.facts()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", def.Path, err)
		}
		t.Elements = append(t.Elements, e)
	}
	return t, nil
}

func (def *elementDefinition) facts() (*facts.Element, error) {
	e := &facts.Element{
		Path:     def.Path,
		Required: def.Min > 0,
		Repeats:  def.Max == "*",
		Summary:  def.IsSummary,
		Modifier: def.IsModifier,
	}
	if given := fmt.Sprintf("%d..%s", def.Min, def.Max); given != e.Cardinality() {
		return nil, fmt.Errorf("a struct tag cannot express the cardinality %s", given)
	}
	_, e.SameAs, _ = strings.Cut(def.ContentReference, "#")
	for _, t := range def.Type {
		e.Types = append(e.Types, t.facts())
	}
	hasTypes, hasReference := len(e.Types) > 0, e.SameAs != ""
	if hasTypes == hasReference {
		return nil, errors.New("expected either types or a content reference")
	}
	if def.Binding.ValueSet != "" {
		e.Binding = facts.Binding{
			Strength: def.Binding.Strength,
			ValueSet: strings.TrimPrefix(unversioned(def.Binding.ValueSet), valueSetPrefix),
		}
	}
	return e, nil
}

func (t elementType) facts() facts.TypeRef {
	ref := facts.TypeRef{Name: t.Code}
	// Ids and Extension.url have a FHIRPath system type as their code, and
	// their FHIR type in an extension.
	for _, extension := range t.Extension {
		if extension.URL == fhirTypeExtension {
			ref.Name = extension.ValueURL
		}
	}
	for _, target := range t.TargetProfile {
		ref.Targets = append(ref.Targets, path.Base(target))
	}
	return ref
}

func unversioned(canonical string) string {
	url, _, _ := strings.Cut(canonical, "|")
	return url
}
