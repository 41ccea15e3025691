package phases

import (
	"iter"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// lookups are the indexes of the root of a validation. Each is made when it is first needed.
type lookups struct {
	resources  *resolve.Index
	references *engine.References
	forms      inputForms
	catalogs   map[schema.Value]*terminology.Catalog // by the resource that holds their definitions
	replies    terminology.Replies
	holders    map[schema.Value]holder
	// crossVersion has the cross-version extensions that have been paid for.
	crossVersion map[string]*plan.Definition
	anchors      map[string]bool
	selected     map[selector]map[schema.Value]bool
}

// resources returns the index of the root's contained resources and entries.
func (v *validation) resources() *resolve.Index {
	if v.lookups.resources == nil {
		v.lookups.resources = resolve.NewIndex(v.root)
	}
	return v.lookups.resources
}

// definition looks up a canonical that comes from the data.
func (v *validation) definition(canonical string) *plan.Definition {
	v.charge(stepsPerLookup + len(canonical)/4)
	if d := v.lookups.crossVersion[canonical]; d != nil {
		return d
	}
	d := v.compiler.Definition(canonical)
	// A cross-version extension is made on demand, and the data can name thousands. Each is
	// paid for once and then held, so that neither time nor memory depends on the cache.
	if d.MadeElements > 0 {
		v.charge(stepsPerMadeElement * d.MadeElements)
		if v.lookups.crossVersion == nil {
			v.lookups.crossVersion = make(map[string]*plan.Definition)
		}
		v.lookups.crossVersion[canonical] = d
	}
	return d
}

// find resolves a reference that stands in the resource from.
func (v *validation) find(from schema.Value, reference string) resolve.Match {
	if reference != "#" && v.standsAlone {
		return resolve.Match{}
	}
	v.chargeText(reference)
	return v.resources().Find(from, reference)
}

func holdsResources(v schema.Value) bool {
	name := v.Type().Name
	return name == "Bundle" || name == "Parameters" || v.Member("contained").Len() > 0
}

// resolve returns the target of the reference that the element from holds. That
// element may lie in another resource than the current one.
func (w *walk) resolve(reference string, from schema.Value) schema.Value {
	if w.lookups.references == nil {
		w.lookups.references = &engine.References{Root: w.root}
	}
	w.chargeText(reference)
	return w.lookups.references.Resolve(reference, from, w.scope().resource)
}

// walkAll calls visit with v and all elements in it, parents first.
func walkAll(v schema.Value, visit func(schema.Value)) {
	visit(v)
	for m := range v.Members() {
		for child := range m.Values() {
			walkAll(child, visit)
		}
	}
}

// indexed yields the values of m that are not null, with their indexes.
func indexed(m schema.Member) iter.Seq2[int, schema.Value] {
	return func(yield func(int, schema.Value) bool) {
		for i := range m.Len() {
			if v := m.At(i); !v.IsNull() && !yield(i, v) {
				return
			}
		}
	}
}
