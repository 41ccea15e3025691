package xmlparse

import (
	"bytes"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// attribute reads attr as a member of o.
func (r *reader) attribute(o *object, attr *xmltoken.Attr) {
	f := o.Value.Type().Field(schema.View(attr.Local))
	switch {
	case f != nil && f.Attr && !o.Has(f) && !r.Thorough && attr.Prefix == nil && r.isPlain(attr.Value, f.Type):
		o.Seen |= f.Bit
		r.Add(o.Value.Field(f), f.Type).SetPlainText(r.keep(attr.Value))
	case !r.skipsSchemaHint(attr):
		r.irregularAttribute(o, attr)
	}
}

// irregularAttribute reads any attribute: one that is unknown, invalid or misspelled,
// or that should have been an element.
func (r *reader) irregularAttribute(o *object, attr *xmltoken.Attr) {
	at := parse.Pos(attr.Offset)
	s := r.openSlot(o, schema.View(attr.Local), at)
	defer r.closeSlot(o, &s)
	if f := s.Field; f != nil && !f.Attr {
		o.fromAttributes |= f.Bit
		r.Report(AttributeShouldHaveBeenAnElement, at, "expected "+s.Name+s.Suffix+" as an element, found an attribute")
	}
	text := r.text(attr)
	if s.IsResource() || s.Type != nil && s.Type.Kind != schema.Primitive {
		r.SetBare(r.add(&s, r.Model.Dynamic), text, rules.Untyped, at)
		return
	}
	v := r.add(&s, parse.DynamicPrimitive)
	if s.Field == nil {
		v.EnsureAnnex().Shape |= schema.AsAttribute
	}
	r.setText(o, s.step(), v, text, at)
}

// skipsSchemaHint reports whether attr is meant for a schema validator and is no
// data: any xsi attribute of the root, and a schema's location anywhere, since
// whole documents get pasted into Bundles.
func (r *reader) skipsSchemaHint(attr *xmltoken.Attr) bool {
	if attr.Space != xmltoken.XSISpace {
		return false
	}
	if name := schema.View(attr.Local); r.tokens.Depth() > 1 && name != "schemaLocation" && name != "noNamespaceSchemaLocation" {
		return false
	}
	if r.DisallowXsi {
		r.Report(SchemaLocationDisallowed, parse.Pos(attr.Offset), "expected no xsi attribute, such as xsi:schemaLocation")
	}
	return true
}

// text returns the value of attr, which is the current element's, without padding.
func (r *reader) text(attr *xmltoken.Attr) string {
	at := parse.Pos(attr.Offset)
	if attr.Prefix != nil {
		r.ReportValue(IncorrectAttributeNamespace, at, "expected an attribute without a prefix", attr.Space)
	}
	text := bytes.Trim(attr.Value, rules.Space)
	if len(text) < len(attr.Value) {
		r.ReportValue(StringShouldNotHaveLeadingOrTrailingWhitespace, at,
			"expected no white space at the start or end of a value; it is trimmed", string(attr.Value))
	}
	return r.keep(text)
}

// hasValue reports whether the current element has the attribute value.
func (r *reader) hasValue() bool {
	attrs := r.tokens.Attrs()
	for i := range attrs {
		if string(attrs[i].Local) == "value" {
			return true
		}
	}
	return false
}
