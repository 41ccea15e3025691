package fhirpath

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// resolve looks in the resource that the reference came from, and then asks the
// caller's resolver, once for each reference.
func (r *run) resolve(reference string, from schema.Value) (schema.Value, error) {
	root := r.rootOf(from)
	if target := root.Resolve(reference, from, r.Resource); !target.IsZero() || strings.HasPrefix(reference, "#") {
		return target, nil
	}
	if root == r.references && r.fetch == nil {
		return schema.Value{}, nil // There is nowhere else to look.
	}
	reference = root.Absolute(reference, from, r.Resource)
	r.Reserve(len(reference))
	// A reference from a resource outside may lead back into the input.
	if root != r.references {
		if target := r.references.Resolve(reference, schema.Value{}, r.Resource); !target.IsZero() {
			return target, nil
		}
	}
	if target, ok := r.fetched[reference]; ok || r.fetch == nil {
		return target, nil
	}
	resource, err := r.fetch(r.Context, reference)
	target := schema.ValueOf(resource)
	if r.fetched == nil {
		r.fetched = make(map[string]schema.Value)
	}
	r.fetched[reference] = target
	r.outside.pending = append(r.outside.pending, target)
	return target, err
}

// placeholder returns a resource with the type and the id that a reference names, or the
// zero Value. from is the element that holds the reference, and may be zero.
func (r *run) placeholder(model *schema.Model, reference string, from schema.Value) schema.Value {
	url, _, _ := strings.Cut(reference, "|") // A canonical may end in a version.
	path, _, isSearch := strings.Cut(url, "?")
	named := resolve.Split(path)
	if isSearch && named.Type == "" {
		named.Type = path[strings.LastIndexByte(path, '/')+1:]
	}
	t := model.Resource(named.Type)
	if t == nil || named.Fragment != "" { // The type in "Patient/1#a" is that of the container.
		named.ID = ""
		t = model.Resource(strings.TrimPrefix(from.ChildText("type"), "http://hl7.org/fhir/StructureDefinition/"))
	}
	if t == nil {
		return schema.Value{}
	}
	const bytesPerField = 32
	r.Reserve(bytesPerField * len(t.Fields))
	resource := schema.New(t)
	if id := t.Field("id"); named.ID != "" {
		resource.Field(id).Add(id.Type).SetPlainText(named.ID)
	}
	return resource
}

// outside is the resources that an evaluation has beside its root: those in
// variables, and those that were fetched.
type outside struct {
	pending []schema.Value                      // not indexed yet
	roots   map[schema.Value]*engine.References // for each element that may be a reference
}

// rootOf returns the outermost resource around an element. For an element that is
// in no known resource, and for none at all, that is the root of the input.
func (r *run) rootOf(element schema.Value) *engine.References {
	if r.references == nil {
		r.references = &engine.References{Root: r.Resource}
	}
	if element.IsZero() || r.references.Holds(element) {
		return r.references
	}
	o := &r.outside
	// The resources outside are indexed only once a reference from one of them is resolved.
	if o.roots == nil {
		o.roots = make(map[schema.Value]*engine.References)
		for _, items := range r.Variables {
			for i := range items {
				o.pending = append(o.pending, items[i].Element())
			}
		}
	}
	for _, resource := range o.pending {
		o.add(resource)
	}
	o.pending = nil
	if root := o.roots[element]; root != nil {
		return root
	}
	return r.references
}

// add indexes a resource. Of two that hold each other, the outer one counts.
func (o *outside) add(resource schema.Value) {
	if resource.IsZero() || resource.Type().Kind != schema.Resource || o.roots[resource] != nil {
		return
	}
	root := &engine.References{Root: resource}
	for element := range root.Held() {
		o.roots[element] = root
	}
}
