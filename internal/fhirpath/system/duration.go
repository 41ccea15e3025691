package system

import (
	"math/big"
	"strings"
)

// This file has the rules for quantities of time. FHIRPath gives the calendar's year
// 12 months or 365 days, and its month 30 days. UCUM's 'a' and 'mo' are averages of
// 365.25 days and a twelfth of that. From the week down, the two agree.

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

// pair takes two numbers or quantities apart, each as it is meant beside the other.
func pair(a, b Value) (x, y quantity) {
	x, y = a.quantity(), b.quantity()
	x, y = x.beside(y), y.beside(x)
	if x.isWeeksOrLess() || y.isWeeksOrLess() {
		return x.nominal(), y.nominal()
	}
	return x, y
}

// beside reads an element's 'a' or 'mo' as the calendar's, if other is a duration of
// the calendar. Beside any other unit it stays UCUM's, so that it equals 1 'a'.
func (q quantity) beside(other quantity) quantity {
	if other.calendar || other.isWeeksOrLess() {
		return q.onCalendar()
	}
	return q
}

// onCalendar reads an element's 'a' or 'mo' as the calendar's.
func (q quantity) onCalendar() quantity {
	if !q.source.fromElement || q.calendar || !q.isYearsOrMonths() {
		return q
	}
	number, _ := q.source.Parts()
	word := " year"
	if q.unit == "mo" {
		word = " month"
	}
	q.source.text, q.calendar = number.text+word, true
	return q
}

// isYearsOrMonths is true of the calendar's and of UCUM's.
func (q quantity) isYearsOrMonths() bool { return q.unit == "a" || q.unit == "mo" }

func (q quantity) isWeeksOrLess() bool { return millisIn(q.unit) > 0 && !q.isYearsOrMonths() }

// nominal gives the calendar's years and months their lengths in days.
func (q quantity) nominal() quantity {
	switch {
	case q.calendar && q.unit == "a":
		q.unit = "365.d"
	case q.calendar:
		q.unit = "30.d"
	}
	q.calendar = false
	return q
}

// compareWithAverage orders the calendar's years or months and a unit that the
// calendar lacks, such as 'a'. The order is known only if no true length of those
// years and months could change it.
func compareWithAverage(calendar, other quantity) (order int, known bool) {
	day, scale, ok := scales(quantity{unit: "d"}, other)
	if !ok {
		return 0, false
	}
	years, months := toRat(calendar.number), new(big.Rat)
	if calendar.unit == "mo" {
		// Each twelve months are a year, whose length varies less than theirs.
		months.Set(years)
		years.SetInt(new(big.Int).Quo(months.Num(), new(big.Int).Mul(months.Denom(), big.NewInt(12))))
		months.Sub(months, times(years, 12))
	}
	otherDays := scale.Convert(toRat(other.number), day)
	orderAt := func(daysInYear, daysInMonth int64) int {
		days := times(years, daysInYear)
		return days.Add(days, times(months, daysInMonth)).Cmp(otherDays)
	}
	order = orderAt(365, 28)
	return order, order == orderAt(366, 31)
}

func times(x *big.Rat, n int64) *big.Rat { return new(big.Rat).Mul(x, big.NewRat(n, 1)) }

// divideDurations returns how often b goes into a.
func divideDurations(a, b quantity) Value {
	both, ok := align(a, b, true)
	if !ok || a.calendar != b.calendar {
		return Value{}
	}
	return NewQuantity(decimalArithmetic("/", both.x, both.y), "1")
}

// withoutCalendarFactors makes equal durations hash alike. A year can equal 360, 365
// or 365.25 days, so this divides out the primes in which those numbers differ.
func withoutCalendarFactors(seconds *big.Rat) *big.Rat {
	if seconds.Sign() == 0 {
		return seconds
	}
	primes := big.NewInt(2 * 3 * 5 * 73 * 487)
	strip := func(n *big.Int) *big.Int {
		// Raised to the length of n in bits, the primes cover all their powers in n.
		common := new(big.Int).Exp(primes, big.NewInt(int64(n.BitLen())), n)
		return common.Quo(n, common.GCD(nil, nil, common, n))
	}
	return new(big.Rat).SetFrac(strip(seconds.Num()), strip(seconds.Denom()))
}
