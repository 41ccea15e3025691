package engine

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// equivalentCollections reports whether the items from base to mid can be
// paired off with those above them, in any order.
func (e *Evaluator) equivalentCollections(base, mid, depth int) bool {
	n := mid - base
	switch {
	case len(e.stack)-mid != n:
		return false
	case n == 1:
		return e.equivalent(e.stack[base], e.stack[mid], depth)
	}
	p := pairing{e: e, base: base, mid: mid, depth: depth, right: make([]partner, n)}
	for i := range n {
		p.round++
		if !p.place(i) {
			return false
		}
	}
	return true
}

// A pairing is a bipartite matching. Equivalence is not transitive, so an item may
// have to give up its partner to one that has no other.
type pairing struct {
	e                *Evaluator
	base, mid, depth int
	right            []partner
	round            int
}

// A partner is an item on the right.
type partner struct {
	taken bool
	left  int // by which it is taken
	round int // in which it was last asked for
}

// place finds a partner for item i on the left: a free one, or else one whose
// holder can be placed anew.
func (p *pairing) place(i int) bool {
	for _, taken := range [...]bool{false, true} {
		for k := range p.right {
			j := (i + k) % len(p.right) // most collections are in the same order
			r := &p.right[j]
			p.e.charge(1)
			if r.taken != taken || r.round == p.round {
				continue
			}
			if !p.e.equivalent(p.e.stack[p.base+i], p.e.stack[p.mid+j], p.depth) {
				continue
			}
			r.round = p.round
			if !taken || p.place(r.left) {
				r.taken, r.left = true, i
				return true
			}
		}
	}
	return false
}

func (e *Evaluator) equivalent(a, b Item, depth int) bool {
	x, y := a.Value(), b.Value()
	e.chargeFor(x)
	e.chargeFor(y)
	switch {
	case x.Exists() && y.Exists():
		e.charge((x.Size() + y.Size()) / 2) // text is compared character by character
		e.charge(3 * system.ConversionCost(x, y))
		if x.Kind() == system.Quantity && comparator(&a) != comparator(&b) {
			return false
		}
		return !unrelated(&a, &b, x, y) && system.Equivalent(x, y)
	case x.Exists() || y.Exists() || !a.isElement() || !b.isElement():
		return e.equal(&a, &b) == system.True
	case a.element.TypeName() != b.element.TypeName():
		return false
	}
	checkDepth(depth)
	switch a.element.TypeName() {
	case "Coding":
		if a.element.ChildText("code") != "" { // without one, the display is all that it says
			return e.equivalentMembers(a.element, b.element, "system", depth) &&
				e.equivalentMembers(a.element, b.element, "code", depth)
		}
	case "CodeableConcept":
		if a.element.Member("coding").Len() > 0 {
			return e.shareCoding(a.element, b.element, depth)
		}
	}
	return e.equivalentChildren(a.element, b.element, depth)
}

func (e *Evaluator) shareCoding(a, b schema.Value, depth int) bool {
	for x := range a.Member("coding").Values() {
		for y := range b.Member("coding").Values() {
			if e.equivalent(ElementItem(x), ElementItem(y), depth+1) {
				return true
			}
		}
	}
	return false
}

// equivalentChildren ignores ids, as FHIR asks.
func (e *Evaluator) equivalentChildren(a, b schema.Value, depth int) bool {
	e.chargeFields(a)
	e.chargeFields(b)
	for m := range b.Members() {
		if m.Name() != "id" && e.countValues(m) != e.countValues(a.Member(m.Name())) {
			return false
		}
	}
	for m := range a.Members() {
		if m.Name() != "id" && !e.equivalentMembers(a, b, m.Name(), depth) {
			return false
		}
	}
	return true
}

func (e *Evaluator) equivalentMembers(a, b schema.Value, name string, depth int) bool {
	base := len(e.stack)
	e.pushValues(a.Member(name), variant)
	mid := len(e.stack)
	e.pushValues(b.Member(name), variant)
	same := e.equivalentCollections(base, mid, depth+1)
	e.drop(base)
	return same
}
