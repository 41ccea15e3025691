package schema

import (
	"reflect"
	"sync/atomic"
	"unsafe"
)

// This file holds all of the library's use of package unsafe. It is sound for
// these reasons.
//
//   - All memory is allocated by package reflect with its true type, so the garbage
//     collector knows where its pointers are. A block is a real struct type, whose
//     fields are a resource and arrays of elements.
//   - Every offset and size comes from package reflect, for that same type. A Value
//     pairs an address with the Type of what is there, and a Field is used only on a
//     Value of the Type that it belongs to, or of one that embeds it at offset 0.
//   - Pointers are written through pointer types, so Go's write barriers see them.
//     A uintptr is only compared, hashed or prefetched, never turned into a pointer.
//   - No pointer is formed past the end of an allocation: an index is checked against
//     the length of its slice or array first.
//   - Each element of a block is handed out once. A list in a block has no capacity
//     beyond its own items, so a program that appends to it gets a copy.
//   - build.go checks the two layouts in the package comment. Those of strings,
//     slices and interfaces are Go's own, which package reflect relies on too.

// An address locates an element or a field.
type address = unsafe.Pointer

// The layouts of a primitive, a slice and an interface.
type (
	primitiveLayout struct {
		text      string
		companion address
	}
	sliceLayout struct {
		data     address
		len, cap int
	}
	interfaceLayout struct{ tab, data address }
)

const annexSize = int64(unsafe.Sizeof(Annex{}))

// A typeID identifies a Go type: it is the first word of an empty interface.
type typeID address

// interfaceWords caches the first word of the interfaces that hold a Type.
type interfaceWords struct {
	id  typeID  // in an empty interface
	tab address // in fhir.Resource or fhir.Datatype, whichever it implements
}

func typeIDOf(x any) typeID { return typeID((*interfaceLayout)(address(&x)).tab) }

const typeHashBits = 10

// hashOf returns a hash of typeHashBits bits.
func hashOf(id typeID) uint64 {
	const odd = 0x9E3779B97F4A7C15 // Multiplying by it spreads all bits to the top.
	return uint64(uintptr(id)) * odd >> (64 - typeHashBits)
}

// ValueOf returns a handle on the element to which x points, or the zero Value
// if x is nil or holds a nil pointer.
func ValueOf(x any) Value {
	p := (*interfaceLayout)(address(&x)).data
	if p == nil {
		return Value{}
	}
	return Value{TypeOf(x), p}
}

// Interface returns a pointer to the element, or nil for the zero Value.
func (v Value) Interface() (x any) {
	if v.t != nil && v.t.words.id != nil {
		*(*interfaceLayout)(address(&x)) = interfaceLayout{address(v.t.words.id), v.p}
	}
	return x
}

// New allocates an empty element of type t.
func New(t *Type) Value { return Value{t, reflect.New(t.goType).UnsafePointer()} }

func (v Value) primitive() *primitiveLayout { return (*primitiveLayout)(v.p) }
func (v Value) nameSlot() *string           { return (*string)(unsafe.Add(v.p, v.t.nameOffset)) }
func (v Value) slot(f *Field) address       { return unsafe.Add(v.p, f.offset) }
func (v Value) reflected() reflect.Value    { return reflect.NewAt(v.t.goType, v.p).Elem() }

func (v Value) annexSlot() **Annex {
	if v.t.Wrapper {
		return new(*Annex) // nothing is known about the layout
	}
	return (**Annex)(v.p)
}

func (f *Field) reflected(slot address) reflect.Value { return reflect.NewAt(f.goType, slot).Elem() }

func (f *Field) setProbes() {
	switch f.storage {
	case inline:
		f.probes = [2]uintptr{unsafe.Sizeof(uintptr(0)), unsafe.Offsetof(primitiveLayout{}.companion)} // the text's length
	case boxed:
		f.probes = [2]uintptr{unsafe.Offsetof(interfaceLayout{}.data), unsafe.Offsetof(interfaceLayout{}.data)}
	case inlineSlice, boxedSlice:
		f.probes = [2]uintptr{unsafe.Offsetof(sliceLayout{}.len), unsafe.Offsetof(sliceLayout{}.len)}
	}
}

// filled reports whether the field at slot holds anything. It does not branch on
// the storage, since loops over all fields spend most of their time here.
func (f *Field) filled(slot address) bool {
	return *(*uintptr)(unsafe.Add(slot, f.probes[0]))|*(*uintptr)(unsafe.Add(slot, f.probes[1])) != 0
}

