package fhir

import (
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Resolver follows references within one resource: to contained resources,
// and among the entries of a Bundle or the resources of a Parameters. It fetches
// nothing, is safe for concurrent use, and does not follow later changes to the
// resource.
type Resolver struct {
	index *resolve.Index
}

// NewResolver indexes root and the resources in it.
func NewResolver(root Resource) *Resolver {
	return &Resolver{resolve.NewIndex(schema.ValueOf(root))}
}

// Resolve returns the resource that a reference points to, or nil. from is the
// resource in which the reference stands; nil means the root.
//
// "#id" is a contained resource, and "#" the container. An absolute reference
// must be an entry's fullUrl. A relative one such as "Patient/1" is looked for
// on the server that the fullUrl of its own entry names, or if that names none,
// by type and id. A version after "/_history/" must be the target's
// meta.versionId. Of several matches, the first counts. An id may break FHIR's
// rule for ids.
//
// from may be a copy of a resource in the root. For a changed copy, or any other
// resource, nothing tells which server it is on. A relative reference then gives
// nil if the entries come from several servers.
func (r *Resolver) Resolve(from Resource, reference string) Resource {
	if r.index == nil {
		return nil // The zero Resolver has no root.
	}
	target, _ := r.index.ResolveFromAny(schema.ValueOf(from), reference).Interface().(Resource)
	return target
}
