package engine

import (
	"hash/maphash"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A memo is a result that is kept because it will be needed again, with the means to
// search it. Memos make rules such as "each step names an actor of %resource" linear
// in the size of the resource.
type memo struct {
	items []Item
	index index
	// tables has an entry for each search that was made in the items; see search.go.
	tables map[*search]table
}

// Below both of these, a memo costs more than it saves.
const (
	worthKeepingSteps = 64 // the work of one evaluation of the step
	worthKeepingIndex = 8  // the iterations that the loop around it has made
)

// memoized returns a step that keeps the result of s for the given time.
func memoized(s *step, lasts lifetime) *step {
	recall := func(e *Evaluator) *memo {
		if m := e.findMemo(s, lasts); m != nil {
			e.charge(2)
			return m
		}
		before := e.work()
		base := e.run(s)
		if e.work()-before < worthKeepingSteps && e.index < worthKeepingIndex {
			return nil
		}
		m := e.keepMemo(s, lasts, base)
		e.drop(base)
		return m
	}
	return &step{recall: recall, push: func(e *Evaluator) {
		if m := recall(e); m != nil {
			e.pushAll(m.items)
		}
	}}
}

func (e *Evaluator) findMemo(s *step, lasts lifetime) *memo {
	switch {
	case lasts == perResource && e.cache.memos != nil:
		return e.cache.memos[memoKey{s, e.Resource, e.RootResource}]
	case lasts == perEvaluation && e.extra != nil:
		return e.extra.memos[s]
	}
	return nil
}

// keepMemo makes a memo of the items from base on.
func (e *Evaluator) keepMemo(s *step, lasts lifetime, base int) *memo {
	if lasts == perResource {
		return e.cacheMemo(memoKey{s, e.Resource, e.RootResource}, base)
	}
	m := &memo{items: e.hold(base)}
	if e.extra.memos == nil {
		e.extra.memos = make(map[*step]*memo)
	}
	e.extra.memos[s] = m
	return m
}

// A cache is what an Evaluator keeps from one evaluation to the next. It is emptied
// when it grows past half of the limit on items.
type cache struct {
	memos    map[memoKey]*memo
	hashes   map[schema.Value]uint64 // of large elements
	patterns map[patternSource]pattern
	size     int // of all three, counted in items

	// seed stays when the cache is emptied, since a memo that is in use has hashes too.
	seed maphash.Seed
}

// A memoKey is a step, and the elements on which its result depends.
type memoKey struct {
	step          *step
	element, root schema.Value
}

// makeRoom readies the cache for an entry of the given size.
func (e *Evaluator) makeRoom(size int) {
	c := &e.cache
	if c.memos == nil || c.size+size > e.Limits.items()/2 {
		c.memos = make(map[memoKey]*memo)
		c.hashes = make(map[schema.Value]uint64)
		c.patterns = make(map[patternSource]pattern)
		c.size = 0
	}
	c.size += size
}

// cacheMemo makes a memo of the items from base on, and puts it into the cache.
func (e *Evaluator) cacheMemo(key memoKey, base int) *memo {
	const overhead, bytesPerItem = 8, 64
	m := &memo{items: slices.Clone(e.from(base))}
	size := overhead + len(m.items)
	for i := range m.items {
		size += m.items[i].value.Size() / bytesPerItem // text that the expression computed
	}
	e.charge(overhead + 2*len(m.items))
	e.makeRoom(size)
	e.cache.memos[key] = m
	return m
}
