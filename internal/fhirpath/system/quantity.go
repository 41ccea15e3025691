package system

import (
	"math/big"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/ucum"
)

// NewQuantity returns a number with a unit, written in quotes. It returns no
// value if number is none.
func NewQuantity(number Value, unit string) Value {
	if !number.kind.IsNumber() {
		return Value{}
	}
	return Value{kind: Quantity, text: number.String() + " '" + unit + "'"}
}

// parseQuantity reads 4, 4 'mg' or 4 days.
func parseQuantity(text string) Value {
	rest, _ := skipNumber(text)
	number := Parse(Decimal, text[:len(text)-len(rest)])
	switch unit := strings.TrimLeft(rest, " \t\r\n"); {
	case !number.Exists():
	case unit == "":
		return NewQuantity(number, "1")
	case len(unit) > 2 && unit[0] == '\'' && unit[len(unit)-1] == '\'':
		return NewQuantity(number, unit[1:len(unit)-1])
	case calendarCode(unit) != "":
		return Value{kind: Quantity, text: number.text + " " + unit}
	}
	return Value{}
}

// Parts returns the number and the unit of a quantity. A plain number has the unit 1.
func (v Value) Parts() (number Value, unit string) {
	if v.kind != Quantity {
		return v, "1"
	}
	text, unit, _ := strings.Cut(v.text, " ")
	if unit[0] == '\'' {
		unit = unit[1 : len(unit)-1]
	}
	return Value{kind: Decimal, text: text}, unit
}

// withNumber returns number, with v's unit if v has one.
func (v Value) withNumber(number Value) Value {
	if v.kind != Quantity || !number.Exists() {
		return number
	}
	return Value{kind: Quantity, text: number.String() + v.text[strings.IndexByte(v.text, ' '):]}
}

// calendarCode returns the UCUM unit nearest to a calendar word, or "".
func calendarCode(word string) string {
	switch strings.TrimSuffix(word, "s") {
	case "year":
		return "a"
	case "month":
		return "mo"
	case "week":
		return "wk"
	case "day":
		return "d"
	case "hour":
		return "h"
	case "minute":
		return "min"
	case "second":
		return "s"
	case "millisecond":
		return "ms"
	}
	return ""
}

// A quantity is a Quantity, or a number as one, taken apart for computing.
type quantity struct {
	source Value
	number *apd.Decimal
	unit   string // a calendar word is replaced by its UCUM code

	// variable marks calendar years and months. They have no fixed length, so
	// they convert to each other only, and are merely equivalent to 'a' and 'mo'.
	variable bool
}

func (v Value) quantity() quantity {
	if v.kind != Quantity {
		v = NewQuantity(v, "1")
	}
	_, unit := v.Parts()
	q := quantity{source: v, number: v.decimal(), unit: unit}
	if code := calendarCode(unit); code != "" {
		q.unit, q.variable = code, code == "a" || code == "mo"
	}
	return q
}

// scales returns the scales of two quantities, if their units convert.
func scales(a, b quantity) (x, y ucum.Scale, ok bool) {
	x, okX := ucum.ScaleOf(a.unit)
	y, okY := ucum.ScaleOf(b.unit)
	return x, y, okX && okY && x.Dimension() == y.Dimension()
}

func (q quantity) inBase(scale ucum.Scale) *big.Rat { return scale.ToBase(toRat(q.number)) }

func compareQuantities(a, b quantity) (order int, known bool) {
	switch {
	case a.variable && !b.variable:
		return compareWithFixed(a, b)
	case b.variable && !a.variable:
		order, known = compareWithFixed(b, a)
		return -order, known
	case a.unit == b.unit:
		return a.number.Cmp(b.number), true
	}
	x, y, ok := scales(a, b)
	if !ok {
		return 0, false
	}
	return a.inBase(x).Cmp(b.inBase(y)), true
}

// compareWithFixed orders calendar years or months and a fixed length of time, if
// no length of those years and months could change the answer.
func compareWithFixed(calendar, fixed quantity) (order int, known bool) {
	day, scale, ok := scales(quantity{unit: "d"}, fixed)
	if !ok {
		return 0, false
	}
	years, months := toRat(calendar.number), new(big.Rat)
	if calendar.unit == "mo" {
		months.Set(years)
		years.SetInt(new(big.Int).Quo(months.Num(), new(big.Int).Mul(months.Denom(), big.NewInt(12))))
		months.Sub(months, times(years, 12))
	}
	orderAt := func(daysInYear, daysInMonth int64) int {
		days := times(years, daysInYear)
		return day.ToBase(days.Add(days, times(months, daysInMonth))).Cmp(fixed.inBase(scale))
	}
	order = orderAt(365, 28)
	return order, order == orderAt(366, 31)
}

func times(x *big.Rat, n int64) *big.Rat { return new(big.Rat).Mul(x, big.NewRat(n, 1)) }

