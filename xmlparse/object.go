package xmlparse

import (
	"bytes"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// An object is an XML element whose attributes and children are being read as
// the members of a resource, a complex element or the companion of a primitive.
type object struct {
	parse.Object
	space string // its namespace
	// furthest is the field with the highest index among the children so far, and
	// previous that of the last child.
	furthest, previous *schema.Field
	// previousUnknown is the entry of the last child, if that was unknown.
	previousUnknown *schema.Entry
	// fromAttributes has the bits of the fields that attributes have filled.
	fromAttributes uint64
	// emptyContainers counts the children that should have held a resource. They
	// leave nothing in the struct, but count in paths.
	emptyContainers int
	// holdsResources is set in an element of unknown type, where a child that is
	// named like a resource is taken for one.
	holdsResources bool
}

// open starts the object v, which is the current element, and reads its attributes.
func (r *reader) open(o *object, v schema.Value) {
	r.Open(&o.Object, v, r.here())
	o.space = r.space()
	if r.TooDeep(o.Pos, 0) {
		return
	}
	attrs := r.tokens.Attrs()
	for i := 0; i < len(attrs) && !r.Stopped(); i++ {
		r.attribute(o, &attrs[i])
	}
}

// complex reads the current element into v.
func (r *reader) complex(v schema.Value) {
	var o object
	r.open(&o, v)
	r.children(&o)
	r.closeComplex(&o)
}

// closeComplex ends o. If it holds nothing, it is marked so that it is written back.
func (r *reader) closeComplex(o *object) {
	if (o.Seen == 0 || o.Suspect) && o.Value.IsEmpty() && !r.Stopped() {
		o.Suspect = true
		o.Value.EnsureAnnex().Shape |= schema.EmptyTag
	}
	r.Close(&o.Object)
}

// children reads the rest of the current element.
func (r *reader) children(o *object) {
	if !r.Thorough && r.tokens.DefaultSpace() == xmltoken.FHIRSpace {
		r.simpleChildren(o)
		return
	}
	for r.nextChild() {
		r.child(o)
	}
}

// nextChild moves to the next child of the current element, or to its end.
func (r *reader) nextChild() bool {
	for {
		switch r.next() {
		case xmltoken.Start:
			return true
		case xmltoken.End, xmltoken.Done:
			return false
		}
		if text := bytes.Trim(r.tokens.Text(), rules.Space); len(text) > 0 {
			r.ReportValue(DisallowedNodeType, r.here(),
				"expected only elements here, found text; a value belongs in the attribute value", string(text))
		}
	}
}

// child reads a child of o, whose Start is the current token. A field that comes
// in its turn needs none of the checks that irregular makes.
func (r *reader) child(o *object) {
	name := r.tokens.Name()
	f, t := r.field(o.Value.Type(), schema.View(name.Local))
	if t == nil || name.Space != xmltoken.FHIRSpace || r.Thorough || !o.advance(f) {
		r.irregular(o)
		return
	}
	m := o.Value.Field(f)
	step := m.Step(m.Len())
	r.Push(step.Name, step.Index)
	if t.Kind == schema.Primitive {
		r.primitive(o, step, r.Add(m, t))
	} else {
		r.complex(r.Add(m, t))
	}
	r.Pop()
}

// field returns the field of parent and the type that name spells exactly, if
// that is a plain element of an allowed type. Otherwise the type is nil.
func (r *reader) field(parent *schema.Type, name string) (*schema.Field, *schema.Type) {
	f := parent.Field(name)
	if f == nil {
		f, t := r.Variant(parent, name)
		if f == nil || !r.Model.Allows(f, t) {
			return nil, nil
		}
		return f, t
	}
	if !isPlainField(f) {
		return nil, nil
	}
	return f, f.Type
}

// advance records a child for the field f if that is its turn, and reports whether it is.
func (o *object) advance(f *schema.Field) bool {
	if f == o.previous {
		return f.List
	}
	if o.Has(f) || o.furthest != nil && f.Index <= o.furthest.Index {
		return false
	}
	o.Seen |= f.Bit
	o.furthest, o.previous, o.previousUnknown = f, f, nil
	return true
}

// isPlain reports whether there is nothing to say about text as a value of type t.
func (r *reader) isPlain(text []byte, t *schema.Type) bool {
	padded := len(text) == 0 || text[0] <= ' ' || text[len(text)-1] <= ' '
	return !padded && t.Accepts(r.Dialect, schema.View(text))
}
