package xmlparse

import (
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// This file is the fast route, for the simple tags that make up most of all data.
// It only looks at a tag until it is sure that there is nothing to say about it, so
// whatever it declines is read by [reader.child] from the start. Thorough reads do
// not take it, and a fuzz test holds the two to the same results.

// simpleChildren is [reader.children] where FHIR's is the default namespace.
func (r *reader) simpleChildren(o *object) {
	var tag xmltoken.Tag
	for !r.Stopped() {
		read := false
		switch r.tokens.Peek(&tag) {
		case xmltoken.Leaf:
			read = r.leaf(o, &tag)
		case xmltoken.Opener:
			read = r.opener(o, &tag)
		case xmltoken.Closer:
			r.tokens.ReadCloser(&tag)
			return
		case xmltoken.NotSimple:
		}
		if read {
			continue
		}
		if !r.nextChild() {
			return
		}
		r.child(o)
	}
}

// leaf reads <name value="text"/> into o, if it is a valid primitive in its turn.
func (r *reader) leaf(o *object, tag *xmltoken.Tag) (read bool) {
	f, t := r.field(o.Value.Type(), schema.View(tag.Name))
	if t == nil || t.Kind != schema.Primitive || !r.isPlain(tag.Value, t) || !o.advance(f) {
		return false
	}
	r.tokens.ReadLeaf(tag)
	r.Add(o.Value.Field(f), t).SetPlainText(r.keep(tag.Value))
	r.Poll(r.here())
	return true
}

// opener reads all of an element that starts with <name> into o, if it is a complex
// element in its turn.
func (r *reader) opener(o *object, tag *xmltoken.Tag) (read bool) {
	f, t := r.field(o.Value.Type(), schema.View(tag.Name))
	if t == nil || t.Kind == schema.Primitive || !o.advance(f) {
		return false
	}
	r.tokens.ReadOpener(tag)
	m := o.Value.Field(f)
	step := m.Step(m.Len())
	r.Push(step.Name, step.Index)

	child := object{space: xmltoken.FHIRSpace}
	r.Open(&child.Object, r.Add(m, t), r.here())
	if !r.TooDeep(child.Pos, 0) {
		r.simpleChildren(&child)
	}
	r.closeComplex(&child)
	r.Pop()
	return true
}
