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

	"github.com/fhirkeep/fhirkeep/internal/rules"
)

// A Prototype is a pointer, usually nil, that stands for the struct it points to.
type Prototype interface{ HasOverflow() bool }

// Types returns its arguments as a list.
func Types(prototypes ...Prototype) []Prototype { return prototypes }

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
	once    sync.Once
	index   modelIndex
	// memberNames remembers the results of MemberNames, by *Type.
	memberNames sync.Map
}

type modelIndex struct {
	resources map[string]*lazyType // by name
	datatypes map[string]*lazyType // by suffix
	folded    map[foldedName]*lazyType
	sorted    func() []string // the names of the resources
}

type foldedName struct {
	lower    string
	resource bool
}

type lazyType struct {
	prototype Prototype
	open      bool
	built     atomic.Pointer[Type]
}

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
func NewModel(release Release) *Model { return &Model{release: release} }

func (m *Model) indexed() *modelIndex {
	m.once.Do(func() {
		x := &m.index
		x.sorted = sync.OnceValue(func() []string { return slices.Clip(slices.Sorted(maps.Keys(x.resources))) })
		x.resources = make(map[string]*lazyType, len(m.release.Resources))
		x.datatypes = make(map[string]*lazyType, len(m.release.Datatypes))
		x.folded = make(map[foldedName]*lazyType, len(m.release.Resources)+len(m.release.Datatypes))
		for _, prototype := range m.release.Resources {
			name, l := resourceName(prototype), &lazyType{prototype: prototype}
			x.resources[name], x.folded[foldedName{strings.ToLower(name), true}] = l, l
		}
		for _, prototype := range m.release.Datatypes {
			name := datatypeName(prototype)
			l := &lazyType{prototype: prototype, open: slices.Contains(m.release.OpenTypes, name)}
			x.datatypes[Suffix(name)], x.folded[foldedName{strings.ToLower(name), false}] = l, l
		}
	})
	return &m.index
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

// Rules returns the release's rules for primitives.
func (m *Model) Rules() rules.Dialect { return m.release.Rules }

// Dynamic returns the type of a resource that the model does not know. Its Base
// is DomainResource.
func (m *Model) Dynamic() *Type { return TypeOf(m.release.Dynamic) }

// Resource returns the concrete resource with exactly this name, or nil.
func (m *Model) Resource(name string) *Type { return m.indexed().resources[name].get() }

// Datatype returns the concrete datatype or primitive with exactly this name, or nil.
func (m *Model) Datatype(name string) *Type {
	if t := m.BySuffix(Suffix(name)); t != nil && t.Name == name {
		return t
	}
	return nil
}

// BySuffix returns the datatype that the suffix of a choice names, or nil.
func (m *Model) BySuffix(suffix string) *Type { return m.indexed().datatypes[suffix].get() }

// ResourceFold is Resource without regard to letter case.
func (m *Model) ResourceFold(name string) *Type {
	return m.indexed().folded[foldedName{strings.ToLower(name), true}].get()
}

// DatatypeFold is Datatype without regard to letter case.
func (m *Model) DatatypeFold(name string) *Type {
	return m.indexed().folded[foldedName{strings.ToLower(name), false}].get()
}

// ResourceNames returns the names of the concrete resources, sorted. They must not
// be changed.
func (m *Model) ResourceNames() []string { return m.indexed().sorted() }

// MemberNames returns the names under which the fields of t are written, a choice
// with each of its suffixes. They must not be changed.
func (m *Model) MemberNames(t *Type) []string {
	if names, ok := m.memberNames.Load(t); ok {
		return names.([]string)
	}
	var names []string
	for _, f := range t.Fields {
		if !f.Choice {
			names = append(names, f.Name)
			continue
		}
		for _, typeName := range m.ChoiceTypes(f) {
			names = append(names, f.Name+Suffix(typeName))
		}
	}
	m.memberNames.Store(t, names)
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
	l := m.indexed().datatypes[t.Suffix]
	return l != nil && l.open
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
