package system

import (
	"errors"
	"time"

	"github.com/cockroachdb/apd/v3"
)

const (
	millisPerDay = 24 * 60 * 60 * 1000
	maxMillis    = 10000 * 366 * millisPerDay // no longer step stays in the calendar
)

var errDateUnitOnTime = errors.New("a time of day cannot be moved by days, weeks, months or years")

// millisIn returns the length of a UCUM unit of time, or 0 for any other unit.
// A year and a month have their nominal lengths.
func millisIn(unit string) int64 {
	switch unit {
	case "a":
		return 365 * millisPerDay
	case "mo":
		return 30 * millisPerDay
	case "wk":
		return 7 * millisPerDay
	case "d":
		return millisPerDay
	case "h":
		return 60 * 60 * 1000
	case "min":
		return 60 * 1000
	case "s":
		return 1000
	case "ms":
		return 1
	}
	return 0
}

// addDuration moves a date or time by the calendar. The result is as precise
// as v: what the duration holds below that precision is dropped, and so is the
// fraction of any unit above the second.
func addDuration(v, duration Value) (Value, error) {
	if !duration.Exists() {
		return Value{}, nil
	}
	m, q := v.moment(), duration.quantity().onCalendar()
	length := millisIn(q.unit)
	switch {
	case length == 0 || length >= millisIn("mo") && !q.calendar:
		return Value{}, errNotDuration
	case m.kind == Time && length >= millisPerDay:
		return Value{}, errDateUnitOnTime
	case q.unit == "s": // seconds keep their fraction, so they are counted as milliseconds
		q.number.Exponent += 3
		length = 1
	}
	n, err := rounded(q.number, 0, apd.RoundDown).Int64()
	if inRange := err == nil && -maxMillis/length <= n && n <= maxMillis/length; !inRange {
		return Value{}, nil
	}
	switch {
	case q.unit == "a":
		m.addMonths(n * 12)
	case q.unit == "mo":
		m.addMonths(n)
	case m.last == Year:
		m.addMonths(n * length / millisIn("a") * 12)
	case m.last == Month:
		m.addMonths(n * length / millisIn("mo"))
	default:
		m.addMillis(n * length)
	}
	return m.value(), nil
}

// addMonths ends on the last day of a month that is too short for m's day.
func (m *moment) addMonths(n int64) {
	if m.last == Year {
		n -= n % 12
	}
	f := &m.fields
	months := max(f[Year]*12+f[Month]-1+int(n), 0)
	f[Year], f[Month] = months/12, months%12+1
	f[Day] = min(f[Day], daysIn(f[Year], f[Month]))
}

// addMillis drops the part of n that is below the precision of m.
func (m *moment) addMillis(n int64) {
	if m.places > 0 {
		m.places = max(m.places, 3)
	} else {
		n -= n % millisIn([...]string{Day: "d", Hour: "h", Minute: "min", Second: "s"}[m.last])
	}
	days := int(n / millisPerDay)
	if m.kind == Time {
		days = 0 // the clock goes round
	}
	m.setWall(m.wall().AddDate(0, 0, days).Add(time.Duration(n%millisPerDay) * time.Millisecond))
}

// Between counts the calendar units, such as "day", from one date or time to
// another: those that passed whole, or else the boundaries that were crossed.
// It returns no value if either is less precise than the unit.
func Between(from, to Value, unit string, whole bool) (Value, error) {
	code := calendarCode(unit)
	length := millisIn(code)
	switch {
	case length == 0:
		return Value{}, errors.New("expected a calendar unit such as 'day'")
	case (from.kind == Time) != (to.kind == Time):
		return Value{}, errors.New("a time of day cannot be compared with a date")
	case from.kind == Time && length >= millisPerDay:
		return Value{}, errors.New("times of day are not days, weeks, months or years apart")
	}
	a, b, field := from.moment(), to.moment(), fieldOf(code)
	last := min(a.last, b.last)
	if last < field {
		return Value{}, nil
	}
	// Boundaries of days and above are those of each moment's own zone. All else is counted in one zone.
	if a.zone != "" && b.zone != "" && (whole || field >= Hour) {
		b = b.shifted(a.offset() - b.offset())
	}
	// To count boundaries, drop all that is finer than the unit. To count whole units,
	// drop only what one of the two lacks.
	if !whole {
		last = field
	}
	if last < Second || !whole && code == "s" {
		a.cut(last)
		b.cut(last)
	}
	return Whole(Integer, unitsBetween(a, b, code, whole)), nil
}

func unitsBetween(a, b moment, code string, whole bool) int64 {
	start, end := a.wall(), b.wall()
	switch {
	case code == "a":
		return monthsBetween(a, b) / 12
	case code == "mo":
		return monthsBetween(a, b)
	case code == "wk" && !whole: // a week begins on Sunday
		start, end = start.AddDate(0, 0, -int(start.Weekday())), end.AddDate(0, 0, -int(end.Weekday()))
	}
	return (end.UnixMilli() - start.UnixMilli()) / millisIn(code)
}

// monthsBetween counts the whole months from a to b.
func monthsBetween(a, b moment) int64 {
	if b.wall().Before(a.wall()) {
		return -monthsBetween(b, a)
	}
	n := int64((b.fields[Year]-a.fields[Year])*12 + b.fields[Month] - a.fields[Month])
	a.last = Second
	a.addMonths(n)
	if a.wall().After(b.wall()) {
		n--
	}
	return n
}

func fieldOf(code string) Component {
	switch code {
	case "a":
		return Year
	case "mo":
		return Month
	case "wk", "d":
		return Day
	case "h":
		return Hour
	case "min":
		return Minute
	}
	return Second
}

// cut drops all that is finer than the given field.
func (m *moment) cut(last Component) {
	least := [...]int{Month: 1, Day: 1, Second: 0}
	copy(m.fields[last+1:], least[last+1:])
	m.last, m.nanos, m.places = last, 0, 0
}
