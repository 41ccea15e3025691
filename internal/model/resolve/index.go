// Package resolve finds the resource that a reference points to, among contained
// resources, the entries of a Bundle and the resources of a Parameters. It
// fetches nothing.
package resolve

import (
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Index knows where each resource within one root resource stands. It is
// safe for concurrent use, and does not follow later changes to the resources.
type Index struct {
	root    *node
	nodes   map[schema.Value]*node
	servers map[string]*server // by base
	// originals is built for the first resource that is not in nodes.
	originals     map[fingerprint][]*node
	originalsOnce sync.Once
}

// A node is one resource and its surroundings.
type node struct {
	resource schema.Value
	// container is the resource that has this one in "contained".
	container *node
	// collection is the Bundle or Parameters that holds this one.
	collection *node
	// server is what the fullUrl of this resource's entry names, or nil.
	server *server

	contained map[string]*node // by id
	entries   map[address]*node
	ambiguous map[address]bool // several entries have the address
}

// A server is the base of a RESTful URL. An Index has one for each base, so that
// following a relative reference costs nothing for the length of that base.
type server struct{ base string }

// An address is one of the ways in which an entry can be referred to.
type address struct {
	// server is set for a RESTful URL, and path is then what follows its base.
	server        *server
	path, version string
	// byID is set if path is the type and the id of the resource, and not from a fullUrl.
	byID bool
}

// NewIndex indexes a resource and all the resources in it, in linear time.
func NewIndex(root schema.Value) *Index {
	x := &Index{
		root:    &node{resource: root},
		nodes:   make(map[schema.Value]*node),
		servers: make(map[string]*server),
	}
	x.add(x.root)
	return x
}

// add indexes the resource of n, and the resources in it.
func (x *Index) add(n *node) {
	resource := n.resource.Unwrap()
	if resource.IsZero() || x.nodes[resource] != nil {
		return
	}
	x.nodes[resource] = n

	for contained := range resource.Member("contained").Values() {
		child := &node{resource: contained, container: n}
		if n.contained == nil {
			n.contained = make(map[string]*node)
		}
		if id := idOf(contained); n.contained[id] == nil {
			n.contained[id] = child
		}
		x.add(child)
	}
	switch resource.TypeName() {
	case "Bundle":
		for entry := range resource.Member("entry").Values() {
			x.addEntry(n, entry.Child("resource"), entry.ChildText("fullUrl"))
			if outcome := entry.Child("response").Child("outcome"); !outcome.IsZero() {
				x.add(&node{resource: outcome, collection: n})
			}
		}
	case "Parameters":
		x.addParameters(n, resource.Member("parameter"), new(schema.Guard))
	}
}

func idOf(resource schema.Value) string { return resource.Unwrap().ChildText("id") }

// parameterFullURL is the extension that gives the resource of a parameter a fullUrl.
const parameterFullURL = "http://hl7.org/fhir/StructureDefinition/parameters-fullUrl"

func (x *Index) addParameters(collection *node, parameters schema.Member, guard *schema.Guard) {
	for parameter := range parameters.Values() {
		if !guard.Enter(parameter) {
			continue
		}
		fullURL := ""
		for extension := range parameter.Member("extension").Values() {
			if extension.ChildText("url") == parameterFullURL {
				fullURL = extension.ChildText("value")
			}
		}
		x.addEntry(collection, parameter.Child("resource"), fullURL)
		x.addParameters(collection, parameter.Member("part"), guard)
		guard.Leave(parameter)
	}
}

// addEntry indexes a resource that a collection holds, under each of its addresses.
func (x *Index) addEntry(collection *node, resource schema.Value, fullURL string) {
	element := resource.Unwrap()
	if element.IsZero() {
		return
	}
	parts := Split(fullURL)
	n := &node{resource: resource, collection: collection, server: x.addServer(parts.Base)}
	version := element.Child("meta").ChildText("versionId")

	switch {
	case n.server != nil && parts.URL == fullURL:
		collection.register(n, address{server: n.server, path: fullURL[len(parts.Base):]}, version)
	case fullURL != "":
		collection.register(n, address{path: fullURL}, version)
	}
	if id := idOf(element); id != "" {
		collection.register(n, address{path: element.TypeName() + "/" + id, byID: true}, version)
	}
	x.add(n)
}

// addServer returns the server with a base, or nil for "".
func (x *Index) addServer(base string) *server {
	if base != "" && x.servers[base] == nil {
		x.servers[base] = &server{base}
	}
	return x.servers[base]
}

// register gives an entry of the collection n an address, both without a version
// and with its own.
func (n *node) register(entry *node, a address, version string) {
	n.put(entry, a)
	if version != "" {
		a.version = version
		n.put(entry, a)
	}
}

// put gives an entry an address, unless an earlier entry has it.
func (n *node) put(entry *node, a address) {
	if n.entries == nil {
		n.entries, n.ambiguous = make(map[address]*node), make(map[address]bool)
	}
	if n.entries[a] == nil {
		n.entries[a] = entry
	} else {
		n.ambiguous[a] = true
	}
}
