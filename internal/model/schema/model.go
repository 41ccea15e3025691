package schema

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// A Prototype is a pointer, usually nil, that stands for the struct it points to.
type Prototype interface{ HasOverflow() bool }

// A Release lists the types of one version of FHIR.
type Release struct {
	Name    string // such as "R4"
	Version string // such as "4.0.1"
	Rules   rules.Dialect
	// Resources are the concrete resources. Datatypes are the concrete
	// datatypes, primitives included.
	Resources, Datatypes []Prototype
	// Dynamic stands for a resource of unknown type.
	Dynamic Prototype
	// OpenTypes names the types that an open choice allows.
	OpenTypes []string
}

// A Model finds the types of a release by name. It builds a table only when
// that is first asked for, and is safe for concurrent use.
type Model struct {
	release Release
	// Each index is built on its own, since a short program needs few of them.
	resources, datatypes             func() map[string]*lazyType // by name, and by suffix
	foldedResources, foldedDatatypes func() map[string]*lazyType // by name in lower case
	sortedResources                  func() []string
	// memberNames remembers the results of MemberNames. It is no sync.Map, whose
	// generic code would be compiled anew in each package that uses a Model.
	memberNames      map[*Type][]string
	memberNamesMutex sync.RWMutex
	programs         programs
}

// A lazyType builds its table when that is first asked for.
type lazyType struct {
	prototype Prototype
	open      bool // whether an open choice allows the type
	built     atomic.Pointer[Type]
}

// get returns the table, or nil if l is nil.
func (l *lazyType) get() *Type {
	if l == nil {
		return nil
	}
	t := l.built.Load()
	if t == nil {
		t = TypeOf(l.prototype)
		l.built.Store(t)
	}
	return t
}

// NewModel returns the model of a release. It does no work yet.
func NewModel(release Release) *Model {
	m := &Model{release: release, memberNames: make(map[*Type][]string)}
	m.resources, m.datatypes = sync.OnceValue(m.indexResources), sync.OnceValue(m.indexDatatypes)
	m.foldedResources, m.foldedDatatypes = folded(m.resources), folded(m.datatypes)
	m.sortedResources = sync.OnceValue(func() []string { return slices.Clip(slices.Sorted(maps.Keys(m.resources()))) })
	return m
}

func (m *Model) indexResources() map[string]*lazyType {
	index := make(map[string]*lazyType, len(m.release.Resources))
	for _, prototype := range m.release.Resources {
		index[resourceName(prototype)] = &lazyType{prototype: prototype}
	}
	return index
}

func (m *Model) indexDatatypes() map[string]*lazyType {
	index := make(map[string]*lazyType, len(m.release.Datatypes))
	for _, prototype := range m.release.Datatypes {
		name := datatypeName(prototype)
		index[Suffix(name)] = &lazyType{prototype: prototype, open: slices.Contains(m.release.OpenTypes, name)}
	}
	return index
}

// folded returns an index with the keys of another in lower case.
func folded(exact func() map[string]*lazyType) func() map[string]*lazyType {
	return sync.OnceValue(func() map[string]*lazyType {
		index := make(map[string]*lazyType, len(exact()))
		// Sorting settles which name wins if two differ only in letter case.
		for _, name := range slices.Sorted(maps.Keys(exact())) {
			index[strings.ToLower(name)] = exact()[name]
		}
		return index
	})
}

// resourceName and datatypeName name a type without building its table.
func resourceName(prototype Prototype) string {
	return prototype.(interface{ ResourceType() string }).ResourceType()
}

func datatypeName(prototype Prototype) string {
	goType := reflect.TypeOf(prototype).Elem()
	if root, _ := embedded(goType); root.Tag != "" {
		return root.Tag.Get("fhir")
	}
	return goType.Name()
}

// Name returns the short name of the release, such as "R4".
func (m *Model) Name() string { return m.release.Name }

// Version returns the version of the release, such as "4.0.1".
func (m *Model) Version() string { return m.release.Version }

// Release returns what the model was made from. Its lists must not be changed.
func (m *Model) Release() Release { return m.release }

// Rules returns the release's rules for primitives.
func (m *Model) Rules() rules.Dialect { return m.release.Rules }