// count returns the number of values in the field at slot.
func (f *Field) count(slot address) int {
	switch {
	case f.List:
		return (*sliceLayout)(slot).len
	case f.filled(slot):
		return 1
	}
	return 0
}

// hasCapacity reports whether the slice at slot has an array behind it.
func hasCapacity(slot address) bool { return (*sliceLayout)(slot).cap > 0 }

// item returns value i of the field at slot.
func (f *Field) item(slot address, i int) Value {
	if uint(i) >= uint(f.count(slot)) {
		return Value{}
	}
	switch f.storage {
	case inline:
		return Value{f.Type, slot}
	case pointer:
		return Value{f.Type, *(*address)(slot)}
	case inlineSlice:
		return Value{f.Type, unsafe.Add((*sliceLayout)(slot).data, uintptr(i)*f.Type.size)}
	case boxedSlice:
		slot = unsafe.Add((*sliceLayout)(slot).data, uintptr(i)*unsafe.Sizeof(interfaceLayout{}))
	}
	// All interfaces with methods share one layout, whatever the methods are.
	return ValueOf(*(*interface{ HasOverflow() bool })(slot))
}

// add makes room for one more value in a field that has a Type.
func (f *Field) add(slot address) Value {
	switch f.storage {
	case inline:
		return Value{f.Type, slot}
	case pointer:
		v := New(f.Type)
		*(*address)(slot) = v.p
		return v
	}
	if s := (*sliceLayout)(slot); s.cap == 0 {
		v := New(f.Type)
		*s = sliceLayout{v.p, 1, 1}
		return v
	}
	return Value{f.Type, f.grow(slot, f.Type.size)}
}

// grow lengthens the slice at slot by one zero item and returns its address.
func (f *Field) grow(slot address, size uintptr) address {
	s := (*sliceLayout)(slot)
	if s.len == s.cap {
		// Go doubles only short slices by itself. Doubling long ones too keeps all the
		// arrays that a list ever had within twice the last.
		more := 1
		if s.len >= 256 {
			more = s.len + 1
		}
		f.reflected(slot).Grow(more)
	}
	s.len++
	return unsafe.Add(s.data, uintptr(s.len-1)*size)
}

// newBlock allocates a block with the layout l, and returns the resource of type t
// with which it starts.
func newBlock(t *Type, l *layout) Value { return Value{t, reflect.New(l.goType).UnsafePointer()} }

// nextFree returns the first unused element of an array that has room.
func (b *block) nextFree(a array, t *Type) address {
	return unsafe.Add(b.root.p, uintptr(a.offset)+uintptr(b.used[a.index%maxArrays])*t.size)
}

// new returns an empty element of type t, from the block if that has room.
func (b *block) new(t *Type) Value {
	a, ok := b.arrayFor(t)
	if !ok {
		return New(t)
	}
	v := Value{t, b.nextFree(a, t)}
	b.used[a.index%maxArrays]++
	return v
}

// addItem appends an empty item to the list at slot, which holds its items inline.
func (b *block) addItem(f *Field, slot address) Value {
	t, list := f.Type, (*sliceLayout)(slot)
	if list.cap == 0 {
		v := b.new(t)
		*list = sliceLayout{v.p, 1, 1}
		return v
	}
	// A list can grow in place if it ends where the array's free room starts. If as many
	// elements as it has were handed out from the array, it then lies within that.
	a, ok := b.arrayFor(t)
	if ok && list.len == list.cap && int(b.used[a.index%maxArrays]) >= list.len {
		if next := b.nextFree(a, t); uintptr(next) == uintptr(list.data)+uintptr(list.len)*t.size {
			b.used[a.index%maxArrays]++
			list.len++
			list.cap++
			return Value{t, next}
		}
	}
	return Value{t, f.grow(slot, t.size)}
}

func setPointer(slot address, v Value) { *(*address)(slot) = v.p }

// link adds v, without copying it, to a pointer or interface field.
func (f *Field) link(slot address, v Value) {
	iface := f.goType
	switch f.storage {
	case pointer:
		setPointer(slot, v)
		return
	case boxedSlice:
		slot, iface = f.grow(slot, unsafe.Sizeof(interfaceLayout{})), iface.Elem()
	}
	if v.t == nil {
		return
	}
	if tab := atomic.LoadPointer(&v.t.words.tab); tab != nil {
		*(*interfaceLayout)(slot) = interfaceLayout{tab, v.p}
		return
	}
	reflect.NewAt(iface, slot).Elem().Set(reflect.ValueOf(v.Interface()))
	atomic.StorePointer(&v.t.words.tab, (*interfaceLayout)(slot).tab)
}

