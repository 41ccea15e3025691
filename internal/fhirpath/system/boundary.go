package system

import "github.com/cockroachdb/apd/v3"

// Precision returns the decimal places of a number or a quantity, or the
// digits of a date or time.
func Precision(v Value) Value {
	if !v.kind.IsTemporal() {
		return Int(int(max(-v.decimal().Exponent, 0)))
	}
	m := v.moment()
	return Int(m.digitsTo(m.last) + m.places)
}

// digitsTo counts the digits of m's kind down to the given field.
func (m *moment) digitsTo(c Component) int {
	if m.kind == Time {
		return 2 * int(c-Hour+1)
	}
	return 4 + 2*int(c)
}

// FullPrecision is the precision of a boundary when none is asked for.
func FullPrecision(v Value) int {
	switch v.kind {
	case Date:
		return 8
	case DateTime:
		return 17
	case Time:
		return 9
	}
	return min(max(8, int(Precision(v).n)+1), inexactDigits)
}

// Boundary returns the least or the greatest value that v may stand for, at
// the given precision. It returns no value if v's type has no such precision.
func Boundary(v Value, precision int, high bool) Value {
	if v.kind.IsTemporal() {
		return momentBoundary(v.moment(), precision, high)
	}
	if precision < 0 || precision > inexactDigits {
		return Value{}
	}
	// A number stands for all within half a unit of its last digit. That edge is
	// rounded outwards.
	d, places := v.decimal(), int32(precision)
	half, mode := apd.New(-5, d.Exponent-1), apd.RoundFloor
	if high {
		half.Negative, mode = false, apd.RoundCeiling
	}
	edge := compute(precise(maxDecimal).Add, d, half)
	if !edge.Exists() {
		return Value{}
	}
	if !d.IsZero() && rounded(d, places, apd.RoundHalfUp).IsZero() {
		mode = apd.RoundDown // too small to show at this precision, on either side
	}
	return v.withNumber(Parse(Decimal, rounded(edge.decimal(), places, mode).Text('f')))
}

func momentBoundary(m moment, precision int, high bool) Value {
	if m.kind == Date && precision > 8 {
		m.kind = DateTime
	}
	if m.kind == DateTime && m.last == Hour {
		m.last = Minute // FHIR has no hour without minutes, and HL7's suite reads it as minute 00
	}
	if high {
		m.fillHigh()
	}
	if m.kind == DateTime && m.zone == "" {
		m.zone = "+14:00" // where a day begins first
		if high {
			m.zone = "-12:00" // and ends last
		}
	}
	// A precision counts digits. It must end at a field, or at the milliseconds.
	first, finest := m.span()
	if finest == Second && precision == m.digitsTo(Second)+3 {
		m.last, m.places = Second, 3
		return m.value()
	}
	for c := first; c <= finest; c++ {
		if m.digitsTo(c) == precision {
			m.cut(c)
			return m.value()
		}
	}
	return Value{}
}

// fillHigh gives each field that m lacks its greatest value.
func (m *moment) fillHigh() {
	greatest := [...]int{Month: 12, Hour: 23, Minute: 59, Second: 59}
	copy(m.fields[m.last+1:], greatest[m.last+1:])
	if m.last < Day {
		m.fields[Day] = daysIn(m.fields[Year], m.fields[Month])
	}
	m.nanos += powerOfTen(9-m.places) - 1
}
