package engine

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Quantity element says more than the System value that it converts to: the
// system of its code, and a comparator. This file applies those.

const (
	ucumSystem     = "http://unitsofmeasure.org"
	calendarSystem = "http://hl7.org/fhirpath/CodeSystem/calendar-units"
)

// IsQuantity reports whether t is Quantity or specializes it.
func IsQuantity(t *schema.Type) bool { return t.Kind == schema.Complex && t.Is("Quantity") }

func quantityValue(v schema.Value) system.Value {
	unit := v.ChildText("code")
	if unit == "" {
		unit = v.ChildText("unit")
	}
	if unit == "" {
		unit = "1"
	}
	return system.ElementQuantity(system.Parse(system.Decimal, v.ChildText("value")), unit)
}

// unrelated reports whether x and y, the values of a and b, are quantities whose
// units only look as if they convert. A code from a system that we do not know is
// related to nothing but the same code, where that names no other system.
func unrelated(a, b *Item, x, y system.Value) bool {
	if x.Kind() != system.Quantity || y.Kind() != system.Quantity {
		return false
	}
	p, q := a.Element().ChildText("system"), b.Element().ChildText("system")
	if converts(p) && converts(q) {
		return false
	}
	_, unitX := x.Parts()
	_, unitY := y.Parts()
	return unitX != unitY || p != "" && q != "" && p != q
}

// converts reports whether we can convert the units of a code system.
func converts(codeSystem string) bool {
	return codeSystem == "" || codeSystem == ucumSystem || codeSystem == calendarSystem
}

// comparator returns the "<" of a quantity that says "less than".
func comparator(it *Item) string { return it.Element().ChildText("comparator") }

// beyondComparators returns the order of two quantities, given that of their numbers.
// It is known only if all the values that their comparators allow agree.
func beyondComparators(a, b *Item, order int) (_ int, known bool) {
	p, q := comparator(a), comparator(b)
	if p == "" && q == "" {
		return order, true
	}
	atMost := func(c string) bool { return c == "" || c[0] == '<' }
	atLeast := func(c string) bool { return c == "" || c[0] == '>' }
	strict := p == "<" || p == ">" || q == "<" || q == ">"
	switch {
	case atMost(p) && atLeast(q) && (order < 0 || order == 0 && strict):
		return -1, true
	case atLeast(p) && atMost(q) && (order > 0 || order == 0 && strict):
		return 1, true
	}
	return 0, false
}
