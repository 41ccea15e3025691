package engine

import (
	"iter"
	"maps"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// References resolves references among the resources inside one root resource,
// for [Env.Resolve]. It indexes the root when it is first asked, and does not
// follow later changes. It is safe for concurrent use.
type References struct {
	// Root must be set before the first use.
	Root schema.Value

	once   sync.Once
	index  *resolve.Index
	owners map[schema.Value]schema.Value // the resource around each reference
}

// Resolve returns the target of a reference, or the zero Value. from is the
// element that holds it. If that is zero or not in the root, the reference is
// read as if it stood in the resource fallback.
func (r *References) Resolve(reference string, from, fallback schema.Value) schema.Value {
	owner := r.owner(from, fallback)
	return r.index.Resolve(owner, reference)
}

// Absolute is [resolve.Index.Absolute], with the arguments of Resolve.
func (r *References) Absolute(reference string, from, fallback schema.Value) string {
	owner := r.owner(from, fallback)
	return r.index.Absolute(owner, reference)
}

func (r *References) owner(element, fallback schema.Value) schema.Value {
	r.once.Do(r.build)
	if owner, ok := r.owners[element]; ok {
		return owner
	}
	return fallback
}

// Held yields all that the root holds, in the sense of Holds.
func (r *References) Held() iter.Seq[schema.Value] {
	r.once.Do(r.build)
	return maps.Keys(r.owners)
}

// Holds reports whether a resource, or the element of a reference, is in the root.
func (r *References) Holds(v schema.Value) bool {
	r.once.Do(r.build)
	_, ok := r.owners[v]
	return ok
}

func (r *References) build() {
	r.index, r.owners = resolve.NewIndex(r.Root), make(map[schema.Value]schema.Value)
	if !r.Root.IsZero() {
		r.note(r.Root, r.Root, 0)
	}
}

// note records the owner of all within v that may be read as a reference. It
// reports false if the nesting has no end.
func (r *References) note(v, owner schema.Value, depth int) bool {
	// Besides a Reference and its literal, any text that may be a relative reference
	// can be resolved. An absolute one needs no owner.
	switch text := v.Text(); {
	case depth > schema.MaxDepth:
		return false
	case v.Type().Kind == schema.Resource:
		if _, seen := r.owners[v]; seen {
			return true
		}
		owner = v
		r.owners[v] = v
	case v.Type().Name == "Reference":
		r.owners[v] = owner
		if literal := v.Child("reference"); !literal.IsZero() {
			r.owners[literal] = owner
		}
	case v.Type().Dynamic, strings.ContainsAny(text, "#/") && !resolve.IsAbsolute(text):
		r.owners[v] = owner
	}
	for m := range v.Members() {
		for child := range m.Values() {
			if !r.note(child, owner, depth+1) {
				return false
			}
		}
	}
	return true
}