// Dynamic returns the type of a resource that the model does not know. Its Base
// is DomainResource.
func (m *Model) Dynamic() *Type { return TypeOf(m.release.Dynamic) }

// Resource returns the concrete resource with exactly this name, or nil.
func (m *Model) Resource(name string) *Type { return m.resources()[name].get() }

// Datatype returns the concrete datatype or primitive with exactly this name, or nil.
func (m *Model) Datatype(name string) *Type {
	if t := m.BySuffix(Suffix(name)); t != nil && t.Name == name {
		return t
	}
	return nil
}

// BySuffix returns the datatype that the suffix of a choice names, or nil.
func (m *Model) BySuffix(suffix string) *Type { return m.datatypes()[suffix].get() }

// ResourceFold is Resource without regard to letter case.
func (m *Model) ResourceFold(name string) *Type {
	return m.foldedResources()[strings.ToLower(name)].get()
}

// DatatypeFold is Datatype without regard to letter case.
func (m *Model) DatatypeFold(name string) *Type {
	return m.foldedDatatypes()[strings.ToLower(name)].get()
}

// ResourceNames returns the names of the concrete resources, sorted. They must not
// be changed.
func (m *Model) ResourceNames() []string { return m.sortedResources() }

// MemberNames returns the names under which the fields of t are written, a choice
// with each of its suffixes. They must not be changed.
func (m *Model) MemberNames(t *Type) []string {
	m.memberNamesMutex.RLock()
	names, ok := m.memberNames[t]
	m.memberNamesMutex.RUnlock()
	if ok {
		return names
	}

	for _, f := range t.Fields {
		if !f.Choice {
			names = append(names, f.Name)
			continue
		}
		for _, typeName := range m.ChoiceTypes(f) {
			names = append(names, f.Name+Suffix(typeName))
		}
	}
	m.memberNamesMutex.Lock()
	defer m.memberNamesMutex.Unlock()
	m.memberNames[t] = names
	return names
}

// ChoiceTypes returns the names of the types that a choice allows.
func (m *Model) ChoiceTypes(f *Field) []string {
	if f.Choices == nil {
		return m.release.OpenTypes
	}
	return f.Choices
}

// Allows reports whether the choice f allows values of type t.
func (m *Model) Allows(f *Field, t *Type) bool {
	if f.Choices != nil {
		return slices.Contains(f.Choices, t.Name)
	}
	l := m.datatypes()[t.Suffix]
	return l != nil && l.open
}

// IsForeign reports whether t belongs to another release, and has not been added
// to the model as a resource.
func (m *Model) IsForeign(t *Type) bool {
	return t.Release != "" && t.Release != m.Name() && m.Resource(t.Name) != t
}

// With returns a copy of the model that also has the given resources. One with
// the name of a resource that the model has takes its place.
func (m *Model) With(resources ...Prototype) (*Model, error) {
	release := m.release
	release.Resources = slices.Clone(release.Resources)
	for _, resource := range resources {
		if resource == nil {
			return nil, errors.New("a resource is nil")
		}
		t := TypeOf(resource)
		if err := m.admit(t, make(map[*Type]bool)); err != nil {
			return nil, err
		}
		if t.Kind != Resource || !IsIdentifier(t.Name) {
			return nil, fmt.Errorf("type %T: ResourceType must return a fixed name of letters and digits", resource)
		}
		// An empty struct stands for the type, so that the model keeps none of the caller's data.
		release.Resources = append(release.Resources, New(t).Interface().(Prototype))
	}
	return NewModel(release), nil
}

// admit checks that t, and all that it holds, can be used with the model.
func (m *Model) admit(t *Type, seen map[*Type]bool) error {
	if t.Err != nil || seen[t] {
		return t.Err
	}
	seen[t] = true
	for _, f := range t.Fields {
		for _, name := range f.Choices {
			if m.Datatype(name) == nil {
				return fmt.Errorf("type %v: the choice %s names %q, which is no datatype of %s", t.goType, f.Name, name, m.Name())
			}
		}
		if f.Type != nil {
			if err := m.admit(f.Type, seen); err != nil {
				return err
			}
		}
	}
	return nil
}
