package schema

import "strings"

// An Allocator makes the elements and the text of one read, and counts their
// memory. The zero Allocator is ready for use.
type Allocator struct {
	// Spent is the bytes counted so far. An item of a list counts twice, since a
	// list doubles as it grows.
	Spent int64

	chunk []byte // room for text
}

// EntryCost is the memory of an entry in overflow, with its share of the list and
// of the index that hold it.
const EntryCost = 160

// valueCost is the memory of a Value, or of an interface, in a list that doubles.
const valueCost = 32

// Reset makes the Allocator ready for another read.
func (a *Allocator) Reset() { a.Spent = 0 }

// Charge counts bytes that were allocated elsewhere.
func (a *Allocator) Charge(bytes int) { a.Spent += int64(bytes) }

// ChargeAnnex counts the annex of v, if it has one, and a primitive's companion.
func (a *Allocator) ChargeAnnex(v Value) {
	if v.Annex() == nil {
		return
	}
	a.Spent += annexSize
	if v.t.Kind == Primitive {
		a.Spent += int64(v.t.Base.size)
	}
}

// New returns an empty element of type t.
func (a *Allocator) New(t *Type) Value {
	a.Spent += int64(t.size)
	return New(t)
}

// NewResource returns an empty resource of type t. Until [Allocator.Finish], all
// that the Allocator makes belongs to that resource.
func (a *Allocator) NewResource(t *Type) Value { return a.New(t) }

// Finish ends the resource v, if it came from NewResource.
func (a *Allocator) Finish(Value) {}

// AllowBlocks says that size more bytes of input are to be read.
func (a *Allocator) AllowBlocks(int) {}

// ForbidBlocks undoes all calls of AllowBlocks.
func (a *Allocator) ForbidBlocks() {}

// Add is [Member.Add], counted.
func (a *Allocator) Add(m Member, t *Type) Value {
	if m.Entry != nil || m.Field.Type == nil {
		a.Spent += int64(t.size)
	}
	a.Spent += m.slotCost()
	return m.Add(t)
}

// Append is [Member.Append], counted.
func (a *Allocator) Append(m Member, v Value) {
	a.Spent += m.slotCost()
	m.Append(v)
}

// slotCost returns the memory that m itself takes for one more value.
func (m Member) slotCost() int64 {
	if m.Entry != nil {
		return valueCost
	}
	return m.Field.slotCost()
}

func (f *Field) slotCost() int64 {
	switch f.storage {
	case pointer:
		return int64(f.Type.size)
	case inlineSlice:
		return 2 * int64(f.Type.size)
	case boxedSlice:
		return valueCost
	}
	return 0
}

// chunkSize is the most that one short string of a result can pin.
const chunkSize = 4 << 10

// Keep returns a lasting copy of text, which may alias the input.
func (a *Allocator) Keep(text string) string {
	a.Spent += int64(len(text))
	if len(text) > len(a.chunk) {
		if len(text) > chunkSize/8 {
			return strings.Clone(text)
		}
		a.chunk = make([]byte, chunkSize)
	}
	kept := a.chunk[:len(text)]
	a.chunk = a.chunk[copy(kept, text):]
	return View(kept)
}
