package definitions

import (
	"iter"
	"slices"
	"strconv"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Local holds the value sets and code systems that come with the data under
// validation, or with a form. Its lookups are those of a [Set], but a version must
// match exactly. Each resource is converted when it is first needed.
type Local struct {
	valueSets map[string]func() *ValueSet     // by every canonical that names one
	systems   map[string][]func() *CodeSystem // by URL, and by URL with version
}

// ContainedIn returns the definitions that a resource contains. A value set is found
// by "#id" as well as by its URL. It returns nil if there are none.
func ContainedIn(container schema.Value) *Local {
	return newLocal(children(container, "contained"), true)
}

// BundledIn returns the definitions among the entries of a Bundle, or nil if there
// are none.
func BundledIn(bundle schema.Value) *Local {
	resources := func(yield func(schema.Value) bool) {
		for entry := range children(bundle, "entry") {
			if resource := entry.Child("resource"); !resource.IsZero() && !yield(resource) {
				return
			}
		}
	}
	return newLocal(resources, false)
}

func newLocal(resources iter.Seq[schema.Value], contained bool) *Local {
	var l *Local
	for resource := range resources {
		name := resource.TypeName()
		if name != "ValueSet" && name != "CodeSystem" {
			continue
		}
		if l == nil {
			l = &Local{valueSets: map[string]func() *ValueSet{}, systems: map[string][]func() *CodeSystem{}}
		}
		switch {
		case name == "CodeSystem":
			l.addCodeSystem(resource)
		case contained:
			l.addValueSet("", resource)
		default:
			l.addEntry(resource)
		}
	}
	return l
}

// addEntry adds a value set that is an entry of a Bundle, and those that it
// contains. Their ids are made unique by the number of the names so far.
func (l *Local) addEntry(resource schema.Value) {
	o := owner("entry:" + strconv.Itoa(len(l.valueSets)))
	for inner := range children(resource, "contained") {
		if inner.TypeName() == "ValueSet" {
			l.addValueSet(o, inner)
		}
	}
	l.addValueSet(o, resource)
}

// addValueSet adds a value set in whose references "#id" means one that the owner contains.
func (l *Local) addValueSet(o owner, resource schema.Value) {
	h := headerOf(valueSetClass, resource)
	load := sync.OnceValue(func() *ValueSet {
		vs := o.valueSet(resource)
		vs.URL, vs.Version = h.url, h.version
		return vs
	})
	l.valueSets[o.absolute("#"+resource.ChildText("id"))] = load
	if h.url != "" {
		l.valueSets[h.url] = load
		l.valueSets[h.url+"|"+h.version] = load
	}
}

func (l *Local) addCodeSystem(resource schema.Value) {
	h := headerOf(codeSystemClass, resource)
	load := sync.OnceValue(func() *CodeSystem { return convertCodeSystem(h, resource) })
	for _, name := range []string{h.url, h.url + "|" + h.version} {
		l.systems[name] = append(l.systems[name], load)
	}
}

// ValueSet returns a value set. Of several with one name, it is the last.
func (l *Local) ValueSet(canonical string) (*ValueSet, error) {
	if load := l.valueSets[canonical]; load != nil {
		return load(), nil
	}
	return nil, ErrNotFound
}

// CodeSystem returns a code system. Of several with one name, it is the last.
func (l *Local) CodeSystem(canonical string) (*CodeSystem, error) {
	if loads := l.systems[canonical]; len(loads) > 0 {
		return loads[len(loads)-1](), nil
	}
	return nil, ErrNotFound
}

// CodeSystems returns every code system with this URL, the last first.
func (l *Local) CodeSystems(url string) ([]*CodeSystem, error) {
	var all []*CodeSystem
	for _, load := range slices.Backward(l.systems[url]) {
		all = append(all, load())
	}
	return all, nil
}

// Supplements returns none, since only loaded supplements count.
func (l *Local) Supplements(string) ([]*CodeSystem, error) { return nil, nil }
