package engine

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/schema"
)

func (e *Evaluator) equalCollections(a, b []Item) system.Truth {
	switch {
	case len(a) == 0 || len(b) == 0:
		return system.Unknown
	case len(a) != len(b):
		return system.False
	}
	result := system.True
	for i := range a {
		switch truth := e.equal(&a[i], &b[i]); {
		case truth == system.Unknown || a[i].valueless() || b[i].valueless():
			result = system.Unknown
		case truth == system.False:
			return system.False
		}
	}
	return result
}

// valueless reports whether the item is a primitive that has only extensions.
func (it *Item) valueless() bool {
	return it.isElement() && it.element.Type().Kind == schema.Primitive && !it.element.HasValue()
}

// equal compares two items by their values, or if they have none, child by child.
func (e *Evaluator) equal(a, b *Item) system.Truth { return e.equalAt(a, b, 0) }

func (e *Evaluator) equalAt(a, b *Item, depth int) system.Truth {
	x, y := a.Value(), b.Value()
	e.chargeFor(x)
	switch {
	case x.Exists() && y.Exists():
		if x.Kind() != system.String {
			e.chargeFor(y)
		}
		if x.Kind() == system.Quantity && comparator(a) != comparator(b) {
			return system.False
		}
		return system.Equal(matched(a, b, x, y))
	case x.Exists() || y.Exists():
		return system.False
	case a.form == typeInfo || b.form == typeInfo:
		return system.TruthOf(a.form == b.form && a.value == b.value)
	case a.element.TypeName() != b.element.TypeName():
		return system.False
	}
	return e.equalChildren(a.element, b.element, depth)
}

// comparator returns the "<" of a quantity that says "less than".
func comparator(it *Item) string { return it.Element().ChildText("comparator") }

func (e *Evaluator) equalChildren(a, b schema.Value, depth int) system.Truth {
	if a == b {
		return system.True
	}
	checkDepth(depth)
	result, unmatched := system.True, 0
	for m := range b.Members() {
		unmatched += e.countValues(m)
	}
	for m := range a.Members() {
		other, j := b.Member(m.Name()), 0
		for v := range m.Values() {
			for j < other.Len() && other.At(j).IsNull() {
				j++
			}
			if j == other.Len() {
				return system.False
			}
			x, y := ElementItem(v), ElementItem(other.At(j))
			switch e.equalAt(&x, &y, depth+1) {
			case system.False:
				return system.False
			case system.Unknown:
				result = system.Unknown
			}
			j++
			unmatched--
		}
	}
	if unmatched != 0 {
		return system.False
	}
	return result
}

// checkDepth ends the walk of a struct that holds itself.
func checkDepth(depth int) {
	if depth > schema.MaxDepth {
		exceeded("meets elements nested more than %d deep", schema.MaxDepth)
	}
}

// equivalentCollections reports whether the items from base to mid can be
// paired off with those above them, in any order. It reorders the latter.
func (e *Evaluator) equivalentCollections(base, mid, depth int) bool {
	n, top := mid-base, len(e.stack)
	if top-mid != n {
		return false
	}
	for i := range n {
		// Equivalence is not transitive, so an equal partner goes before a looser one.
		j := mid + i
		for j < top && (n == 1 || e.equalAt(&e.stack[base+i], &e.stack[j], depth) != system.True) {
			j++
		}
		if j == top {
			for j = mid + i; j < top && !e.equivalent(e.stack[base+i], e.stack[j], depth); {
				j++
			}
		}
		if j == top {
			return false
		}
		e.stack[mid+i], e.stack[j] = e.stack[j], e.stack[mid+i]
	}
	return true
}

func (e *Evaluator) equivalent(a, b Item, depth int) bool {
	x, y := a.Value(), b.Value()
	e.chargeFor(x)
	e.chargeFor(y)
	switch {
	case x.Exists() && y.Exists():
		return (x.Kind() != system.Quantity || comparator(&a) == comparator(&b)) && system.Equivalent(x, y)
	case x.Exists() || y.Exists() || !a.isElement() || !b.isElement():
		return e.equal(&a, &b) == system.True
	case a.element.TypeName() != b.element.TypeName():
		return false
	}
	checkDepth(depth)
	switch a.element.TypeName() {
	case "Coding":
		return e.equivalentMembers(a.element, b.element, "system", depth) &&
			e.equivalentMembers(a.element, b.element, "code", depth)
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
