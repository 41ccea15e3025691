package fhir

import (
	"strconv"
	"time"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// A Precision is the smallest unit that a date or time states.
type Precision uint8

// The precisions, from coarse to fine. The zero Precision is that of a
// primitive without a valid value.
const (
	PrecisionYear Precision = iota + 1
	PrecisionMonth
	PrecisionDay
	PrecisionSecond
	// PrecisionFraction is for a time with any digits after the second.
	PrecisionFraction
)

// String returns the name of the unit, such as "day".
func (p Precision) String() string {
	names := [...]string{"none", "year", "month", "day", "second", "fraction"}
	if int(p) < len(names) {
		return names[p]
	}
	return "Precision(" + strconv.Itoa(int(p)) + ")"
}

// A Date is a year, a month or a day, without a zone.
type Date struct {
	primitive `fhir:"date"`
}

// NewDate returns the Date that text spells, such as "1970-03". It is absent if
// text is empty.
func NewDate(text string) Date { return Date{primitive{text: text}} }

// DateOf returns the day of t in its location. The zero time gives 0001-01-01,
// not an absent Date.
func DateOf(t time.Time) Date { return NewDate(t.Format(time.DateOnly)) }

// Value returns the date as it was written, or "" if there is none.
func (p Date) Value() string { return p.text }

// Time returns the start of the year, month or day, in UTC.
func (p Date) Time() (time.Time, error) { return timeOf(p.primitive, rules.Date) }

// Precision returns the smallest unit that the date states.
func (p Date) Precision() Precision { return precisionOf(p.primitive, rules.Date) }

// A DateTime is a year, a month, a day, or a time of a day with its zone.
type DateTime struct {
	primitive `fhir:"dateTime"`
}

// NewDateTime returns the DateTime that text spells, such as "2024-01" or
// "2024-01-15T10:30:00Z". It is absent if text is empty.
func NewDateTime(text string) DateTime { return DateTime{primitive{text: text}} }

// DateTimeOf returns t with its zone and as many digits as it needs. The zero
// time gives the year 1, not an absent DateTime.
func DateTimeOf(t time.Time) DateTime { return NewDateTime(formatTime(t)) }

// Value returns the dateTime as it was written, or "" if there is none.
func (p DateTime) Value() string { return p.text }

// Time returns the moment in its own zone, or for a year, month or day its
// start in UTC. Second 60 becomes the start of the next minute, and digits
// beyond nanoseconds are dropped.
func (p DateTime) Time() (time.Time, error) { return timeOf(p.primitive, rules.DateTime) }

// Precision returns the smallest unit that the dateTime states.
func (p DateTime) Precision() Precision { return precisionOf(p.primitive, rules.DateTime) }

// An Instant is a moment known at least to the second, with its zone.
type Instant struct {
	primitive `fhir:"instant"`
}

// NewInstant returns the Instant that text spells, such as
// "2024-01-15T10:30:00Z". It is absent if text is empty.
func NewInstant(text string) Instant { return Instant{primitive{text: text}} }

// InstantOf returns t with its zone and as many digits as it needs. The zero
// time gives the year 1, not an absent Instant.
func InstantOf(t time.Time) Instant { return NewInstant(formatTime(t)) }

// Value returns the instant as it was written, or "" if there is none.
func (p Instant) Value() string { return p.text }

// Time returns the moment in its own zone, as [DateTime.Time] does.
func (p Instant) Time() (time.Time, error) { return timeOf(p.primitive, rules.Instant) }

// Precision returns the smallest unit that the instant states.
func (p Instant) Precision() Precision { return precisionOf(p.primitive, rules.Instant) }

// A Time is a time of day, without a date or a zone.
type Time struct {
	primitive `fhir:"time"`
}

// NewTime returns the Time that text spells, such as "08:15:00". It is absent
// if text is empty.
func NewTime(text string) Time { return Time{primitive{text: text}} }

// TimeOf returns the time of day of t in its location.
func TimeOf(t time.Time) Time { return NewTime(t.Format("15:04:05.999999999")) }

// Value returns the time as it was written, or "" if there is none.
func (p Time) Value() string { return p.text }

// Duration returns the time since midnight.
func (p Time) Duration() (time.Duration, error) {
	t, err := timeOf(p.primitive, rules.Time)
	return t.Sub(time.Time{}), err
}

// Precision returns the smallest unit that the time states.
func (p Time) Precision() Precision { return precisionOf(p.primitive, rules.Time) }

// formatTime falls back on UTC for a zone that FHIR cannot write, such as a
// historical one with seconds.
func formatTime(t time.Time) string {
	const widest = 14 * 60 * 60
	if _, offset := t.Zone(); offset%60 != 0 || offset > widest || offset < -widest {
		t = t.UTC()
	}
	return t.Format(time.RFC3339Nano)
}

// timeOf converts p as a value of type t, one of the types for dates and times.
func timeOf(p primitive, t rules.Type) (time.Time, error) {
	var m rules.Moment
	if !m.Parse(t, p.text) {
		return time.Time{}, conversionError(p, t)
	}
	zone := time.UTC
	if m.Offset != 0 {
		zone = time.FixedZone("", m.Offset)
	}
	// What the value leaves out is 0 in m, and the first year, month or day here.
	year, month, day := max(m.Year, 1), time.Month(max(m.Month, 1)), max(m.Day, 1)
	return time.Date(year, month, day, m.Hour, m.Minute, m.Second, nanoseconds(m.Fraction), zone), nil
}

// nanoseconds converts the digits after a second's decimal point.
func nanoseconds(fraction string) int {
	const digits = 9
	n := 0
	for i := range digits {
		n *= 10
		if i < len(fraction) {
			n += int(fraction[i] - '0')
		}
	}
	return n
}

func precisionOf(p primitive, t rules.Type) Precision {
	var m rules.Moment
	switch {
	case !m.Parse(t, p.text):
		return 0
	case m.Fraction != "":
		return PrecisionFraction
	case m.HasTime:
		return PrecisionSecond
	case m.Day != 0:
		return PrecisionDay
	case m.Month != 0:
		return PrecisionMonth
	}
	return PrecisionYear
}
