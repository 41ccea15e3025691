package xmlwrite

import (
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// attributes writes the members of v that are attributes.
func (w *writer) attributes(v schema.Value) *Error {
	holder := v.Holder()
	for _, f := range holder.Type().Fields {
		if !f.Attr {
			continue
		}
		if m := holder.Field(f); fieldIsAttribute(m) {
			if err := w.attribute(f.Name, m.At(0).Text()); err != nil {
				return err.within(m.Step(0))
			}
		}
	}
	for _, e := range holder.Overflow() {
		if entryIsAttribute(v, e) {
			if err := w.attribute(e.Name, e.Values[0].Text()); err != nil {
				return err.within(e.Member().Step(0))
			}
		}
	}
	return nil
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
	if f := v.Type().Field(e.Name); f != nil && f.Attr {
		return false
	}
	if e.Name == "value" && v.Type().Kind == schema.Primitive {
		return false
	}
	came := e.Values[0].Shape()&schema.AsAttribute != 0 || e.Name == "value" && v.Shape()&schema.Bare != 0
	return came && e.Name != "xmlns" && xmltoken.IsName(e.Name)
}

func isPlain(v schema.Value) bool { return v.HasValue() && !writesChildren(v, 0) }

// writesChildren reports whether v has a child that [writer.element] would not leave out.
func writesChildren(v schema.Value, depth int) bool {
	for m := range v.Members() {
		for child := range m.Values() {
			if t := child.Type(); child.HasValue() || t.Kind == schema.Resource || t.Err != nil || child.Shape()&schema.EmptyTag != 0 ||
				depth > schema.MaxDepth || writesChildren(child, depth+1) {
				return true
			}
		}
	}
	return false
}

// children writes the members of v that are elements. Overflow under the name of
// a field stands where that field does, and the rest comes last.
func (w *writer) children(v schema.Value) *Error {
	holder := v.Holder()
	annex := holder.Annex()
	for _, f := range holder.Type().Fields {
		if holder.Has(f) && !fieldIsAttribute(holder.Field(f)) {
			if err := w.member(holder.Field(f)); err != nil {
				return err
			}
		}
		if annex == nil {
			continue
		}
		if e := annex.Find(f.Name); e != nil && e.Field == f {
			if err := w.member(e.Member()); err != nil {
				return err
			}
		}
	}
	for _, e := range annex.Overflow() {
		if written := e.Field != nil && e.Field == holder.Type().Field(e.Name); written || entryIsAttribute(v, e) {
			continue
		}
		if err := w.member(e.Member()); err != nil {
			return err
		}
	}
	return nil
}

// member writes an element for each value of m. A null has no data and no form in XML.
func (w *writer) member(m schema.Member) *Error {
	for i := range m.Len() {
		if v := m.At(i); !v.IsNull() {
			if err := w.value(m, v); err != nil {
				return err.within(m.Step(i))
			}
		}
	}
	return nil
}

func (w *writer) value(m schema.Member, v schema.Value) *Error {
	t, name := v.Type(), tag{name: m.Name()}
	if t.Err != nil {
		return &Error{Reason: t.Err.Error()}
	}
	if m.Field != nil && m.Field.Choice {
		name.suffix = v.Suffix()
	}
	if (m.Field == nil || t.Dynamic) && !xmltoken.IsName(name.name+name.suffix) {
		return &Error{Reason: "the name is not one that XML allows"}
	}
	switch {
	case isNarrative(m, v):
		return w.narrative(v)
	case m.Field == nil && w.foreignMarkup(name.name, v):
		return nil
	case t.Kind != schema.Resource:
		return w.element(name, v)
	case v.Shape()&schema.Unwrapped != 0 && m.Field == nil && name.name == v.TypeName():
		return w.resource(v)
	}
	w.open(name)
	if err := w.resource(v); err != nil {
		return err
	}
	w.close(name)
	return nil
}
