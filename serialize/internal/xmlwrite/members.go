package xmlwrite

import (
	"fmt"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
	"github.com/fhirkeep/fhirkeep/serialize/internal/writing"
)

// attributes writes the members of v that are attributes.
func (w *writer) attributes(v schema.Value) {
	holder := v.Holder()
	for _, f := range holder.Type().Fields {
		if f.Attr && fieldIsAttribute(holder.Field(f)) {
			w.attribute(f.Name, holder.Field(f).At(0))
		}
	}
	for _, e := range holder.Overflow() {
		if entryIsAttribute(v, e) {
			w.attribute(e.Name, e.Values[0])
		}
	}
}

// fieldIsAttribute reports whether a typed field is written as an attribute. One
// that has extensions takes an element instead, which loses nothing.
func fieldIsAttribute(m schema.Member) bool {
	return m.Field.Attr && m.Len() == 1 && isPlain(m.At(0))
}

// entryIsAttribute reports whether overflow of v came as an attribute, or as the
// bare value of a complex element, and can be written as one.
func entryIsAttribute(v schema.Value, e *schema.Entry) bool {
	if e.Field != nil || e.List || len(e.Values) != 1 || e.Values[0].IsZero() || !isPlain(e.Values[0]) {
		return false
	}
	// The name must not be that of another attribute.
	if f := v.Type().Field(e.Name); f != nil && f.Attr {
		return false
	}
	if e.Name == "value" && v.Type().Kind == schema.Primitive {
		return false
	}
	came := e.Values[0].Shape()&schema.AsAttribute != 0 || e.Name == "value" && v.Shape()&schema.Bare != 0
	return came && e.Name != "xmlns" && xmltoken.IsName(e.Name)
}

// isPlain reports whether v is a primitive with a value and nothing else.
func isPlain(v schema.Value) bool { return v.HasValue() && !writesChildren(v, 0) }

// writesChildren reports whether v has a child that [writer.element] would not leave out.
func writesChildren(v schema.Value, depth int) bool {
	for m := range v.Members() {
		for child := range m.Values() {
			written := child.HasValue() || child.Type().Kind == schema.Resource || child.Shape()&schema.EmptyTag != 0
			refused := child.Type().Err != nil || depth > schema.MaxDepth
			if written || refused || writesChildren(child, depth+1) {
				return true
			}
		}
	}
	return false
}

// children writes the members of v that are elements. Overflow under the name of
// a field stands where that field does, and the rest comes last.
func (w *writer) children(v schema.Value) {
	holder := v.Holder()
	annex := holder.Annex()
	for _, f := range holder.Type().Fields {
		if e := annex.Find(f.Name); e != nil && e.Field == f {
			w.member(e.Member())
		}
		if holder.Has(f) && !fieldIsAttribute(holder.Field(f)) {
			w.member(holder.Field(f))
		}
	}
	for _, e := range annex.Overflow() {
		written := e.Field != nil && e.Field == holder.Type().Field(e.Name)
		if !written && !entryIsAttribute(v, e) {
			w.member(e.Member())
		}
	}
}

// JSON names a list once, and XML once for each item. So a long unknown name on a
// long list would make output of a size that is the product of the two. Names of
// more than longName bytes may be repeated for maxRepeated bytes in all.
const (
	longName    = 64
	maxRepeated = 8 << 20
)

// member writes an element for each value of m. A null has no data and no form in XML.
func (w *writer) member(m schema.Member) {
	for i := 0; i < m.Len() && !w.Failed(); i++ {
		v := m.At(i)
		if v.IsNull() {
			continue
		}
		name := tag{name: m.Name()}
		if m.Field != nil && m.Field.Choice {
			name.suffix = v.Suffix()
		}
		if length := len(name.name) + len(name.suffix); i > 0 && length > longName {
			w.repeated += length
		}
		switch t := v.Type(); {
		case t.Err != nil:
			w.Fail(v, t.Err.Error())
		case t.Nested && name.suffix != "":
			w.Fail(v, writing.NestedInChoice)
		case w.repeated > maxRepeated:
			w.Fail(v, fmt.Sprintf("XML would repeat names of over %d bytes for more than %d bytes", longName, maxRepeated))
		case (m.Field == nil || t.Dynamic) && !xmltoken.IsName(name.name+name.suffix):
			w.Fail(v, "the name is not one that XML allows")
		default:
			w.value(name, m, v)
		}
	}
}

// value writes v, which is one of the values of m.
func (w *writer) value(name tag, m schema.Member, v schema.Value) {
	unknown := m.Field == nil
	switch {
	case isNarrative(m, v):
		w.narrative(v)
	case unknown && w.isForeignMarkup(name.name, v):
		w.markup(v.Text())
	case v.Type().Kind != schema.Resource:
		w.element(name, v)
	case unknown && v.Shape()&schema.Unwrapped != 0 && name.name == v.TypeName():
		w.resource(v)
	default:
		w.open(name)
		w.resource(v)
		w.close(name)
	}
}
