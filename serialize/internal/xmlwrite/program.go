package xmlwrite

import (
	"math/bits"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/writing"
)

// A program writes the members of one type. It visits only the fields that are
// filled, and hands any that is not regular to [writer.member].
type program struct {
	// probes and steps have an item for each field.
	probes []schema.Probe
	steps  []step
	// attributes has the Bit of each field that is an attribute.
	attributes uint64
	// usable is false for a type with too many fields.
	usable bool
}

// A step writes one field.
type step struct {
	op    writing.Op
	field *schema.Field
	slot  schema.Slot
	// leafStart is what precedes the text of a plain primitive: <name value="
	leafStart string
}

func programOf(t *schema.Type) *program { return schema.Program(t, schema.WriteXML, compile) }

func compile(t *schema.Type) *program {
	p := &program{probes: t.Probes(), usable: len(t.Fields) <= writing.MaxSteps}
	for _, f := range t.Fields {
		s := step{op: writing.OpOf(f), field: f, slot: f.Slot(), leafStart: "<" + f.Name + ` value="`}
		if f.Type != nil && f.Type.Rule == rules.XHTML {
			s.op = writing.Other
		}
		if f.Attr {
			p.attributes |= f.Bit
		}
		p.steps = append(p.steps, s)
	}
	return p
}

// run writes the attributes and children of v, which is not a primitive and has no overflow.
func (w *writer) run(v schema.Value, p *program) {
	filled := v.Filled(p.probes)
	for attributes := filled & p.attributes; attributes != 0; attributes &= attributes - 1 {
		s := &p.steps[bits.TrailingZeros64(attributes)]
		if value := v.InlineAt(s.slot); value.PlainText() != "" || isPlain(value) {
			w.attribute(s.field.Name, value)
			filled &^= s.field.Bit
		}
	}
	for ; filled != 0; filled &= filled - 1 {
		s := &p.steps[bits.TrailingZeros64(filled)]
		switch f := s.field; s.op {
		case writing.Primitive:
			w.primitive(s, v.InlineAt(s.slot))
		case writing.Primitives:
			for i := range v.ItemCount(s.slot) {
				w.primitive(s, v.Item(s.slot, i))
			}
		case writing.Element:
			w.element(tag{name: f.Name}, v.Pointee(s.slot))
		case writing.Elements:
			for i := range v.ItemCount(s.slot) {
				w.element(tag{name: f.Name}, v.Item(s.slot, i))
			}
		case writing.Choice, writing.Other:
			w.member(v.Field(f))
		}
	}
}

// primitive writes a value of the step's field, in one go if it has no companion.
func (w *writer) primitive(s *step, v schema.Value) {
	if v.PlainText() == "" {
		w.element(tag{name: s.field.Name}, v)
		return
	}
	w.startLine()
	w.out = append(w.out, s.leafStart...)
	w.text(v)
	w.out = append(w.out, `"/>`...)
}
