package engine

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
)

// A search speeds up a filter that is applied to one collection again and again with
// another value, as in %resource.actor.where(key = %context.initiator). It looks the
// value up in a hash table, and hands the filter only the items that may pass.
type search struct {
	// The filter can be true of an item only if one of these holds.
	keys []searchKey
}

// A searchKey is the comparison "path = wanted", where path starts at the item and
// wanted does not depend on it.
type searchKey struct{ path, wanted *step }

// A table holds the positions of the items in a memo, by the values at their keys' paths.
type table map[tableKey][]int

type tableKey struct {
	key  int // its position in search.keys
	hash uint64
}

// candidates returns a step for those items of input of which a criterion may be true.
// The criterion has been compiled.
func (c *compiler) candidates(input *step, criterion syntax.Node) *step {
	recall := input.recall
	if recall == nil {
		recall = input.recallList
	}
	s := &search{keys: c.searchKeys(criterion)}
	// Leaving items out would change the $index of the others.
	if recall == nil || s.keys == nil || c.uses(criterion).hasAny(usesIndex) {
		return input
	}
	return pushing(func(e *Evaluator) {
		if m := recall(e); m != nil {
			s.pushCandidates(e, m)
		}
	})
}

// searchKeys returns comparisons of which one must hold for n to be true, or nil if it finds none.
func (c *compiler) searchKeys(n syntax.Node) []searchKey {
	b, ok := n.(*syntax.Binary)
	if !ok {
		return nil
	}
	switch b.Op {
	case "=":
		if isPlainPath(b.Left) && c.isWanted(b.Right) {
			return []searchKey{{path: c.operands[b.Left], wanted: c.operands[b.Right]}}
		}
		if isPlainPath(b.Right) && c.isWanted(b.Left) {
			return []searchKey{{path: c.operands[b.Right], wanted: c.operands[b.Left]}}
		}
	case "and":
		if keys := c.searchKeys(b.Left); keys != nil {
			return keys
		}
		return c.searchKeys(b.Right)
	case "or":
		if left, right := c.searchKeys(b.Left), c.searchKeys(b.Right); left != nil && right != nil {
			return append(left, right...)
		}
	}
	return nil
}

// isWanted reports whether n is the same for all items, but may differ from one search to the next.
func (c *compiler) isWanted(n syntax.Node) bool {
	u := c.uses(n)
	return u != 0 && !u.hasAny(usesThis|usesIndex)
}

// isPlainPath reports whether n does nothing but navigate from $this.
func isPlainPath(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Member:
		return n.Input == nil || isPlainPath(n.Input)
	case *syntax.Iterator:
		return n.Name == "$this"
	}
	return false
}

func (s *search) pushCandidates(e *Evaluator, m *memo) {
	t, searchedBefore := m.tables[s]
	switch {
	case len(m.items) < indexFrom:
		e.pushAll(m.items)
		return
	case !searchedBefore:
		// A table pays only from the second search on, so the first one just leaves a note.
		if m.tables == nil {
			m.tables = make(map[*search]table)
		}
		m.tables[s] = nil
		e.pushAll(m.items)
		return
	case t == nil:
		t = s.tableOf(e, m.items)
		m.tables[s] = t
	}
	var positions []int
	for i, key := range s.keys {
		if hash, ok := e.hashOfFirst(key.wanted); ok {
			positions = append(positions, t[tableKey{i, hash}]...)
		}
	}
	e.charge(4*len(s.keys) + 2*len(positions))
	slices.Sort(positions)
	for _, i := range slices.Compact(positions) {
		e.push(m.items[i])
	}
}

func (s *search) tableOf(e *Evaluator, items []Item) table {
	t := make(table)
	outer, base := e.scope, len(e.stack)
	for position := range items {
		e.push(items[position])
		e.visit(base, position)
		for i, key := range s.keys {
			if hash, ok := e.hashOfFirst(key.path); ok {
				e.charge(8 * insertSteps) // an entry may need a list of its own
				e.cache.size++
				t[tableKey{i, hash}] = append(t[tableKey{i, hash}], position)
			}
		}
		e.drop(base)
	}
	e.scope = outer
	return t
}

// hashOfFirst hashes the first item of the result of s. Equal collections have equal
// first items, and an empty one equals nothing.
func (e *Evaluator) hashOfFirst(s *step) (hash uint64, ok bool) {
	items := e.borrow(s)
	if len(items) == 0 {
		return 0, false
	}
	return e.hash(&items[0], 0), true
}
