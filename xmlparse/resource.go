package xmlparse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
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
	t, respelled := r.ResourceType(r.localName(), named)
	if t.Dynamic && r.refuseRoot() {
		return schema.Value{}
	}
	v := r.newResource(t)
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

// version3Space is the namespace of CDA and of the messages of HL7 version 3.
const version3Space = "urn:hl7-org:v3"

func (r *reader) isCDA() bool {
	return r.localName() == "ClinicalDocument" && r.space() != xmltoken.FHIRSpace
}

// refuseRoot stops the read, and returns true, if the root, which names no known
// resource, is not to be read as an unknown one.
func (r *reader) refuseRoot() bool {
	switch {
	case r.isCDA():
		r.Stop(codes.NotFHIR, r.here(), "the input is a CDA document; expected a FHIR resource")
	case r.space() == version3Space:
		r.Stop(codes.NotFHIR, r.here(), "the input is HL7 version 3, such as a part of a CDA document; expected a FHIR resource")
	case r.RefuseNonFHIR:
		r.RefuseRoot(r.here())
	}
	return r.Stopped()
}

// resource reads the current element as a resource within another.
func (r *reader) resource() schema.Value {
	t, respelled := r.ResourceType(r.localName(), nil)
	v := r.newResource(t)
	var o object
	r.openResource(&o, v, respelled)
	r.children(&o)
	r.closeResource(&o)
	return v
}

// newResource returns an empty resource of type t, which the current element names.
func (r *reader) newResource(t *schema.Type) schema.Value {
	v := r.NewResource(t)
	if t.Dynamic {
		v.SetTypeName(r.Keep(r.localName()))
	}
	return v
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
		o.Suspect = true
		if !r.Stopped() {
			r.Report(EmptyResourceContainer, at, "expected a resource in this element")
		}
		return
	}
	r.Append(s.member, r.resource())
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
	v := r.add(s, parse.DynamicElement)
	o := object{holdsResources: true}
	r.open(&o, v)
	r.children(&o)
	resource := soleResource(&o)
	if s.Field != nil || resource.IsZero() {
		r.closeComplex(&o)
		return
	}
	// The resource takes the place of the element around it.
	resource.Annex().Shape &^= schema.Unwrapped
	r.Abandon(&o.Object)
	s.member.RemoveLast()
	r.Append(s.member, resource)
}

// soleResource returns the resource that is all that o holds, or the zero Value.
func soleResource(o *object) schema.Value {
	held := o.Value.Overflow()
	if o.Seen != 0 || len(held) != 1 || held[0].List || held[0].Values[0].Shape()&schema.Unwrapped == 0 {
		return schema.Value{}
	}
	return held[0].Values[0]
}

// holdsResource reports whether the current child of o is a resource, though
// nothing says that o is a container.
func (r *reader) holdsResource(o *object) bool {
	return o.holdsResources && r.Model.Resource(r.localName()) != nil && !r.hasValue()
}

// unwrappedResource keeps the current child of o under the name of its type.
// Its path is that of o, which is most likely its container.
func (r *reader) unwrappedResource(o *object) {
	r.Charge(schema.EntryCost)
	m := r.makeRoom(o.Value, &parse.Target{Name: strings.Clone(r.localName())})
	o.previous, o.previousUnknown = nil, m.Entry
	r.Mark(&o.Object, m.Name(), schema.NoIndex, r.here())
	v := r.resource()
	v.EnsureAnnex().Shape |= schema.Unwrapped
	r.ChargeAnnex(v)
	r.Append(m, v)
}
