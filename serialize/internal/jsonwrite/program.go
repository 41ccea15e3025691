package jsonwrite

import (
	"math/bits"
	"slices"
	"strings"
	"sync/atomic"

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
	// typeMember is "resourceType":"Name", for a resource.
	typeMember string
	// usable is false for the few types that always go the plain way.
	usable bool
}

// A step writes one field. It fills one cache line.
type step struct {
	// key is the field's name in quotes and a colon, in the first keyLen bytes.
	// Copying an array of fixed size takes no call.
	key  [keySize]byte
	slot schema.Slot
	// child is the program of the field's type, once it has been needed.
	child  atomic.Pointer[program]
	keyLen uint8
	op     writing.Op
	// quoted is set for primitives that JSON writes as strings.
	quoted bool
}

const keySize = 32

func programOf(t *schema.Type) *program { return schema.Program(t, schema.WriteJSON, compile) }

func compile(t *schema.Type) *program {
	if t.Err != nil || t.Dynamic || len(t.Fields) > writing.MaxSteps || !isPlain(t.Name) {
		return new(program)
	}
	p := &program{probes: t.Probes(), steps: make([]step, len(t.Fields)), usable: true}
	if t.Kind == schema.Resource && t.Name != "" {
		p.typeMember = `"resourceType":"` + t.Name + `",`
	}
	for i, f := range t.Fields {
		s, key := &p.steps[i], `"`+f.Name+`":`
		s.op, s.slot = writing.OpOf(f), f.Slot()
		s.quoted = f.Type != nil && f.Type.Literal == rules.StringLiteral
		s.keyLen = uint8(copy(s.key[:], key))
		if len(key) > keySize {
			s.op = writing.Other
		}
		p.usable = p.usable && !mayCollide(t, f)
	}
	return p
}

// childProgram returns the program for v, which is a value of the step's field.
func (s *step) childProgram(v schema.Value) *program {
	if p := s.child.Load(); p != nil {
		return p
	}
	return s.link(v)
}

func (s *step) link(v schema.Value) *program {
	p := programOf(v.Type())
	s.child.Store(p)
	return p
}

// mayCollide reports whether f is a choice that some suffix would give the name of
// another field of t.
func mayCollide(t *schema.Type, f *schema.Field) bool {
	return f.Choice && slices.ContainsFunc(t.Fields, func(other *schema.Field) bool {
		return len(other.Name) > len(f.Name) && strings.EqualFold(other.Name[:len(f.Name)], f.Name)
	})
}

// run writes the complex element or resource v, whose program is p. An element with
// an annex may have overflow, nulls or a shape of its own, so it goes the plain way.
func (w *writer) run(buf []byte, v schema.Value, p *program) []byte {
	if !p.usable || v.HasAnnex() {
		return w.element(buf, v)
	}
	if !w.Enter(v) {
		return buf
	}
	objectStart := len(buf)
	buf = append(buf, '{')
	if p.typeMember != "" {
		buf = append(buf, p.typeMember...)
	}
	for filled := v.Filled(p.probes); filled != 0; filled &= filled - 1 {
		index := bits.TrailingZeros64(filled)
		s := &p.steps[index]

		// The key is taken back if the value proves irregular, or empty.
		start := len(buf)
		buf = slices.Grow(buf, keySize)
		*(*[keySize]byte)(buf[start : start+keySize]) = s.key
		buf = buf[:start+int(s.keyLen)]
		content, regular := len(buf), true

		switch s.op {
		case writing.Primitive:
			value := v.InlineAt(s.slot)
			if text := value.PlainText(); text == "" {
				regular = false
			} else if s.quoted {
				buf = w.stringValue(buf, value, text)
			} else {
				buf = w.literal(buf, value)
			}
		case writing.Primitives:
			buf, regular = w.primitives(buf, v, s.slot)
		case writing.Element:
			value := v.Pointee(s.slot)
			buf = w.run(buf, value, s.childProgram(value))
		case writing.Elements:
			buf = append(buf, '[')
			for i := range v.ItemCount(s.slot) {
				item := v.Item(s.slot, i)
				buf = w.run(buf, item, s.childProgram(item))
			}
			buf = closeOrCut(buf, content, content+len("["), ']')
		case writing.Choice:
			buf, regular = w.choice(buf, v.Field(v.Type().Fields[index]).At(0))
		case writing.Other:
			regular = false
		}

		if !regular {
			buf, _ = w.member(buf[:start], v, v.Field(v.Type().Fields[index]))
		} else if len(buf) == content {
			buf = buf[:start]
		}
	}
	w.Leave()
	return closeOrCut(buf, objectStart, objectStart+len("{"), '}')
}

// primitives writes a list of v as an array, unless an item is empty or has a companion.
func (w *writer) primitives(buf []byte, v schema.Value, list schema.Slot) (_ []byte, regular bool) {
	start := len(buf)
	buf = append(buf, '[')
	for i := range v.ItemCount(list) {
		item := v.Item(list, i)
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
	buf = w.run(buf, v, programOf(t))
	if len(buf) == content {
		return buf[:start], true
	}
	return buf, true
}
