// Package resolve finds the resource that a reference points to, among contained
// resources, the entries of a Bundle and the resources of a Parameters. It
// fetches nothing.
package resolve

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Index knows where each resource within one root resource stands. It is
// safe for concurrent use, and does not follow later changes to the resources.
type Index struct {
	root   *place
	places map[schema.Value]*place
}

// A place is one resource and its surroundings.
type place struct {
	resource schema.Value
	// container is the resource that has this one in "contained".
	container *place
	// collection is the Bundle or Parameters that holds this one, and fullURL
	// the address that it has there.
	collection *place
	fullURL    string

	contained map[string]*place // by id
	entries   map[address]*place
	repeated  map[address]*place // the second entry with an address
}

// An address is one of the ways in which an entry can be referred to.
type address struct {
	url, version string
	relative     bool // url is Type/id
}

// NewIndex indexes a resource and all the resources in it, in linear time.
func NewIndex(root schema.Value) *Index {
	x := &Index{root: &place{resource: root}, places: make(map[schema.Value]*place)}
	if !root.IsZero() {
		x.add(x.root)
	}
	return x
}

func (x *Index) add(p *place) {
	if x.places[p.resource] != nil {
		return
	}
	x.places[p.resource] = p
	for resource := range p.resource.Member("contained").Values() {
		child := &place{resource: resource, container: p}
		putFirst(&p.contained, resource.ChildText("id"), child)
		x.add(child)
	}
	switch p.resource.TypeName() {
	case "Bundle":
		for entry := range p.resource.Member("entry").Values() {
			x.addEntry(p, entry.Child("resource"), entry.ChildText("fullUrl"))
			if outcome := entry.Child("response").Child("outcome"); !outcome.IsZero() {
				x.add(&place{resource: outcome, collection: p})
			}
		}
	case "Parameters":
		x.addParameters(p, p.resource.Member("parameter"))
	}
}

const parameterFullURL = "http://hl7.org/fhir/StructureDefinition/parameters-fullUrl"

func (x *Index) addParameters(collection *place, parameters schema.Member) {
	for parameter := range parameters.Values() {
		fullURL := ""
		for extension := range parameter.Member("extension").Values() {
			if extension.ChildText("url") == parameterFullURL {
				fullURL = extension.ChildText("value")
			}
		}
		x.addEntry(collection, parameter.Child("resource"), fullURL)
		x.addParameters(collection, parameter.Member("part"))
	}
}

func (x *Index) addEntry(collection *place, resource schema.Value, fullURL string) {
	if resource.IsZero() {
		return
	}
	p := &place{resource: resource, collection: collection, fullURL: fullURL}
	version := resource.Child("meta").ChildText("versionId")
	register := func(url string, relative bool) {
		collection.register(address{url, "", relative}, p)
		if version != "" {
			collection.register(address{url, version, relative}, p)
		}
	}
	if fullURL != "" {
		register(fullURL, false)
	}
	if id := resource.ChildText("id"); id != "" {
		register(resource.TypeName()+"/"+id, true)
	}
	x.add(p)
}

func (p *place) register(a address, entry *place) {
	if p.entries[a] == nil {
		putFirst(&p.entries, a, entry)
	} else {
		putFirst(&p.repeated, a, entry)
	}
}

func putFirst[K comparable](m *map[K]*place, key K, p *place) {
	if *m == nil {
		*m = make(map[K]*place)
	}
	if (*m)[key] == nil {
		(*m)[key] = p
	}
}

// Resolve returns the resource that a reference within the resource from points
// to, or the zero Value. If from is not in the index, the root stands for it.
//
// "#id" is a contained resource and "#" the container. An absolute reference is
// matched with the entries' fullUrl, and a relative one too, on the server of
// the entry that it comes from. If that entry has no RESTful fullUrl, a relative
// reference is matched with the entries' type and id. A version must be the
// target's meta.versionId. Of several matches the first counts.
func (x *Index) Resolve(from schema.Value, reference string) schema.Value {
	return x.Find(from, reference).Target
}

// A Match is the target of a reference, and how it was found.
type Match struct {
	Target schema.Value
	// Contained is set if the reference starts with "#".
	Contained bool
	// Ambiguous is set if several entries match.
	Ambiguous bool
	// Guessed is set for a match by type and id alone, to which FHIR gives no
	// meaning in a Bundle.
	Guessed bool
}

// Find is [Index.Resolve] with the details of the match.
func (x *Index) Find(from schema.Value, reference string) Match {
	p := x.places[from]
	if p == nil {
		p = x.root
	}
	if id, ok := strings.CutPrefix(reference, "#"); ok {
		return Match{Contained: true}.with(p.local(id))
	}
	r := Parse(reference)
	target, match := p.entry(r, "")
	for ; target == nil && p != nil; p = p.outer() {
		if p.collection != nil {
			target, match = p.collection.entry(r, Parse(p.fullURL).Base)
		}
	}
	if target != nil && r.Fragment != "" {
		target = target.contained[r.Fragment]
	}
	return match.with(target)
}

func (m Match) with(target *place) Match {
	if target == nil {
		return Match{}
	}
	m.Target = target.resource
	return m
}

// Absolute puts before a relative reference within the resource from the address
// of the server that the fullUrl of its entry names. If there is none, and for any
// other reference, it returns the reference as it is.
func (x *Index) Absolute(from schema.Value, reference string) string {
	if r := Parse(reference); r.Type == "" || r.Base != "" {
		return reference
	}
	p := x.places[from]
	for p != nil && p.container != nil {
		p = p.container
	}
	if p == nil {
		return reference
	}
	return Parse(p.fullURL).Base + reference
}

// Container returns the resource that contains the given one, or else that itself.
func (x *Index) Container(resource schema.Value) schema.Value {
	if p := x.places[resource]; p != nil && p.container != nil {
		return p.container.resource
	}
	return resource
}

func (p *place) outer() *place {
	if p.container != nil {
		return p.container
	}
	return p.collection
}

func (p *place) local(id string) *place {
	if id == "" {
		if p.container != nil {
			return p.container
		}
		return p
	}
	for ; p != nil; p = p.container {
		if target := p.contained[id]; target != nil {
			return target
		}
	}
	return nil
}

// entry finds r in the collection p, for a source on the server at base.
func (p *place) entry(r Reference, base string) (*place, Match) {
	if p.entries == nil {
		return nil, Match{}
	}
	a := address{url: r.URL, version: r.Version}
	if r.Type != "" && r.Base == "" {
		a.url, a.relative = base+r.URL, base == ""
	}
	return p.entries[a], Match{Ambiguous: p.repeated[a] != nil, Guessed: a.relative}
}