// Comparable reports whether two numbers or quantities have units that convert.
func Comparable(a, b Value) bool {
	x, y := a.quantity(), b.quantity()
	_, known := compareQuantities(x, y)
	return known && x.variable == y.variable
}

// aligned is two quantities as numbers in one unit.
type aligned struct {
	x, y  *apd.Decimal
	unit  Value
	exact bool
}

// align expresses two quantities in one of their two units, the finer or the coarser.
func align(a, b quantity, finer bool) (_ aligned, ok bool) {
	if a.unit == b.unit {
		return aligned{a.number, b.number, a.source, true}, true
	}
	scaleA, scaleB, ok := scales(a, b)
	if !ok {
		return aligned{}, false
	}
	if scaleB.Finer(scaleA) != finer {
		y, exact := decimalOf(scaleA.FromBase(b.inBase(scaleB)))
		return aligned{a.number, y, a.source, exact}, y != nil
	}
	x, exact := decimalOf(scaleB.FromBase(a.inBase(scaleA)))
	return aligned{x, b.number, b.source, exact}, x != nil
}

// decimalOf returns nil for a number that is out of range.
func decimalOf(r *big.Rat) (d *apd.Decimal, exact bool) {
	number := fromRat(r)
	if !number.Exists() {
		return nil, false
	}
	d = number.decimal()
	return d, toRat(d).Cmp(r) == 0
}

func equivalentQuantities(a, b quantity) bool {
	both, ok := align(a, b, false)
	return ok && equivalentDecimals(both.x, both.y)
}

func quantityArithmetic(op string, a, b quantity) Value {
	if op == "+" || op == "-" {
		return addQuantities(op, a, b)
	}
	number := decimalArithmetic(op, a.number, b.number)
	switch {
	case b.unit == "1":
		return a.source.withNumber(number)
	case a.unit == "1" && op == "*":
		return b.source.withNumber(number)
	case a.variable && b.variable && op == "/":
		if both, ok := align(a, b, true); ok {
			return NewQuantity(decimalArithmetic(op, both.x, both.y), "1")
		}
		return Value{}
	case a.variable || b.variable:
		return Value{}
	}
	combine := ucum.Multiply
	if op == "/" {
		combine = ucum.Divide
	}
	if unit, ok := combine(a.unit, b.unit); ok {
		return NewQuantity(number, unit)
	}
	return Value{}
}

// addQuantities adds or subtracts in the finer unit, unless only the coarser one
// holds both exactly.
func addQuantities(op string, a, b quantity) Value {
	both, ok := align(a, b, true)
	if !ok || a.variable != b.variable || a.unit != b.unit && (a.shifted() || b.shifted()) {
		return Value{}
	}
	if !both.exact {
		if coarser, _ := align(a, b, false); coarser.exact {
			both = coarser
		}
	}
	return both.unit.withNumber(decimalArithmetic(op, both.x, both.y))
}

// shifted reports whether q is on a scale such as Cel. Adding two readings on
// different scales of that sort has no one meaning.
func (q quantity) shifted() bool {
	scale, _ := ucum.ScaleOf(q.unit)
	return scale.Shifted()
}

// InUnit converts a quantity to a UCUM unit or a calendar word. It returns no
// value if the units do not convert.
func InUnit(v Value, unit string) Value {
	target := NewQuantity(Int(1), unit)
	if calendarCode(unit) != "" {
		target = parseQuantity("1 " + unit)
	}
	from, to := v.quantity(), target.quantity()
	if from.unit == to.unit {
		number, _ := v.Parts()
		return target.withNumber(number)
	}
	if from.variable != to.variable && (!from.yearly() || !to.yearly()) {
		from, to = from.nominal(), to.nominal()
	}
	x, y, ok := scales(from, to)
	if !ok {
		return Value{}
	}
	reading := y.FromBase(from.inBase(x))
	return target.withNumber(fromRat(reading))
}

// yearly reports whether q is in years or months of either sort. A year has twelve
// months, however long they are.
func (q quantity) yearly() bool { return q.unit == "a" || q.unit == "mo" }

// nominal gives a calendar year 365 days and a month 30, as FHIRPath does when
// it is asked outright to convert them.
func (q quantity) nominal() quantity {
	switch {
	case q.variable && q.unit == "a":
		q.unit = "365.d"
	case q.variable:
		q.unit = "30.d"
	}
	return q
}

// Matching returns a quantity from a resource as it is meant beside other.
// FHIR can write years and months only as 'a' and 'mo', so next to a date or a
// calendar duration they are the calendar's.
func Matching(v, other Value) Value {
	if v.kind != Quantity || !other.kind.IsTemporal() && (other.kind != Quantity || !other.quantity().variable) {
		return v
	}
	switch number, unit := v.Parts(); unit {
	case "a":
		return Value{kind: Quantity, text: number.text + " year"}
	case "mo":
		return Value{kind: Quantity, text: number.text + " month"}
	}
	return v
}
