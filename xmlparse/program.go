package xmlparse

import (
	"math/bits"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// A program finds the plain fields of one type by the name in a tag. It is a hash
// table with linear probing that holds the names as words, so that a look-up loads
// no other memory and makes no call. Its length is a power of two, and it is at most
// half full.
type program []step

// A step is a field and the key of its name. A free place has no field.
type step struct {
	key   key
	field *schema.Field
}

// A key has the length and the first and last eight bytes of a name. It tells apart
// all names of up to exactKey bytes.
type key struct {
	first, last uint64
	length      int
}

const exactKey = 16

// keyOf returns the key of a name. It may load, and then drops, bytes that follow a
// short name in its array. If there are too few, it returns the key of no name.
func keyOf(name []byte) key {
	switch n := len(name); {
	case n >= 8:
		return key{word.Load(name), word.Load(name[n-8:]), n}
	case cap(name) >= 8:
		return key{word.Load(name[:8]) & (1<<(8*n) - 1), 0, n}
	}
	return key{}
}

func programOf(t *schema.Type) program { return *schema.Program(t, schema.ReadXML, compile) }

func compile(t *schema.Type) *program {
	p := make(program, 2<<bits.Len(uint(len(t.Fields))))
	for _, f := range t.Fields {
		if isPlainField(f) {
			k := keyOf(append(make([]byte, 0, 8), f.Name...))
			*p.place(k) = step{k, f}
		}
	}
	return &p
}

// isPlainField reports whether f is an element with one type, other than narrative.
func isPlainField(f *schema.Field) bool {
	return f.Type != nil && !f.Attr && f.Type.Rule != rules.XHTML
}

// place returns the step that has a key, or else the free place for it.
func (p program) place(k key) *step {
	const odd = 0x9E3779B97F4A7C15 // Multiplying by it spreads all bits to the top.
	for i := uint((k.first + k.last<<1) * odd >> 48); ; i++ {
		if s := &p[i&uint(len(p)-1)]; s.field == nil || s.key == k {
			return s
		}
	}
}

// find returns the plain field with a name. It may return nil although there is one.
func (p program) find(name []byte) *schema.Field {
	f := p.place(keyOf(name)).field
	if f != nil && len(name) > exactKey && f.Name != string(name) {
		return nil
	}
	return f
}
