package engine

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// Every collection lives on the stack of the Evaluator. A step pushes its result,
// and the step that called it replaces that with its own.

// run pushes the result of s, and returns where it starts. It counts as a step
// even if the result is empty; the next charge looks at the balance.
func (e *Evaluator) run(s *step) (base int) {
	base = len(e.stack)
	e.credit--
	s.push(e)
	return base
}

// recallOrRun returns the memo of s. If s has none, it pushes the result of s and returns nil.
func (e *Evaluator) recallOrRun(s *step) *memo {
	if s.recall != nil {
		return s.recall(e)
	}
	e.run(s)
	return nil
}

// from returns the items from base to the top of the stack.
func (e *Evaluator) from(base int) []Item { return e.stack[base:] }

// drop pops all items from base on.
func (e *Evaluator) drop(base int) { e.stack = e.stack[:base] }

// replace pops the items from base to mid, and moves those above into their place.
func (e *Evaluator) replace(base, mid int) {
	e.drop(base + copy(e.stack[base:], e.stack[mid:]))
}

func (e *Evaluator) push(it Item) {
	e.stack = append(e.stack, it)
	e.charge(1)
}

// place pushes an element free of charge. Filling the slot where it lies is
// markedly faster than building an Item and copying it there.
func (e *Evaluator) place(v schema.Value, f form) {
	e.stack = append(e.stack, Item{})
	it := &e.stack[len(e.stack)-1]
	it.element, it.form = v, f
}

func (e *Evaluator) pushAll(items []Item) {
	e.stack = append(e.stack, items...)
	e.charge(1 + len(items))
}

// pushValue pushes v if it exists.
func (e *Evaluator) pushValue(v system.Value) {
	if v.Exists() {
		e.stack = append(e.stack, Item{})
		e.stack[len(e.stack)-1].value = v
		e.charge(1)
	}
}

// pushElement pushes v if it is not zero.
func (e *Evaluator) pushElement(v schema.Value) {
	if !v.IsZero() {
		e.place(v, variant)
		e.charge(1)
	}
}

// visit makes the item at i of the stack $this, as number index of its collection.
func (e *Evaluator) visit(i, index int) {
	e.scope = scope{this: span{i, i + 1}, index: index}
	e.charge(1)
}

// peek evaluates s, which may give no more than one item, and returns that or
// nil. The item is valid until the next push.
func (e *Evaluator) peek(s *step, at *site) *Item {
	items := e.borrow(s)
	switch len(items) {
	case 0:
		return nil
	case 1:
	default:
		at.fail("expects one item, but got %d", len(items))
	}
	return &items[0]
}

// borrow returns the result of s, which is valid until the next push and must
// not be changed.
func (e *Evaluator) borrow(s *step) []Item {
	e.credit--
	switch {
	case s.isThis:
		return e.stack[e.this.lo:e.this.hi]
	case s.fixed != nil:
		return s.fixed.items
	}
	base := len(e.stack)
	if m := e.recallOrRun(s); m != nil {
		return m.items
	}
	items := e.from(base)
	e.drop(base)
	return items
}

// single is peek for an item that has to last.
func (e *Evaluator) single(s *step, at *site) (Item, bool) {
	if it := e.peek(s, at); it != nil {
		return *it, true
	}
	return Item{}, false
}
