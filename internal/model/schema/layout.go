package schema

import (
	"reflect"
	"strconv"
	"sync/atomic"
)

// A layout is the Go type of a block: a struct of a resource, and an array for each
// type of element that such resources usually hold. It never changes. Layouts affect
// speed alone, never what is read.
type layout struct {
	counts counts
	goType reflect.Type
	// room is the size of the block beyond the resource.
	room int64
	// arrays is indexed by Type.serial. An array of length 0 stands for none.
	arrays []array
}

// An array is the room in a block for elements of one type.
type array struct {
	offset uint32
	length uint8
	// index is the array's place in block.used.
	index uint8
}

// counts has the elements that one resource holds, or that a layout has room for.
type counts []count

// A count is a number of elements of one type.
type count struct {
	t *Type
	n int
}

func (c counts) of(t *Type) int {
	for _, e := range c {
		if e.t == t {
			return e.n
		}
	}
	return 0
}

// The bounds of a layout.
const (
	maxArrays      = 32
	maxArrayLength = 64
	maxRoom        = 12 << 10
)

// serials numbers the types that are in some layout, from 1.
var serials atomic.Uint32

func newLayout(resource *Type, room counts) *layout {
	fields := []reflect.StructField{{Name: "Resource", Type: resource.goType}}
	for i, e := range room {
		fields = append(fields, reflect.StructField{Name: "Array" + strconv.Itoa(i), Type: reflect.ArrayOf(e.n, e.t.goType)})
	}
	goType := reflect.StructOf(fields)
	l := &layout{counts: room, goType: goType, room: int64(goType.Size() - resource.size)}
	for i, e := range room {
		if e.t.serial.Load() == 0 {
			e.t.serial.CompareAndSwap(0, serials.Add(1))
		}
		serial := int(e.t.serial.Load())
		if serial >= len(l.arrays) {
			l.arrays = append(l.arrays, make([]array, serial+1-len(l.arrays))...)
		}
		l.arrays[serial] = array{offset: uint32(goType.Field(1 + i).Offset), length: uint8(e.n), index: uint8(i)}
	}
	return l
}

// arrayFor returns the block's array for elements of type t, if it has one with room left.
func (b *block) arrayFor(t *Type) (a array, ok bool) {
	serial := t.serial.Load()
	if b.layout == nil || int(serial) >= len(b.layout.arrays) {
		return array{}, false
	}
	a = b.layout.arrays[serial]
	return a, b.used[a.index%maxArrays] < a.length
}
