package schema

import "strings"

// An Allocator makes the elements and the text of one read, and counts their
// memory. The zero Allocator is ready for use.
//
// Allocating costs by the call more than by the byte. So a resource gets one block
// of memory with room for the elements that its type usually has (see planner.go), and
// one chunk for its text. What does not fit is allocated on its own. No two resources
// share memory, so one that is kept pins no other. Text is kept apart from the block,
// so a string that is kept, such as an id, pins only its chunk.
type Allocator struct {
	// Spent is the bytes counted so far. It does not depend on what fitted in a
	// block. An item of a list counts twice, since a list doubles as it grows.
	Spent int64

	block block   // of the resource that is being read
	outer []block // of those around it
	// allowance is the bytes that blocks may yet take. Earlier reads decide the
	// size of blocks, so without it they could make tiny resources costly.
	allowance int64
	// finished counts resources, of which some are taken as samples.
	finished uint32
}

// A block is the memory of one resource.
type block struct {
	// root is the resource, with which the block starts.
	root Value
	// layout is nil if the block has room for nothing else.
	layout *layout
	// used counts the elements that were handed out from each of the layout's arrays.
	used [maxArrays]uint8

	// text is the current chunk of memory for text.
	// Of that, textUsed bytes are handed out. They never change, as a string requires.
	text     []byte
	textUsed int
	// earlierText is the text in earlier chunks, and chunkSize the size of the last.
	earlierText, chunkSize int
	// spentBefore is what Allocator.Spent was when the resource began.
	spentBefore int64
}

// inUse reports whether the block holds a resource or any text.
func (b *block) inUse() bool { return !b.root.IsZero() || b.text != nil }

const (
	// EntryCost is the memory of an entry in overflow, with its share of the list and
	// of the index that hold it.
	EntryCost = 160
	// valueCost is the memory of a Value, or of an interface, in a list that doubles.
	valueCost = 32
	// blockBytesPerByte is the allowance for each byte of input.
	blockBytesPerByte = 8
)

// Reset makes the Allocator ready for another read.
func (a *Allocator) Reset() {
	a.Spent, a.allowance = 0, 0
	if a.block.inUse() {
		clear(a.outer)
		a.block, a.outer = block{}, a.outer[:0]
	}
}

// AllowBlocks lets blocks take memory in proportion to size more bytes of input.
func (a *Allocator) AllowBlocks(size int) { a.allowance += blockBytesPerByte * int64(size) }

// ForbidBlocks undoes all calls of AllowBlocks.
func (a *Allocator) ForbidBlocks() { a.allowance = 0 }

// Charge counts bytes that were allocated elsewhere.
func (a *Allocator) Charge(bytes int) { a.Spent += int64(bytes) }

// ChargeElement counts an element of type t that was allocated elsewhere.
func (a *Allocator) ChargeElement(t *Type) { a.Spent += int64(t.size) }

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

// NewResource returns an empty resource of type t. Until [Allocator.Finish], all
// that the Allocator makes belongs to that resource.
func (a *Allocator) NewResource(t *Type) Value {
	b := &a.block
	if b.inUse() {
		a.outer = append(a.outer, *b)
		*b = block{}
	}
	b.spentBefore = a.Spent
	a.Spent += int64(t.size)

	l, textSize := t.planner.layout.Load(), int64(t.planner.textSize.Load())
	if l == nil || l.room+textSize > a.allowance {
		b.root = New(t)
		return b.root
	}
	a.allowance -= l.room + textSize
	b.root, b.layout, b.text = newBlock(t, l), l, make([]byte, textSize)
	b.prefetchNext()
	return b.root
}

// Finish ends the resource v, if it came from NewResource.
func (a *Allocator) Finish(v Value) {
	if v != a.block.root || v.IsZero() {
		return
	}
	a.finished++
	if v.t.planner.wantsSample(a.finished) && a.Spent-a.block.spentBefore <= maxSampleSize {
		v.t.planner.addSample(v, a.block.earlierText+a.block.textUsed)
	}
	a.block = block{}
	if last := len(a.outer) - 1; last >= 0 {
		a.block, a.outer[last] = a.outer[last], block{}
		a.outer = a.outer[:last]
	}
}

// New returns an empty element of type t.
func (a *Allocator) New(t *Type) Value {
	a.Spent += int64(t.size)
	return a.block.new(t)
}

// Add is [Member.Add] with the Allocator's memory.
func (a *Allocator) Add(m Member, t *Type) Value {
	if m.Entry != nil {
		v := a.New(t)
		a.Append(m, v)
		return v
	}
	return a.addToSlot(m.Field, m.slot, t)
}

// AddToField is Add for the field f of v, which is not a primitive.
func (a *Allocator) AddToField(v Value, f *Field, t *Type) Value { return a.addToSlot(f, v.slot(f), t) }

func (a *Allocator) addToSlot(f *Field, slot address, t *Type) Value {
	switch f.storage {
	case inline:
		return Value{f.Type, slot}
	case inlineSlice:
		a.Spent += 2 * int64(f.Type.size)
		return a.block.addItem(f, slot)
	case pointer:
		v := a.New(f.Type)
		setPointer(slot, v)
		return v
	case boxedSlice:
		a.Spent += valueCost
	}
	v := a.New(t)
	f.link(slot, v)
	return v
}

// Append is [Member.Append], counted.
func (a *Allocator) Append(m Member, v Value) {
	if m.Entry != nil {
		a.Spent += valueCost
	} else {
		a.Spent += m.Field.itemCost()
	}
	m.Append(v)
}

// itemCost returns the memory that a list takes for one more item, or 0 if f is no list.
func (f *Field) itemCost() int64 {
	switch f.storage {
	case inlineSlice:
		return 2 * int64(f.Type.size)
	case boxedSlice:
		return valueCost
	}
	return 0
}

// Text that finds no room in the first chunk goes to others, each twice as large as
// the last. Long text gets an allocation of its own, which need not be cleared first.
const (
	minChunk  = 128
	maxChunk  = 4 << 10
	shortText = 256
)

// Keep returns a lasting copy of text, which may alias the input.
func (a *Allocator) Keep(text string) string {
	b := &a.block
	if len(text) > len(b.text)-b.textUsed {
		if len(text) > shortText {
			a.Spent += int64(len(text))
			return strings.Clone(text)
		}
		b.chunkSize = min(max(2*b.chunkSize, minChunk), maxChunk)
		b.earlierText += b.textUsed
		b.text, b.textUsed = make([]byte, max(len(text), b.chunkSize)), 0
	}
	return a.KeepWritten(copy(a.TextRoom(), text))
}

// TextRoom returns memory to which the next text can be written, so that it is copied
// as it is scanned. It may be too short. What is not kept will be overwritten.
func (a *Allocator) TextRoom() []byte { return a.block.text[a.block.textUsed:] }

// KeepWritten returns the first size bytes of TextRoom as a lasting string.
func (a *Allocator) KeepWritten(size int) string {
	a.Spent += int64(size)
	start := a.block.textUsed
	a.block.textUsed += size
	return View(a.block.text[start:a.block.textUsed])
}
