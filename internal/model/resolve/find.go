package resolve

import (
	"cmp"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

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
	return x.find(cmp.Or(x.nodeOf(from), x.root), reference)
}

func (x *Index) nodeOf(resource schema.Value) *node { return x.nodes[resource.Unwrap()] }

func (x *Index) find(from *node, reference string) Match {
	if id, ok := strings.CutPrefix(reference, "#"); ok {
		return Match{Contained: true}.with(from.local(id))
	}

	// The entries of from itself come first, then those of each collection around it.
	r := Split(reference)
	a := x.addressOf(r)
	target, match := from.entry(a)
	for n := from; target == nil && n != nil; n = cmp.Or(n.container, n.collection) {
		if n.collection != nil {
			target, match = n.collection.entry(a.seenFrom(n.server))
		}
	}
	if target != nil && r.Fragment != "" {
		target = target.contained[r.Fragment]
	}
	return match.with(target)
}

// addressOf returns the address that a reference names, as seen from no server.
func (x *Index) addressOf(r Reference) address {
	if s := x.servers[r.Base]; s != nil {
		return address{server: s, path: r.URL[len(r.Base):], version: r.Version}
	}
	return address{path: r.URL, version: r.Version, byID: r.IsRelative()}
}

// seenFrom returns what an address means on a server, which may be nil.
func (a address) seenFrom(s *server) address {
	if a.byID && s != nil {
		a.server, a.byID = s, false
	}
	return a
}

// entry returns the entry of n that has an address, or nil.
func (n *node) entry(a address) (*node, Match) {
	return n.entries[a], Match{Ambiguous: n.ambiguous[a], Guessed: a.byID}
}

// local returns the target of the reference "#id" within n, or nil.
func (n *node) local(id string) *node {
	if id == "" {
		return cmp.Or(n.container, n)
	}
	for ; n != nil; n = n.container {
		if target := n.contained[id]; target != nil {
			return target
		}
	}
	return nil
}

// with completes a match, or returns the zero Match if there is no target.
func (m Match) with(target *node) Match {
	if target == nil {
		return Match{}
	}
	m.Target = target.resource
	return m
}

// Base returns the address of the server on which a relative reference within the
// resource from is to be found, with its closing slash. It returns "" if the
// entry's fullUrl names no server, and for any other kind of reference.
func (x *Index) Base(from schema.Value, reference string) string {
	n := x.nodeOf(from)
	for n != nil && n.container != nil {
		n = n.container
	}
	if n == nil || n.server == nil || !Split(reference).IsRelative() {
		return ""
	}
	return n.server.base
}

// Absolute returns a reference with its [Index.Base] before it. That takes time
// for the length of the base, which the input decides.
func (x *Index) Absolute(from schema.Value, reference string) string {
	return x.Base(from, reference) + reference
}

// Container returns the resource that contains the given one, or else that itself.
func (x *Index) Container(resource schema.Value) schema.Value {
	if n := x.nodeOf(resource); n != nil && n.container != nil {
		return n.container.resource
	}
	return resource
}
