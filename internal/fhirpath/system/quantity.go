package system

import (
	"hash/maphash"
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

// ElementQuantity is NewQuantity for a Quantity element. FHIR writes years and
// months as 'a' and 'mo', which in UCUM are averages. In the result, and in what is
// computed from it, they are the calendar's beside a date or another duration.
func ElementQuantity(number Value, unit string) Value {
	v := NewQuantity(number, unit)
	v.fromElement = v.Exists()
	return v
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
	v.text = number.String() + v.text[strings.IndexByte(v.text, ' '):]
	return v
}

// A quantity is a Quantity, or a number as one, taken apart for computing.
type quantity struct {
	source Value
	number *apd.Decimal
	unit   string // a calendar word is replaced by its UCUM code

	// calendar marks the calendar's years and months. They convert by the rules of
	// duration.go, and are merely equivalent to UCUM's 'a' and 'mo'.
	calendar bool
}

func (v Value) quantity() quantity {
	if v.kind != Quantity {
		v = NewQuantity(v, "1")
	}
	_, unit := v.Parts()
	q := quantity{source: v, number: v.decimal(), unit: unit}
	if code := calendarCode(unit); code != "" {
		q.unit, q.calendar = code, code == "a" || code == "mo"
	}
	return q
}

// scales returns the scales of two quantities, if their units convert.
func scales(a, b quantity) (x, y ucum.Scale, ok bool) {
	x, okX := ucum.ScaleOf(a.unit)
	y, okY := ucum.ScaleOf(b.unit)
	return x, y, okX && okY && x.Dimension() == y.Dimension()
}

// compareQuantities orders two quantities that come from [pair].
func compareQuantities(a, b quantity) (order int, known bool) {
	switch {
	case a.calendar && !b.calendar:
		return compareWithAverage(a, b)
	case b.calendar && !a.calendar:
		order, known = compareWithAverage(b, a)
		return -order, known
	case a.unit == b.unit:
		return a.number.Cmp(b.number), true
	}
	x, y, ok := scales(a, b)
	if !ok {
		return 0, false
	}
	return x.Convert(toRat(a.number), y).Cmp(toRat(b.number)), true
}

// Comparable reports whether two numbers or quantities have units that convert.
func Comparable(a, b Value) bool {
	x, y := pair(a, b)
	_, known := compareQuantities(x, y)
	return known && x.calendar == y.calendar
}

// aligned is two quantities as numbers in one unit.
type aligned struct {
	x, y  *apd.Decimal
	unit  Value // the quantity whose unit they are in
	exact bool  // neither number was rounded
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
		y, exact := decimalOf(scaleB.Convert(toRat(b.number), scaleA))
		return aligned{a.number, y, a.source, exact}, y != nil
	}
	x, exact := decimalOf(scaleA.Convert(toRat(a.number), scaleB))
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

func quantityArithmetic(op string, left, right Value) Value {
	if op == "+" || op == "-" {
		a, b := pair(left, right)
		sum := addQuantities(op, a, b)
		sum.fromElement = sum.Exists() && (left.fromElement || right.fromElement)
		return sum
	}
	a, b := left.quantity(), right.quantity()
	number := decimalArithmetic(op, a.number, b.number)
	switch {
	case b.unit == "1":
		return a.source.withNumber(number)
	case a.unit == "1" && op == "*":
		return b.source.withNumber(number)
	case op == "/" && (a.calendar || b.calendar):
		return divideDurations(pair(left, right))
	case a.calendar || b.calendar:
		return Value{} // UCUM has no code for such a product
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
	if !ok || a.calendar != b.calendar || a.unit != b.unit && (a.shifted() || b.shifted()) {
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
	target.fromElement = v.fromElement
	from, to := pair(v, target)
	if from.unit == to.unit {
		number, _ := v.Parts()
		return target.withNumber(number)
	}
	// A year has twelve months, however long they are. Anything else is converted through days.
	if !from.isYearsOrMonths() || !to.isYearsOrMonths() {
		from, to = from.nominal(), to.nominal()
	}
	x, y, ok := scales(from, to)
	if !ok {
		return Value{}
	}
	reading := x.Convert(toRat(from.number), y)
	return target.withNumber(fromRat(reading))
}

// hashAmount is [Hash] for a decimal or a quantity. It hashes the amount in base units.
func hashAmount(seed maphash.Seed, v Value) uint64 {
	q := v.quantity()
	number, dimension := toRat(q.number), ""
	if q.unit != "1" {
		scale, ok := ucum.ScaleOf(q.unit)
		if ok {
			number, dimension = scale.InBaseUnits(number), scale.Dimension()
		} else {
			dimension = q.unit // it equals only a quantity with the very same unit
		}
	}
	var hash uint64
	if dimension != "" {
		hash = maphash.String(seed, dimension)
	}
	if number == nil {
		return hash
	}
	if dimension == ucum.Time {
		number = withoutCalendarFactors(number)
	}
	if number.IsInt() && number.Num().IsInt64() {
		return hash + maphash.Comparable(seed, number.Num().Int64()) // as an Integer is hashed
	}
	return hash + maphash.Bytes(seed, number.Num().Bytes()) + 3*maphash.Bytes(seed, number.Denom().Bytes())
}