// View returns the bytes of b as a string without copying them. The string must
// not be used once b has changed.
func View(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Bytes returns the bytes of s without copying them. They must not be changed.
func Bytes(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// The accessors from here on are for the writers' programs. Each is for one way of
// storing a field, which the program has checked, so that it is inlined and does not branch.

// A Probe has the offsets in a struct of two words that are both zero if one of its fields is empty.
type Probe struct{ first, second uint32 }

// Probes returns a Probe for each field of t, which is not a primitive.
func (t *Type) Probes() []Probe {
	probes := make([]Probe, len(t.Fields))
	for i, f := range t.Fields {
		probes[i] = Probe{uint32(f.offset + f.probes[0]), uint32(f.offset + f.probes[1])}
	}
	return probes
}

// Filled returns the Bit of each field of v that holds anything. probes are those
// of the type of v.
func (v Value) Filled(probes []Probe) (filled uint64) {
	for i := len(probes) - 1; i >= 0; i-- { //nolint:modernize // An iterator would keep this from being inlined.
		var bit uint64
		if *(*uintptr)(unsafe.Add(v.p, probes[i].first))|*(*uintptr)(unsafe.Add(v.p, probes[i].second)) != 0 {
			bit = 1
		}
		filled = filled<<1 + bit
	}
	return filled
}

// A Slot says where a field is and what it holds. It is small, so that a program can
// keep it beside its other data and need not load the Field.
type Slot struct {
	t            *Type
	offset, size uint32 // of the field in its struct, and of one of its values
}

// Slot returns the Slot of f, or the zero Slot if f has no Type.
func (f *Field) Slot() Slot {
	if f.Type == nil {
		return Slot{}
	}
	return Slot{f.Type, uint32(f.offset), uint32(f.Type.size)}
}

// Inline returns the value of a field of v that holds one primitive.
func (v Value) Inline(f *Field) Value { return Value{f.Type, v.slot(f)} }

// InlineAt is Inline for the Slot of the field.
func (v Value) InlineAt(s Slot) Value { return Value{s.t, unsafe.Add(v.p, s.offset)} }

// Pointee returns the value of a filled field of v that holds one complex element.
func (v Value) Pointee(s Slot) Value { return Value{s.t, *(*address)(unsafe.Add(v.p, s.offset))} }

// ItemCount returns the length of a field of v that is a list.
func (v Value) ItemCount(s Slot) int { return (*sliceLayout)(unsafe.Add(v.p, s.offset)).len }

// Item returns value i, which is below ItemCount, of a field of v that is a list.
func (v Value) Item(s Slot, i int) Value {
	return Value{s.t, unsafe.Add((*sliceLayout)(unsafe.Add(v.p, s.offset)).data, uintptr(i)*uintptr(s.size))}
}

// HasAnnex reports whether v has an annex. v is not a primitive, and its type has no Err.
func (v Value) HasAnnex() bool { return *(**Annex)(v.p) != nil }

// PlainText returns the text of the primitive v, or "" if it has a companion.
func (v Value) PlainText() string {
	if p := v.primitive(); p.companion == nil {
		return p.text
	}
	return ""
}

// Prefetch hints that all of the resource v is about to be visited. A resource that
// was read usually lies in one block, whose cache lines can then be fetched together
// rather than one after another. If v lies otherwise, the hint is wasted and harmless.
func (v Value) Prefetch() {
	l := v.t.planner.layout.Load()
	if l == nil {
		return
	}
	prefetch(uintptr(v.p), min(v.t.size+uintptr(l.room), maxPrefetch))
	// The chunk of text mostly starts with the first field, which is the id.
	if fields := v.t.Fields; len(fields) > 0 && fields[0].storage == inline {
		id := v.Inline(fields[0]).primitive().text
		prefetch(uintptr(address(unsafe.StringData(id))), uintptr(v.t.planner.textSize.Load()))
	}
}

// PrefetchBytes hints that b is about to be read from its start.
func PrefetchBytes(b []byte) {
	prefetch(uintptr(address(unsafe.SliceData(b))), min(uintptr(len(b)), maxPrefetch))
}

// prefetchNext hints at the memory that follows the block and its text. Go mostly hands
// that out next, and has to clear it first.
func (b *block) prefetchNext() {
	size, text := b.layout.goType.Size(), uintptr(len(b.text))
	prefetch(uintptr(b.root.p)+size, min(size+size/8, maxPrefetch))
	prefetch(uintptr(address(unsafe.SliceData(b.text)))+text, text+text/8)
}

// maxPrefetch keeps a hint well within the first level of cache.
const maxPrefetch = 6 << 10
