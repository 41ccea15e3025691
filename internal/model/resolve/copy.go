package resolve

import (
	"hash/fnv"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// ResolveFromAny is [Index.Resolve] for a resource that may not be in the index.
// Such a resource has its own contained resources. Beyond those, it stands where
// the resource that it equals does. The result is the zero Value whenever it
// would depend on a guess at where the resource stands.
func (x *Index) ResolveFromAny(from schema.Value, reference string) schema.Value {
	resource := from.Unwrap()
	if resource.IsZero() || x.nodes[resource] != nil {
		return x.Resolve(from, reference)
	}

	id, isLocal := strings.CutPrefix(reference, "#")
	if isLocal && id != "" {
		for contained := range resource.Member("contained").Values() {
			if idOf(contained) == id {
				return contained
			}
		}
	}
	if originals := x.originalsOf(resource); len(originals) > 0 {
		return x.commonTarget(originals, reference)
	}

	switch {
	case reference == "#":
		return from
	case isLocal:
		return schema.Value{}
	case Split(reference).IsRelative() && len(x.servers) > 1:
		return schema.Value{} // nothing tells which server is meant
	}
	return x.find(x.root, reference).Target
}

// commonTarget returns the target that a reference has from each of the nodes, or
// the zero Value if they disagree.
func (x *Index) commonTarget(nodes []*node, reference string) schema.Value {
	target := x.find(nodes[0], reference).Target
	for _, n := range nodes[1:] {
		if x.find(n, reference).Target != target {
			return schema.Value{}
		}
	}
	return target
}

// maxCandidates bounds the comparisons for one reference, since input can hold
// thousands of resources that are alike.
const maxCandidates = 16

// originalsOf returns the nodes whose resources equal the given one, or none if
// too many resemble it.
func (x *Index) originalsOf(resource schema.Value) []*node {
	x.originalsOnce.Do(func() {
		x.originals = make(map[fingerprint][]*node)
		for indexed, n := range x.nodes {
			key := fingerprintOf(indexed)
			x.originals[key] = append(x.originals[key], n)
		}
	})
	candidates := x.originals[fingerprintOf(resource)]
	if len(candidates) > maxCandidates {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(n *node) bool { return !schema.Equal(n.resource.Unwrap(), resource) })
}

// A fingerprint is the same for equal resources, and seldom for others.
type fingerprint uint64

// fingerprintOf adds up the hashes of all texts, so that the order of overflow,
// which equality ignores, does not count.
func fingerprintOf(resource schema.Value) fingerprint {
	var sum fingerprint
	hash := fnv.New64a()
	schema.Walk(resource, func(_ schema.Path, v schema.Value) bool {
		hash.Reset()
		hash.Write([]byte(v.Text()))
		sum += fingerprint(hash.Sum64())
		return true
	})
	return sum
}
