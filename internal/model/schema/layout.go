package schema

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
)

// A layout is the Go type of a block: a struct of a resource, and an array for each
// type of element that such resources usually hold. It never changes. Layouts affect
// speed alone, never what is read.
type layout struct {
	needs  needs
	goType reflect.Type
	// room is the size of the block beyond the resource, and of the first chunk of text.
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

// needs is what one resource holds, or what a layout has room for.
type needs struct {
	elements []need
	text     int
}

// A need is a number of elements of one type.
type need struct {
	t     *Type
	count int
}

func (n *needs) count(t *Type) int {
	for _, e := range n.elements {
		if e.t == t {
			return e.count
		}
	}
	return 0
}

// The bounds of a layout, and of the resources that are sampled.
const (
	maxArrays      = 32
	maxArrayLength = 64
	maxRoom        = 12 << 10
	maxText        = 4 << 10
	maxSampleSize  = 64 << 10
	// maxLayouts is for one type of resource. Go never frees a type that was made at run time.
	maxLayouts = 12
)

// A planner chooses the layout for one type of resource, from samples of those that
// were read lately.
type planner struct {
	current atomic.Pointer[layout] // nil until there have been enough samples

	mu      sync.Mutex
	samples [samplesPerPlan]needs
	taken   int
	layouts []*layout
}

const (
	samplesPerPlan = 8
	// One resource in so many is a sample, before the first plan and after it. Both
	// are prime, so that they do not fall in step with a pattern in the data.
	firstSampleGap, laterSampleGap = 3, 97
)

// wantsSample reports whether the nth resource of an Allocator is a sample.
func (p *planner) wantsSample(n uint32) bool {
	if p.current.Load() == nil {
		return n%firstSampleGap == 0
	}
	return n%laterSampleGap == 0
}

// addSample notes what a resource holds, and plans anew once there are enough samples.
func (p *planner) addSample(resource Value, textSize int) {
	if !p.mu.TryLock() {
		return // A sample is not worth a wait.
	}
	defer p.mu.Unlock()
	sample := &p.samples[p.taken]
	sample.elements, sample.text = sample.elements[:0], textSize
	sample.addElementsOf(resource)
	p.taken++
	if p.taken == samplesPerPlan {
		p.taken = 0
		p.current.Store(p.plan(resource.t))
	}
}

// addElementsOf counts the elements in v that need memory of their own. It leaves
// out other resources, and the elements that can hold one, such as the entries of a
// Bundle: in a block, they would pin it even after they were removed.
func (n *needs) addElementsOf(v Value) {
	for m := range v.Members() {
		if m.Entry == nil && m.Field.storage == inline {
			continue
		}
		for child := range m.Values() {
			if child.t.Kind == Resource || slices.ContainsFunc(child.t.Fields, func(f *Field) bool { return f.Resource }) {
				continue
			}
			n.addOne(child.t)
			n.addElementsOf(child)
		}
	}
}

func (n *needs) addOne(t *Type) {
	for i := range n.elements {
		if n.elements[i].t == t {
			n.elements[i].count++
			return
		}
	}
	n.elements = append(n.elements, need{t, 1})
}

// plan returns the layout that suits the samples best. It makes a new one only if
// that is clearly better than all the old ones.
func (p *planner) plan(resource *Type) *layout {
	wish := p.usualNeeds()
	if len(p.layouts) > 0 {
		best := slices.MinFunc(p.layouts, func(a, b *layout) int { return cmp.Compare(p.cost(&a.needs), p.cost(&b.needs)) })
		if len(p.layouts) == maxLayouts || 10*p.cost(&wish) >= 8*p.cost(&best.needs) {
			return best
		}
	}
	made := newLayout(resource, wish)
	p.layouts = append(p.layouts, made)
	return made
}

// usualNeeds returns, for each type and for text, the second highest need among the
// samples. So a layout has room only for what has come twice.
func (p *planner) usualNeeds() needs {
	secondHighest := func(of func(*needs) int) int {
		var values [samplesPerPlan]int
		for i := range values {
			values[i] = of(&p.samples[i])
		}
		slices.Sort(values[:])
		return values[samplesPerPlan-2]
	}

	// Text gets some to spare: its length varies more, and it is written in whole words.
	text := secondHighest(func(n *needs) int { return n.text })
	usual := needs{text: min(text+text/8+8, maxText)}
	room := usual.text
	for _, sample := range p.samples {
		for _, e := range sample.elements {
			if usual.count(e.t) > 0 || len(usual.elements) == maxArrays {
				continue
			}
			count := secondHighest(func(n *needs) int { return n.count(e.t) })
			count = min(count, maxArrayLength, (maxRoom-room)/int(e.t.size))
			if count > 0 {
				usual.elements = append(usual.elements, need{e.t, count})
				room += count * int(e.t.size)
			}
		}
	}
	return usual
}

// allocationCost is the number of bytes that cost as much time as one more allocation.
const allocationCost = 256

// cost returns what the samples would have cost in blocks with the given room, in bytes.
func (p *planner) cost(room *needs) int {
	size := room.text
	for _, e := range room.elements {
		size += e.count * int(e.t.size)
	}
	cost := samplesPerPlan * size
	for _, sample := range p.samples {
		if sample.text > room.text {
			cost += allocationCost + sample.text - room.text
		}
		for _, e := range sample.elements {
			cost += max(0, e.count-room.count(e.t)) * (allocationCost + int(e.t.size))
		}
	}
	return cost
}

// serials numbers the types that are in some layout, from 1.
var serials atomic.Uint32

func newLayout(resource *Type, room needs) *layout {
	fields := []reflect.StructField{{Name: "Resource", Type: resource.goType}}
	for i, e := range room.elements {
		fields = append(fields, reflect.StructField{Name: "Array" + strconv.Itoa(i), Type: reflect.ArrayOf(e.count, e.t.goType)})
	}
	goType := reflect.StructOf(fields)
	l := &layout{needs: room, goType: goType, room: int64(goType.Size()-resource.size) + int64(room.text)}
	for i, e := range room.elements {
		if e.t.serial.Load() == 0 {
			e.t.serial.CompareAndSwap(0, serials.Add(1))
		}
		serial := int(e.t.serial.Load())
		if serial >= len(l.arrays) {
			l.arrays = append(l.arrays, make([]array, serial+1-len(l.arrays))...)
		}
		l.arrays[serial] = array{offset: uint32(goType.Field(1 + i).Offset), length: uint8(e.count), index: uint8(i)}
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
