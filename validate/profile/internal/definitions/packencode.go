package definitions

import (
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Selection tells what goes into a Pack.
type Selection struct {
	// Omit tells the definitions to leave out, by URL.
	Omit func(url string) bool
	// Partial has the URLs of code systems that claim to be complete but are not.
	Partial []string
	// Properties has the codes of the concepts' properties to keep. If it is nil,
	// all are kept.
	Properties []string
}

// WritePack returns, as the data of a Pack, the definitions that were loaded
// into s. It leaves out all prose, and the differential of whatever has a
// snapshot. The same definitions always give the same bytes.
func WritePack(s *Set, selection Selection) ([]byte, error) {
	keys := slices.SortedFunc(maps.Keys(s.loaded), key.compare)
	keys = slices.DeleteFunc(keys, func(k key) bool { return selection.Omit(k.url) })

	e := newEncoder()
	pack := appendWords([]byte(packMagic), e.intern(s.Release()), uint32(len(keys)))
	for _, k := range keys {
		best := s.loaded[k][0]
		def, err := best.load()
		if err != nil {
			return nil, err
		}
		if def.codeSystem != nil {
			def.codeSystem = selection.cut(*def.codeSystem)
		}
		body := e.blob(func() { e.definition(def) })
		if e.err != nil {
			return nil, fmt.Errorf("%s %s: %w", k.class, k.url, e.err)
		}
		pack = appendWords(pack, uint32(k.class), e.intern(k.url), e.intern(best.version), body)
	}
	return append(pack, e.heap...), nil
}

// cut returns a code system as it goes into the Pack.
func (s Selection) cut(cs CodeSystem) *CodeSystem {
	if slices.Contains(s.Partial, cs.URL) {
		cs.Content = Fragment
	}
	if s.Properties != nil {
		unwanted := func(p Property) bool { return !slices.Contains(s.Properties, p.Code) }
		cs.Concepts = slices.Clone(cs.Concepts)
		for i, concept := range cs.Concepts {
			cs.Concepts[i].Properties = slices.DeleteFunc(slices.Clone(concept.Properties), unwanted)
		}
	}
	return &cs
}

func appendWords(pack []byte, words ...uint32) []byte {
	for _, w := range words {
		pack = binary.LittleEndian.AppendUint32(pack, w)
	}
	return pack
}

// EmptyPack returns a Pack without definitions, to build a release's first on.
func EmptyPack(release string) *Pack {
	e := newEncoder()
	header := appendWords([]byte(packMagic), e.intern(release), 0)
	return NewPack(string(append(header, e.heap...)))
}

// An encoder is the coder that writes.
type encoder struct {
	heap    []byte
	offsets map[string]uint32 // of the blobs in the heap
	out     []byte            // the blob that is being written
	err     error
}

func newEncoder() *encoder {
	e := &encoder{offsets: map[string]uint32{}}
	e.intern("") // the commonest string gets the shortest reference
	return e
}

func (e *encoder) definition(def definition) {
	switch {
	case def.structure != nil:
		s := *def.structure
		if len(s.Snapshot) > 0 {
			s.Differential = nil
		}
		codeStructure(e, &s)
	case def.valueSet != nil:
		codeValueSet(e, def.valueSet)
	default:
		codeCodeSystem(e, def.codeSystem)
	}
}

// intern returns the offset of a blob, which it adds to the heap if it is new.
func (e *encoder) intern(blob string) uint32 {
	offset, ok := e.offsets[blob]
	if !ok {
		offset = uint32(len(e.heap))
		e.offsets[blob] = offset
		e.heap = append(binary.AppendUvarint(e.heap, uint64(len(blob))), blob...)
	}
	return offset
}

// blob interns what content writes.
func (e *encoder) blob(content func()) uint32 {
	outer := e.out
	e.out = nil
	content()
	blob := string(e.out)
	e.out = outer
	return e.intern(blob)
}

func (e *encoder) uvarint(n uint64) { e.out = binary.AppendUvarint(e.out, n) }

// number shifts n so that Unstated, the least value, is zero.
func (e *encoder) number(n *int)         { e.uvarint(uint64(int64(*n) - Unstated)) }
func (e *encoder) text(s *string)        { e.uvarint(uint64(e.intern(*s))) }
func (e *encoder) shared(content func()) { e.uvarint(uint64(e.blob(content))) }

func (e *encoder) count(n int) int {
	e.uvarint(uint64(n))
	return n
}

func (e *encoder) flag(b *bool) {
	if *b {
		e.uvarint(1)
	} else {
		e.uvarint(0)
	}
}

func (e *encoder) inline(s *string) {
	e.count(len(*s))
	e.out = append(e.out, *s...)
}

// similar writes how many bytes to drop from the end of other, and what to append.
func (e *encoder) similar(s *string, other string) {
	common := 0
	for common < min(len(*s), len(other)) && (*s)[common] == other[common] {
		common++
	}
	e.count(len(other) - common)
	e.text(new((*s)[common:]))
}

func (e *encoder) value(v *schema.Value) {
	if v.IsZero() {
		e.text(new(""))
		return
	}
	e.text(new(v.TypeName()))
	e.content(*v)
}

// content writes a value: its text if it is a primitive, and then each child under
// the name of its field.
func (e *encoder) content(v schema.Value) {
	if v.Type().Dynamic || len(v.Overflow()) > 0 {
		e.err = errors.New("a fixed value, pattern or limit does not fit the model")
		return
	}
	if v.Type().Kind == schema.Primitive {
		e.text(new(v.Text()))
	}
	var fields []*schema.Field
	var values []schema.Value
	for m := range v.Members() {
		for child := range m.Values() {
			fields, values = append(fields, m.Field), append(values, child)
		}
	}
	for i := range e.count(len(values)) {
		e.text(&fields[i].Name)
		if fields[i].Choice {
			e.value(&values[i])
		} else {
			e.content(values[i])
		}
	}
}
