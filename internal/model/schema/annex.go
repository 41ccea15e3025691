package schema

import (
	"maps"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// An Annex holds what an element has beyond its typed fields. Regular data has none.
type Annex struct {
	overflow []*Entry
	index    map[string]*Entry // of a long overflow

	// Literal is described at [Value.Literal].
	Literal rules.Literal
	Shape   Shape
	// RawType is the JSON text of a resourceType that was no string, or empty.
	RawType string

	// Line and Column are where the element stood in the input, if asked for. Item is
	// then its index in the input's list, which counts the items that were skipped.
	Line, Column, Item int
	// Issues is the []fhir.Issue of a resource, if asked for.
	Issues any
}

// A Shape records an irregular way in which an element was written, so that it
// can be written back the same way.
type Shape uint8

const (
	// Bare marks a complex element that came as a primitive, which is in its
	// overflow under "value".
	Bare Shape = 1 << iota
	// AsObject marks a primitive that came as an object.
	AsObject
	// NullValue marks an item that came as a null in a list of objects, or the
	// first of a list of primitives in which all values were null.
	NullValue
	// NullCompanion marks the first of a list in which all companions were null.
	NullCompanion
	// AsAttribute marks a primitive in overflow that came as an XML attribute.
	AsAttribute
	// EmptyTag marks an element that came as an XML tag with nothing in it.
	EmptyTag
	// Unwrapped marks a resource in overflow that came in XML without a container
	// of its own, and is kept under the name of its type.
	Unwrapped
	// HeldNull marks an element in one of whose lists an item came as null. It tells
	// such an item from an empty one that a program made, which is not written.
	HeldNull
)

// An Entry is the values that overflow keeps under one name.
type Entry struct {
	// Name is the FHIR name. It lacks a choice's suffix only if Field is set.
	Name string
	// Field is set if the name is known but the values do not have its shape.
	Field *Field
	// List is set if the values are a list. Otherwise there is exactly one.
	List bool
	// Values may differ in type. The zero Value is a null slot.
	Values []Value
}

// NewEntry returns an entry without values. One allocation has room for the first.
func NewEntry(name string, f *Field, list bool) *Entry {
	both := &struct {
		entry Entry
		first [1]Value
	}{entry: Entry{Name: name, Field: f, List: list}}
	both.entry.Values = both.first[:0]
	return &both.entry
}

// Member returns the entry as a Member.
func (e *Entry) Member() Member { return Member{Field: e.Field, Entry: e} }

// Annex returns the element's annex, or nil.
func (v Value) Annex() *Annex {
	holder := v.Holder()
	if holder.IsZero() {
		return nil
	}
	return *holder.annexSlot()
}

// EnsureAnnex returns the element's annex, which it makes if need be.
func (v Value) EnsureAnnex() *Annex {
	slot := v.EnsureHolder().annexSlot()
	if *slot == nil {
		*slot = new(Annex)
	}
	return *slot
}

// OwnAnnex lets v change its annex without changing a struct copy of v, which
// points to the same one.
func (v Value) OwnAnnex() {
	a := v.Annex()
	if a == nil {
		return
	}
	if v.t.Kind == Primitive {
		v.primitive().companion = v.Holder().shallowCopy().p
	}
	own := *a
	own.overflow, own.index = slices.Clip(a.overflow), maps.Clone(a.index)
	*v.Holder().annexSlot() = &own
}

// Shape returns the irregular ways in which the element was written.
func (v Value) Shape() Shape {
	if a := v.Annex(); a != nil {
		return a.Shape
	}
	return 0
}

// Overflow returns the element's overflow in the order in which it came.
func (v Value) Overflow() []*Entry { return v.Annex().Overflow() }

// BareValue returns the primitive that stood for the complex element v, if that
// is still all that v holds. Otherwise it returns the zero Value.
func (v Value) BareValue() Value {
	if v.Shape()&Bare == 0 {
		return Value{}
	}
	var bare Value
	for m := range v.Members() {
		if m.Entry == nil || m.Name() != "value" || m.List() || !m.At(0).HasValue() || m.At(0).HasChildren() {
			return Value{}
		}
		bare = m.At(0)
	}
	return bare
}

// Overflow returns the entries in the order in which they came. a may be nil.
func (a *Annex) Overflow() []*Entry {
	if a == nil {
		return nil
	}
	return a.overflow
}

// Find returns the entry with a name, or nil. a may be nil.
func (a *Annex) Find(name string) *Entry {
	if a == nil {
		return nil
	}
	if a.index != nil {
		return a.index[name]
	}
	for _, e := range a.overflow {
		if e.Name == name {
			return e
		}
	}
	return nil
}

// addToOverflow appends e to the overflow of v, which is no primitive.
func (v Value) addToOverflow(e *Entry) {
	slot := v.annexSlot()
	if *slot == nil {
		// One allocation has the annex, and room for its first entry. That entry then
		// lives as long as the annex, even if it is removed.
		both := new(struct {
			annex Annex
			first [1]*Entry
		})
		both.annex.overflow = both.first[:0]
		*slot = &both.annex
	}
	(*slot).add(e)
}

// indexFrom is the number of entries from which they are found through a map.
const indexFrom = 16

func (a *Annex) add(e *Entry) {
	a.overflow = append(a.overflow, e)
	if a.index != nil {
		a.index[e.Name] = e
	} else if len(a.overflow) >= indexFrom {
		a.index = make(map[string]*Entry)
		for _, e := range a.overflow {
			a.index[e.Name] = e
		}
	}
}

func (a *Annex) remove(name string) {
	if e := a.Find(name); e != nil {
		// A new slice keeps a loop over the old one valid.
		i := slices.Index(a.overflow, e)
		a.overflow = slices.Concat(a.overflow[:i], a.overflow[i+1:])
		delete(a.index, name)
	}
}
