package xmlparse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// A primitive is one that is being read.
type primitive struct {
	v     schema.Value
	at    parse.Pos
	space string

	text    string
	hasText bool
	// companion is opened by the first member that is not the value.
	companion object
}

// primitive reads the current element into v, which stands at a step from o.
func (r *reader) primitive(o *object, step schema.Step, v schema.Value) {
	p := primitive{v: v, at: r.here(), space: r.space()}
	r.primitiveContent(&p)
	if !p.companion.Value.IsZero() {
		r.Close(&p.companion.Object)
	}
	if p.hasText {
		r.setText(o, step, v, p.text, p.at)
		return
	}
	if !v.HasChildren() {
		v.EnsureAnnex().Shape |= schema.EmptyTag
		r.ChargeAnnex(v)
	}
	r.Mark(&o.Object, step.Name, markIndex(step.Index), p.at)
	r.Annotate(v, p.at)
}

// primitiveContent reads the attributes and children of the current element, which
// is that of p itself, or an element named value that stands for its attribute.
func (r *reader) primitiveContent(p *primitive) {
	attrs := r.tokens.Attrs()
	own := valueAttribute(attrs)
	if own >= 0 && string(attrs[own].Local) != "value" {
		o := &r.companion(p).Object
		r.Mark(o, "value", schema.NoIndex, parse.Pos(attrs[own].Offset))
		r.Respell(o, "value", string(attrs[own].Local), "value")
	}
	for i := 0; i < len(attrs) && !r.Stopped(); i++ {
		if i == own {
			p.text, p.hasText = r.text(&attrs[i]), true
		} else if !r.skipsSchemaHint(&attrs[i]) {
			r.attribute(r.companion(p), &attrs[i])
		}
	}

	for r.nextChild() {
		if p.hasText || r.localName() != "value" {
			r.child(r.companion(p))
			continue
		}
		r.checkNamespace(p.space)
		r.Report(ElementShouldHaveBeenAnAttribute, r.here(), "expected value as an attribute, found an element")
		if !r.TooDeep(r.here(), 0) {
			r.Nest()
			r.primitiveContent(p)
			r.Unnest()
		}
	}
}

// valueAttribute returns the index of the attribute that has a primitive's value, or
// -1. Of several, it prefers one that is spelled right, and then one without a prefix.
func valueAttribute(attrs []xmltoken.Attr) int {
	own, respelled := -1, -1
	for i := range attrs {
		switch name := schema.View(attrs[i].Local); {
		case name == "value":
			if own < 0 || attrs[i].Prefix == nil {
				own = i
			}
		case strings.EqualFold(name, "value"):
			respelled = i
		}
	}
	if own < 0 {
		return respelled
	}
	return own
}

// companionCost is the memory of a companion.
const companionCost = 64

// companion returns the companion of p, which it opens if need be.
func (r *reader) companion(p *primitive) *object {
	if p.companion.Value.IsZero() {
		r.Charge(companionCost)
		r.Open(&p.companion.Object, p.v.EnsureHolder(), p.at)
		p.companion.space = p.space
		r.TooDeep(p.at, 0)
	}
	return &p.companion
}

// setText gives v, the current element, its text.
func (r *reader) setText(o *object, step schema.Step, v schema.Value, text string, at parse.Pos) {
	r.SetPrimitive(&o.Object, step.Name, markIndex(step.Index), v, text, rules.Untyped, at)
}
