package schema

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
)

// A planner chooses the memory with which a resource of one type starts, from samples
// of those that were read lately. Room that stays empty must still be cleared and
// collected, and what finds no room costs an allocation. A plan weighs the two.
type planner struct {
	// layout is nil until there have been enough samples.
	layout atomic.Pointer[layout]
	// textSize is the size of the first chunk of text.
	textSize atomic.Int32

	mu      sync.Mutex
	samples []sample
	layouts []*layout // all that were made
}

// A sample is what one resource held.
type sample struct {
	elements counts
	// text is the bytes of text that went to chunks.
	text int
}

const (
	samplesPerPlan = 16
	// One resource in so many is a sample, before the first plan and after it. Both
	// are prime, so that they do not fall in step with a pattern in the data.
	firstSampleGap, laterSampleGap = 3, 97
	// maxSampleSize is the memory of the largest resource that is sampled.
	maxSampleSize = 64 << 10
	// maxLayouts is for one type of resource. Go never frees a type that was made at run time.
	maxLayouts = 12
	// allocationCost is the number of bytes that cost as much time as one more allocation.
	allocationCost = 128
)

// wantsSample reports whether the nth resource of an Allocator is a sample.
func (p *planner) wantsSample(n uint32) bool {
	if p.layout.Load() == nil {
		return n%firstSampleGap == 0
	}
	return n%laterSampleGap == 0
}

// addSample notes what a resource holds, and plans anew once there are enough samples.
func (p *planner) addSample(resource Value, text int) {
	if !p.mu.TryLock() {
		return // A sample is not worth a wait.
	}
	defer p.mu.Unlock()
	// Reslicing brings back a sample of the last round, whose memory is used again.
	p.samples = slices.Grow(p.samples, 1)[:len(p.samples)+1]
	s := &p.samples[len(p.samples)-1]
	s.elements, s.text = s.elements[:0], text
	s.addElementsOf(resource)

	if len(p.samples) == samplesPerPlan {
		p.textSize.Store(int32(p.bestTextSize()))
		p.layout.Store(p.bestLayout(resource.t))
		p.samples = p.samples[:0]
	}
}

// addElementsOf counts the elements in v that need memory of their own. It leaves
// out other resources, and the elements that can hold one, such as the entries of a
// Bundle: in a block, they would pin it even after they were removed.
func (s *sample) addElementsOf(v Value) {
	for m := range v.Members() {
		if m.Entry == nil && m.Field.storage == inline {
			continue
		}
		for child := range m.Values() {
			if child.t.Kind == Resource || slices.ContainsFunc(child.t.Fields, func(f *Field) bool { return f.Resource }) {
				continue
			}
			s.addOne(child.t)
			s.addElementsOf(child)
		}
	}
}

func (s *sample) addOne(t *Type) {
	for i := range s.elements {
		if s.elements[i].t == t {
			s.elements[i].n++
			return
		}
	}
	s.elements = append(s.elements, count{t, 1})
}

// bestTextSize returns the size of a first chunk that would have cost the samples least.
func (p *planner) bestTextSize() int {
	cost := func(size int) int {
		total := samplesPerPlan * size
		for _, s := range p.samples {
			if s.text > size {
				total += allocationCost + max(s.text-size, minChunk)
			}
		}
		return total
	}
	best := 0
	for _, s := range p.samples {
		// Text is written in whole words, and Go allocates in steps of at least 16 bytes.
		size := min((s.text+8+15)&^15, maxChunk)
		if cost(size) < cost(best) {
			best = size
		}
	}
	return best
}

// bestLayout returns the layout that suits the samples best. It makes a new one only if
// that is clearly better than all the old ones.
func (p *planner) bestLayout(resource *Type) *layout {
	wish := p.bestCounts()
	if len(p.layouts) > 0 {
		best := slices.MinFunc(p.layouts, func(a, b *layout) int { return cmp.Compare(p.cost(a.counts), p.cost(b.counts)) })
		if len(p.layouts) == maxLayouts || p.cost(best.counts)-p.cost(wish) < samplesPerPlan*allocationCost {
			return best // A new layout would not save each resource an allocation's worth.
		}
	}
	made := newLayout(resource, wish)
	p.layouts = append(p.layouts, made)
	return made
}

// bestCounts returns the room that would have cost the samples least.
func (p *planner) bestCounts() counts {
	var best counts
	room := maxRoom
	for _, s := range p.samples {
		for _, e := range s.elements {
			if best.of(e.t) > 0 || len(best) == maxArrays {
				continue
			}
			size, n := int(e.t.size), 0
			for n < maxArrayLength && size <= room && p.isWorthRoom(e.t, n+1) {
				n++
				room -= size
			}
			if n > 0 {
				best = append(best, count{e.t, n})
			}
		}
	}
	return best
}

// isWorthRoom reports whether room in every block for an nth element of type t costs
// less than allocating that element for the samples that have it.
func (p *planner) isWorthRoom(t *Type, n int) bool {
	allocating := 0
	for _, s := range p.samples {
		if s.elements.of(t) >= n {
			allocating += allocationCost + int(t.size)
		}
	}
	return samplesPerPlan*int(t.size) < allocating
}

// cost returns what the samples would have cost in blocks with the given room, in bytes.
func (p *planner) cost(room counts) int {
	cost := 0
	for _, e := range room {
		cost += samplesPerPlan * e.n * int(e.t.size)
	}
	for _, s := range p.samples {
		for _, e := range s.elements {
			cost += max(0, e.n-room.of(e.t)) * (allocationCost + int(e.t.size))
		}
	}
	return cost
}
