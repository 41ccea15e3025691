package engine

import (
	"hash/maphash"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An index finds items in a collection in constant time. The collection may
// grow between calls, but not change. The zero index is ready for use, and
// builds nothing while the collection is short.
type index struct {
	heads map[uint64]int // for each hash, one more than the position of its last item
	chain []int          // for each item, the same for the one before it

	// The last item asked for is often the next one to be added.
	asked     Item
	askedHash uint64
}

// indexFrom is the length from which hashing is cheaper than comparing.
const indexFrom = 12

// insertSteps is the cost of an entry in a hash table, in time and in memory.
const insertSteps = 4

// contains reports whether it equals one of the items, which are the indexed collection.
func (x *index) contains(e *Evaluator, items []Item, it *Item) bool {
	if len(items) < indexFrom {
		return e.scan(items, it)
	}
	if x.heads == nil {
		x.heads = make(map[uint64]int, len(items))
	}
	// Index the items that were added since the last call.
	for i := len(x.chain); i < len(items); i++ {
		e.charge(insertSteps)
		hash := x.askedHash
		if items[i] != x.asked {
			hash = e.hash(&items[i], 0)
		}
		x.chain = append(x.chain, x.heads[hash])
		x.heads[hash] = i + 1
	}
	x.asked, x.askedHash = *it, e.hash(it, 0)
	for i := x.heads[x.askedHash]; i > 0; i = x.chain[i-1] {
		if e.equal(&items[i-1], it) == system.True {
			return true
		}
	}
	return false
}

// scan is contains without an index.
func (e *Evaluator) scan(items []Item, it *Item) bool {
	for i := range items {
		if e.equal(&items[i], it) == system.True {
			return true
		}
	}
	return false
}

// hash returns the same number for any two items that are equal.
func (e *Evaluator) hash(it *Item, depth int) uint64 {
	if e.cache.seed == (maphash.Seed{}) {
		e.cache.seed = maphash.MakeSeed()
	}
	v := it.Value()
	e.charge(system.HashCost(v))
	switch {
	case v.Exists():
		return system.Hash(e.cache.seed, v)
	case it.form == typeInfo:
		return system.Hash(e.cache.seed, it.value)
	}
	// The hashes of large elements are kept. Otherwise repeat(item) would read each
	// element once for every item around it.
	hash, known := e.cache.hashes[it.element]
	if !known {
		before := e.work()
		hash = e.hashChildren(it.element, depth)
		if e.work()-before >= worthKeepingSteps {
			e.charge(insertSteps)
			e.makeRoom(1)
			e.cache.hashes[it.element] = hash
		}
	}
	return hash
}

func (e *Evaluator) hashChildren(parent schema.Value, depth int) uint64 {
	checkDepth(depth)
	e.chargeFields(parent)
	seed := e.cache.seed
	var sum uint64 // a sum, because overflow holds its names in any order
	for m := range parent.Members() {
		e.charge(1 + m.Len() + len(m.Name())/16)
		name, position := maphash.String(seed, m.Name()), uint64(0)
		for v := range m.Values() {
			child := ElementItem(v)
			sum += maphash.Comparable(seed, [...]uint64{name, position, e.hash(&child, depth+1)})
			position++
		}
	}
	return sum
}

// distinct removes the repetitions from the collection at base.
func (e *Evaluator) distinct(base int) { e.appendNew(new(index), base, base) }

// appendNew treats the items from base to mid as a set, which seen indexes, and
// keeps of the items above only those that are new to it.
func (e *Evaluator) appendNew(seen *index, base, mid int) {
	for i := mid; i < len(e.stack); i++ {
		if !seen.contains(e, e.stack[base:mid], &e.stack[i]) {
			e.stack[mid] = e.stack[i]
			mid++
		}
	}
	e.drop(mid)
}

func distinct(k *call) *step { return unionOf(k.input()) }

func isDistinct(k *call) *step {
	input := k.input()
	return testing(func(e *Evaluator) system.Truth {
		base := e.run(input)
		top := len(e.stack)
		e.distinct(base)
		same := len(e.stack) == top
		e.drop(base)
		return system.TruthOf(same)
	})
}

func union(k *call) *step { return unionOf(k.input(), k.arg(0)) }

func combine(k *call) *step {
	input, other := k.input(), k.arg(0)
	return pushing(func(e *Evaluator) {
		input.push(e)
		other.push(e)
	})
}

// sifted keeps the items of input that are in other, or those that are not.
func sifted(input, other *step, in bool) *step {
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		top, kept := len(e.stack), base
		m := e.recallOrRun(other)
		if m == nil {
			m = &memo{items: e.from(top)}
		}
		for i := base; i < top; i++ {
			if m.index.contains(e, m.items, &e.stack[i]) == in {
				e.stack[kept] = e.stack[i]
				kept++
			}
		}
		e.drop(kept)
	})
}

func intersect(k *call) *step { return unionOf(sifted(k.input(), k.arg(0), true)) }
func exclude(k *call) *step   { return sifted(k.input(), k.arg(0), false) }
func subsetOf(k *call) *step  { return isEmpty(exclude(k)) }

func supersetOf(k *call) *step {
	input := k.input()
	return isEmpty(sifted(k.arg(0), input, false))
}
