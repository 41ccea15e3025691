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

// These are the errors for the URL of a cross-version extension that has no definition.
var (
	// ErrNoSuchElement says that the URL is wrong.
	ErrNoSuchElement = errors.New("the URL names an element that does not exist")
	// ErrOlderRelease comes together with ErrNotFound.
	ErrOlderRelease = errors.New("the elements of DSTU2 and STU3 are not known")
)

// A Set is an unchanging collection of definitions, safe for concurrent use.
//
// Lookups take a canonical, "url" or "url|version", and understand it as coming from
// outside any package: without a version it means the latest that is loaded. The
// canonicals within the definitions that a Set returns are pinned, so that looking
// them up gives what their own package means by them.
//
// One definition is always returned as the same pointer. A Set remembers nothing about
// a canonical that it lacks, so lookups cannot make it grow beyond its definitions.
type Set struct {
	model *fhir.Model
	core  *packReader

	// These hold the versions of each URL, the best first. The value sets in implied
	// are those that code systems name as the set of all their codes.
	loaded, documents, implied map[key][]*entry

	supplements map[string][]*entry // by the URL of the system that they add to
	globals     map[string][]string // by resource type
	missing     []string
	notes       []Note

	hasProfiles func() bool

	builtIn  *pkg     // the package of the definitions in the Pack
	fromCore sync.Map // position in the Pack -> *entry
}

// Model returns the model of the release, to which all values in the
// definitions belong.
func (s *Set) Model() *fhir.Model { return s.model }

// Release returns the FHIR version of the core definitions, such as "4.0.1".
func (s *Set) Release() string { return s.core.release }

// Missing returns the packages, as "name#version", that a loaded package depends on,
// that are not in the package cache, and for which no other version stands in.
func (s *Set) Missing() []string { return slices.Clone(s.missing) }

// Notes returns what the user should know about how the definitions were loaded.
func (s *Set) Notes() []Note { return slices.Clone(s.notes) }

// HasProfiles reports whether the user named a source with a profile of a resource,
// other than those that HL7 publishes with a release.
func (s *Set) HasProfiles() bool { return s.hasProfiles() }

func isUsersProfile(e *entry) bool {
	if e.class != structureClass || e.isDependency() || strings.HasPrefix(e.url, CorePrefix) {
		return false
	}
	d, err := e.read()
	return err == nil && d.structure.Kind == Resource && d.structure.Derivation == Profile
}

// Structure returns a StructureDefinition. One that is contained in another is known
// as "canonical#id".
func (s *Set) Structure(canonical string) (*Structure, error) {
	d, err := s.get(structureClass, canonical)
	container, id, isContained := strings.Cut(canonical, "#")
	if !isContained {
		return d.structure, err
	}
	if outer, err := s.get(structureClass, container); err == nil && outer.structure.containedProfiles[id] != nil {
		return outer.structure.containedProfiles[id], nil
	}
	return d.structure, err
}

// CodeSystem returns a CodeSystem.
func (s *Set) CodeSystem(canonical string) (*CodeSystem, error) {
	d, err := s.get(codeSystemClass, canonical)
	return d.codeSystem, err
}

// CodeSystems returns every version of a code system that is at hand: the latest that is
// loaded first, and the built-in one last.
func (s *Set) CodeSystems(url string) ([]*CodeSystem, error) {
	return codeSystemsOf(s.candidates(key{codeSystemClass, url}, nil))
}

// Supplements returns the loaded supplements of the code system with this URL.
func (s *Set) Supplements(system string) ([]*CodeSystem, error) {
	return codeSystemsOf(s.supplements[system])
}

func codeSystemsOf(entries []*entry) ([]*CodeSystem, error) {
	var all []*CodeSystem
	for _, e := range entries {
		d, err := e.load()
		if err != nil {
			return nil, err
		}
		all = append(all, d.codeSystem)
	}
	return all, nil
}

// ValueSet returns a ValueSet. One that is contained in another definition is
// known as "canonical#id", and one that a loaded code system names as the set
// of all its codes need not exist as a resource.
func (s *Set) ValueSet(canonical string) (*ValueSet, error) {
	if container, id, isContained := strings.Cut(canonical, "#"); isContained {
		for _, vs := range s.valueSetsIn(container) {
			if strings.HasSuffix(vs.URL, "#"+id) {
				return vs, nil
			}
		}
	}
	d, err := s.get(valueSetClass, canonical)
	return d.valueSet, err
}

// valueSetsIn returns the value sets that the definition with a canonical contains.
func (s *Set) valueSetsIn(container string) []*ValueSet {
	if d, err := s.get(structureClass, container); err == nil {
		return d.structure.contained
	}
	if d, err := s.get(valueSetClass, container); err == nil {
		return d.valueSet.contained
	}
	if d, err := s.get(questionnaireClass, container); err == nil {
		return d.document.contained
	}
	return nil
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

// ProfilesCalled returns the URLs, sorted, of the loaded StructureDefinitions that have
// this id or name. Failing those, it returns that of the core definition with this id.
func (s *Set) ProfilesCalled(idOrName string) []string {
	var urls []string
	for k, versions := range s.loaded {
		if k.class == structureClass && slices.ContainsFunc(versions, func(e *entry) bool { return e.isCalled(idOrName) }) {
			urls = append(urls, k.url)
		}
	}
	if len(urls) == 0 && s.coreEntry(key{structureClass, CorePrefix + idOrName}) != nil {
		return []string{CorePrefix + idOrName}
	}
	slices.Sort(urls)
	return urls
}

func (e *entry) isCalled(idOrName string) bool {
	// The index of a cached package gives no names, so those need the definition itself.
	name := e.name
	if name == "" && e.from != nil && !e.isDependency() {
		if d, err := e.read(); err == nil {
			name = d.structure.name
		}
	}
	return idOrName == e.id || idOrName == name || strings.HasSuffix(e.url, "/"+idOrName)
}

func (s *Set) get(c class, canonical string) (definition, error) {
	e := s.choose(c, canonical, nil)
	if e == nil {
		return definition{}, fmt.Errorf("%w: %s %s", ErrNotFound, c, canonical)
	}
	return e.load()
}

// table returns the map that holds the loaded definitions of a class.
func (s *Set) table(c class) map[key][]*entry {
	if c.isDocument() {
		return s.documents
	}
	return s.loaded
}

// coreEntry returns the built-in definition with a key, or nil.
func (s *Set) coreEntry(k key) *entry {
	i, ok := s.core.find(k)
	if !ok {
		return nil
	}
	if e, ok := s.fromCore.Load(i); ok {
		return e.(*entry)
	}
	// The key is taken from the Pack, since that of the caller may be part of a large input.
	e := &entry{
		header: header{key: s.core.key(i), version: s.core.version(i)},
		from:   s.builtIn,
		read:   sync.OnceValues(func() (definition, error) { return s.core.decode(i, s.model) }),
	}
	s.adopt(e)
	first, _ := s.fromCore.LoadOrStore(i, e)
	return first.(*entry)
}
