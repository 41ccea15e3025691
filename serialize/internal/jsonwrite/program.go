package jsonwrite

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/writing"
)

// A program writes the regular members of one type. It visits only the fields that
// are filled, and hands any that is not regular to [writer.member].
type program struct {
	// probes and steps have an item for each field.
	probes []schema.Probe
	steps  []step
	// usable is false for the few types whose members all go to [writer.members].
	usable bool
}

// A step writes one field.
type step struct {
	// key is the field's name in quotes and a colon, in the first keyLen bytes.
	// Copying an array of fixed size takes no call.
	key    [keySize]byte
	keyLen uint8
	op     writing.Op
	// quoted is set for primitives that JSON writes as strings.
	quoted bool
	field  *schema.Field
}

const keySize = 48

func programOf(t *schema.Type) *program { return schema.Program(t, schema.WriteJSON, compile) }

func compile(t *schema.Type) *program {
	p := &program{probes: t.Probes(), usable: len(t.Fields) <= writing.MaxSteps}
	for _, f := range t.Fields {
		s := step{op: writing.OpOf(f), field: f, quoted: f.Type != nil && f.Type.Literal == rules.StringLiteral}
		key := `"` + f.Name + `":`
		s.keyLen = uint8(copy(s.key[:], key))
		p.steps = append(p.steps, s)
		p.usable = p.usable && len(key) <= keySize && !mayCollide(t, f)
	}
	return p
}

// mayCollide reports whether f is a choice that some suffix would give the name of
// another field of t.
func mayCollide(t *schema.Type, f *schema.Field) bool {
	return f.Choice && slices.ContainsFunc(t.Fields, func(other *schema.Field) bool {
		return len(other.Name) > len(f.Name) && strings.EqualFold(other.Name[:len(f.Name)], f.Name)
	})
}

// run writes the members of v, which has no annex, and so no overflow and no nulls.
func (w *writer) run(buf []byte, v schema.Value, p *program) []byte {
	for filled := v.Filled(p.probes); filled != 0; filled &= filled - 1 {
		s := &p.steps[bits.TrailingZeros64(filled)]
		start := len(buf)
		buf = slices.Grow(buf, keySize)
		*(*[keySize]byte)(buf[start : start+keySize]) = s.key
		buf = buf[:start+int(s.keyLen)]

		// The key is taken back if the value proves irregular, or empty.
		content := len(buf)
		regular := true
		switch f := s.field; s.op {
		case writing.Primitive:
			if text := v.Inline(f).PlainText(); text == "" {
				regular = false
			} else if s.quoted {
				buf = w.stringValue(buf, v.Inline(f), text)
			} else {
				buf = w.literal(buf, v.Inline(f))
			}
		case writing.Primitives:
			buf, regular = w.primitives(buf, v, f)
		case writing.Element:
			buf = w.element(buf, v.Pointee(f))
		case writing.Elements:
			buf = append(buf, '[')
			for i := range v.ItemCount(f) {
				buf = w.element(buf, v.Item(f, i))
			}
			buf = closeOrCut(buf, content, content+len("["), ']')
		case writing.Choice:
			buf, regular = w.choice(buf, v.Field(f).At(0))
		case writing.Other:
			regular = false
		}

		if !regular {
			buf, _ = w.member(buf[:start], v, v.Field(s.field))
		} else if len(buf) == content {
			buf = buf[:start]
		}
	}
	return buf
}

// primitives writes the list f of v as an array, unless an item is empty or has a companion.
func (w *writer) primitives(buf []byte, v schema.Value, f *schema.Field) (_ []byte, regular bool) {
	start := len(buf)
	buf = append(buf, '[')
	for i := range v.ItemCount(f) {
		item := v.Item(f, i)
		if item.PlainText() == "" {
			return buf, false
		}
		buf = w.literal(buf, item)
	}
	return closeOrCut(buf, start, start+len("["), ']'), true
}

// choice adds the suffix of v to the key with which buf ends, and writes v, unless
// its type has no fixed name or it has a companion.
func (w *writer) choice(buf []byte, v schema.Value) (_ []byte, regular bool) {
	t := v.Type()
	if t == nil || t.Dynamic || t.Nested || t.Kind == schema.Primitive && v.PlainText() == "" || !isPlain(t.Suffix) {
		return buf, false
	}
	const keyEnd = `":`
	start := len(buf)
	buf = append(append(buf[:start-len(keyEnd)], t.Suffix...), keyEnd...)
	if t.Kind == schema.Primitive {
		return w.literal(buf, v), true
	}
	content := len(buf)
	buf = w.element(buf, v)
	if len(buf) == content {
		return buf[:start], true
	}
	return buf, true
}
