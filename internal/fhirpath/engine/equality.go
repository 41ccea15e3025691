package engine

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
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
		case truth == system.False && a[i].blank() != b[i].blank(): // a quantity without a number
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
	e.chargeFor(y)
	switch {
	case x.Exists() && y.Exists():
		if x.Kind() == system.Quantity && comparator(a) != comparator(b) {
			return system.False
		}
		if unrelated(a, b, x, y) {
			return system.Unknown
		}
		e.chargeConversion(x, y)
		return system.Equal(x, y)
	case x.Exists() || y.Exists():
		return system.False
	case a.form == typeInfo || b.form == typeInfo:
		return system.TruthOf(a.form == b.form && a.value == b.value)
	case a.element.TypeName() != b.element.TypeName():
		return system.False
	}
	return e.equalChildren(a.element, b.element, depth)
}

func (e *Evaluator) equalChildren(a, b schema.Value, depth int) system.Truth {
	if a == b {
		return system.True
	}
	checkDepth(depth)
	e.chargeFields(a)
	e.chargeFields(b)
	// Each child of a is matched with the child of b in the same place. The count shows
	// whether b has others.
	result, unmatched := system.True, 0
	for m := range b.Members() {
		unmatched += e.countValues(m)
	}
	for m := range a.Members() {
		other, j := b.Member(m.Name()), 0
		e.charge(2 + m.Len())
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
