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
	p := programOf(o.Value.Type())
	var tag xmltoken.Tag
	for !r.Stopped() {
		read := false
		switch r.tokens.Peek(&tag) {
		case xmltoken.Leaf:
			read = r.leaf(o, p, &tag)
		case xmltoken.Opener:
			read = r.opener(o, p, &tag)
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

// simpleField is [reader.field] for a simple tag in o, whose type has the program p.
func (r *reader) simpleField(o *object, p program, tag *xmltoken.Tag) (*schema.Field, *schema.Type) {
	name := r.tokens.TagName(tag)
	if f := p.find(name); f != nil {
		return f, f.Type
	}
	return r.field(o.Value.Type(), schema.View(name))
}

// leaf reads <name value="text"/> into o, if it is a valid primitive in its turn.
func (r *reader) leaf(o *object, p program, tag *xmltoken.Tag) (read bool) {
	f, t := r.simpleField(o, p, tag)
	text := r.tokens.TagValue(tag)
	if t == nil || t.Kind != schema.Primitive || !r.isPlain(text, t) || !o.advance(f) {
		return false
	}
	r.tokens.ReadLeaf(tag)
	r.AddToField(o.Value, f, t).SetPlainText(r.keep(text))
	r.Poll(r.here())
	return true
}

// opener reads all of an element that starts with <name> into o, if it is a complex
// element in its turn.
func (r *reader) opener(o *object, p program, tag *xmltoken.Tag) (read bool) {
	f, t := r.simpleField(o, p, tag)
	if t == nil || t.Kind == schema.Primitive || !o.advance(f) {
		return false
	}
	r.tokens.ReadOpener(tag)
	index := schema.NoIndex
	if f.List {
		index = o.Value.Field(f).Len()
	}
	r.Push(f.Name, index)

	child := object{space: xmltoken.FHIRSpace}
	r.Open(&child.Object, r.AddToField(o.Value, f, t), r.here())
	if !r.TooDeep(child.Pos, 0) {
		r.simpleChildren(&child)
	}
	r.closeComplex(&child)
	r.Pop()
	return true
}
