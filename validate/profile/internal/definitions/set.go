package definitions

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
)

// ErrNotFound is wrapped by the error for a definition that a Set lacks. Any
// other error from a lookup means that the definition is there but broken.
var ErrNotFound = errors.New("definition not found")

// A Set is an unchanging collection of definitions, safe for concurrent use.
//
// Lookups take a canonical, "url" or "url|version". Without a version the
// latest loaded definition is chosen, and the Pack's only if none was loaded.
// With one, that very version is preferred, then the latest that differs only
// in its patch number, then a definition that has no version. One definition
// is always returned as the same pointer.
type Set struct {
	model   *fhir.Model
	core    *packReader
	loaded  map[key][]*entry // best first
	missing []string

	// These give the code systems that supplement a system, and the code
	// system that names a value set as that of all its codes.
	supplements map[string][]*entry
	implied     map[string]*entry

	fromCore sync.Map // position in the pack -> *entry
}

// A class is one of the three resource types that a Set holds.
type class byte

const (
	structureClass class = iota
	valueSetClass
	codeSystemClass
)

func (c class) String() string {
	return [...]string{"StructureDefinition", "ValueSet", "CodeSystem"}[c]
}

type key struct {
	class class
	url   string
}

// A definition has exactly one of its fields set.
type definition struct {
	structure  *Structure
	valueSet   *ValueSet
	codeSystem *CodeSystem
}

// An entry is a definition that is indexed but perhaps not yet parsed.
type entry struct {
	header
	dependency bool                       // it came with a package that nobody named
	load       func() (definition, error) // does its work once
}

// A header holds what is needed to index a definition.
type header struct {
	key
	version     string
	supplements string // of a code system
	valueSet    string // of a code system
}

// Model returns the model of the release, to which all values in the
// definitions belong.
func (s *Set) Model() *fhir.Model { return s.model }

// Release returns the FHIR version of the core definitions, such as "4.0.1".
func (s *Set) Release() string { return s.core.release }

// Missing returns the packages, as "name#version", that a loaded package
// depends on but that were neither loaded nor found in the package cache.
func (s *Set) Missing() []string { return slices.Clone(s.missing) }

// Structure returns a StructureDefinition.
func (s *Set) Structure(canonical string) (*Structure, error) {
	d, err := s.get(structureClass, canonical)
	return d.structure, err
}

// CodeSystem returns a CodeSystem.
func (s *Set) CodeSystem(canonical string) (*CodeSystem, error) {
	d, err := s.get(codeSystemClass, canonical)
	return d.codeSystem, err
}

// ValueSet returns a ValueSet. One that is contained in another definition is
// known as "canonical#id", and one that a loaded code system names as the set
// of all its codes need not exist as a resource.
func (s *Set) ValueSet(canonical string) (*ValueSet, error) {
	d, err := s.get(valueSetClass, canonical)
	if !errors.Is(err, ErrNotFound) {
		return d.valueSet, err
	}
	if vs := s.containedValueSet(canonical); vs != nil {
		return vs, nil
	}
	url, _ := SplitCanonical(canonical)
	if e := s.implied[url]; e != nil {
		d, err = e.load()
	}
	return d.valueSet, err
}

func (s *Set) containedValueSet(canonical string) *ValueSet {
	container, _, ok := strings.Cut(canonical, "#")
	if !ok {
		return nil
	}
	var contained []*ValueSet
	if d, err := s.get(structureClass, container); err == nil {
		contained = d.structure.contained
	} else if d, err := s.get(valueSetClass, container); err == nil {
		contained = d.valueSet.contained
	}
	for _, vs := range contained {
		if vs.URL == canonical {
			return vs
		}
	}
	return nil
}

// Supplements returns the loaded supplements of the code system with this URL.
func (s *Set) Supplements(system string) ([]*CodeSystem, error) {
	var all []*CodeSystem
	for _, e := range s.supplements[system] {
		d, err := e.load()
		if err != nil {
			return nil, err
		}
		all = append(all, d.codeSystem)
	}
	return all, nil
}

// StructureURLs returns the URL of every StructureDefinition, sorted.
func (s *Set) StructureURLs() []string { return s.urls(structureClass) }

// ValueSetURLs returns the URL of every ValueSet, sorted.
func (s *Set) ValueSetURLs() []string { return s.urls(valueSetClass) }

func (s *Set) urls(c class) []string {
	var urls []string
	for k := range s.loaded {
		if k.class == c {
			urls = append(urls, k.url)
		}
	}
	for i := range s.core.count {
		if k := s.core.key(i); k.class == c {
			urls = append(urls, k.url)
		}
	}
	slices.Sort(urls)
	return slices.Compact(urls)
}

func (s *Set) get(c class, canonical string) (definition, error) {
	url, version := SplitCanonical(canonical)
	e := s.choose(key{c, url}, version)
	if e == nil {
		return definition{}, fmt.Errorf("%w: %s %s", ErrNotFound, c, canonical)
	}
	return e.load()
}

func (s *Set) choose(k key, version string) *entry {
	candidates := s.loaded[k]
	core := s.coreEntry(k)
	if core != nil {
		candidates = append(slices.Clip(candidates), core)
	}
	for _, acceptable := range []func(*entry) bool{
		func(e *entry) bool { return version == "" || e.version == version },
		func(e *entry) bool { return versionFits(e.version, version) },
		// Guides pin core definitions by the version of the release, also
		// those that have a version of their own.
		func(e *entry) bool { return e == core && versionFits(s.core.release, version) },
		func(e *entry) bool { return e.version == "" },
	} {
		if i := slices.IndexFunc(candidates, acceptable); i >= 0 {
			return candidates[i]
		}
	}
	return nil
}

func (s *Set) coreEntry(k key) *entry {
	i, ok := s.core.find(k)
	if !ok {
		return nil
	}
	e, ok := s.fromCore.Load(i)
	if !ok {
		e, _ = s.fromCore.LoadOrStore(i, &entry{
			header: header{key: k, version: s.core.version(i)},
			load:   sync.OnceValues(func() (definition, error) { return s.core.decode(i, s.model) }),
		})
	}
	return e.(*entry)
}
