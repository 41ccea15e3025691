package xmlparse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// rootResource reads the root as a resource, with its children streamed if there
// is a stream. want is the type that the caller asked for, or nil.
func (r *reader) rootResource(want *schema.Type, s *stream) schema.Value {
	named := want
	if want != nil && want.Kind != schema.Resource {
		named = nil
	}
	v, respelled := r.newResource(named)
	r.Push(schema.RootName(v.Type(), v.TypeName()), schema.NoIndex)
	defer r.Pop()

	var o object
	r.openResource(&o, v, respelled)
	r.ReportUnexpected(v, want, o.Pos)
	if s != nil {
		s.children(&o)
	} else {
		r.children(&o)
	}
	r.closeResource(&o)
	return v
}

// resource reads the current element as a resource within another.
func (r *reader) resource() schema.Value {
	v, respelled := r.newResource(nil)
	var o object
	r.openResource(&o, v, respelled)
	r.children(&o)
	r.closeResource(&o)
	return v
}

// newResource returns an empty resource of the type that the current element names.
func (r *reader) newResource(want *schema.Type) (v schema.Value, respelled bool) {
	t, respelled := r.ResourceType(r.localName(), want)
	if v = schema.New(t); t.Dynamic {
		v.SetTypeName(strings.Clone(r.localName()))
	}
	return v, respelled
}

// openResource reports a wrong namespace even if it is the parent's, so that each
// resource's own issues are complete.
func (r *reader) openResource(o *object, v schema.Value, respelled bool) {
	r.EnterResource(v, r.here())
	r.checkNamespace(xmltoken.FHIRSpace)
	r.open(o, v)
	o.Suspect = o.Suspect || v.Type().Dynamic
	if respelled {
		r.Respell(&o.Object, "", strings.Clone(r.localName()), v.TypeName())
	}
}

func (r *reader) closeResource(o *object) {
	r.Close(&o.Object)
	r.EndResource(o.Value)
}

// container reads an element such as contained, which holds one resource.
func (r *reader) container(o *object, s *slot) {
	at, attrs := r.here(), r.tokens.Attrs()
	for i := range attrs {
		if attr := &attrs[i]; !r.skipsSchemaHint(attr) {
			r.ReportValue(NoAttributesAllowedOnResourceContainer, parse.Pos(attr.Offset),
				"expected no attribute on an element that holds a resource; it is lost", string(attr.Value))
		}
	}
	if !r.nextChild() {
		o.emptyContainers++
		if o.Suspect = true; !r.Stopped() {
			r.Report(EmptyResourceContainer, at, "expected a resource in this element")
		}
		return
	}
	s.member.Append(r.resource())
	if s.Field.List { // contained resources have a rule of their own
		r.Mark(&o.Object, s.Name, s.index, at)
	}
	for r.nextChild() {
		r.Report(MultipleElementsInResourceContainer, r.here(),
			"expected one resource in this element; what follows the first is lost")
		r.markup()
	}
}

// dynamicElement reads a complex element of unknown type. If its name is unknown
// too, and all that it holds is a resource, it was a container.
func (r *reader) dynamicElement(s *slot) {
	v := s.add(parse.DynamicElement)
	o := object{holdsResources: true}
	r.open(&o, v)
	r.children(&o)
	if held := v.Overflow(); s.Field == nil && o.Seen == 0 && len(held) == 1 && !held[0].List {
		if first := held[0].Values[0]; first.Shape()&schema.Unwrapped != 0 {
			first.Annex().Shape &^= schema.Unwrapped
			r.Abandon(&o.Object)
			s.member.RemoveLast()
			s.member.Append(first)
			return
		}
	}
	r.closeComplex(&o)
}

// holdsResource reports whether the current child of o is a resource, though
// nothing says that o is a container.
func (r *reader) holdsResource(o *object) bool {
	return o.holdsResources && r.Model.Resource(r.localName()) != nil && !r.hasValue()
}

// unwrappedResource keeps the current child of o under the name of its type.
// Its path is that of o, which is most likely its container.
func (r *reader) unwrappedResource(o *object) {
	m := makeRoom(o.Value, &parse.Target{Name: strings.Clone(r.localName())})
	o.previous, o.previousUnknown = nil, m.Entry
	r.Mark(&o.Object, m.Name(), schema.NoIndex, r.here())
	v := r.resource()
	v.EnsureAnnex().Shape |= schema.Unwrapped
	m.Append(v)
}
