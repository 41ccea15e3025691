package system

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// A Component is one field of a date or time.
type Component uint8

// The components, from the coarsest.
const (
	Year Component = iota
	Month
	Day
	Hour
	Minute
	Second
	Millisecond
)

// A moment is a Date, DateTime or Time taken apart. Fields finer than last
// hold their least value, and a Time lies on a fixed day.
type moment struct {
	kind   Kind
	fields [Second + 1]int
	last   Component // the finest field given; a fraction belongs to Second
	nanos  int
	places int    // digits of the fraction
	zone   string // "", "Z" or as in "+10:00"
}

// layout holds the separator before each field.
const layout = " --T::"

// maxZone is the farthest that any zone lies from UTC.
const maxZone = 14 * time.Hour

// parseMoment reads as many fields as the text has, then a fraction and a zone.
func parseMoment(kind Kind, text string) (m moment, ok bool) {
	m = moment{kind: kind, fields: [...]int{2000, 1, 1, 0, 0, 0}}
	first, finest := m.span()
	for c := first; c <= finest; c++ {
		width := 2
		if c == Year {
			width = 4
		}
		if c > first {
			if text == "" || text[0] != layout[c] {
				break
			}
			text = text[1:]
		}
		if leadingDigits(text) != width {
			return m, false
		}
		m.fields[c], m.last = atoi(text[:width]), c
		text = text[width:]
	}
	if m.last == Second && strings.HasPrefix(text, ".") {
		n := leadingDigits(text[1:])
		if n == 0 {
			return m, false
		}
		m.places = min(n, 9)
		m.nanos = atoi(text[1:1+m.places]) * powerOfTen(9-m.places)
		text = text[1+n:]
	}
	if kind == DateTime && m.last >= Hour && isZone(text) {
		m.zone, text = text, ""
	}
	return m, text == "" && m.valid()
}

// span returns the coarsest and finest field that m's kind can have.
func (m *moment) span() (first, finest Component) {
	switch m.kind {
	case Date:
		return Year, Day
	case Time:
		return Hour, Second
	}
	return Year, Second
}

func atoi(digits string) int {
	n := 0
	for i := range len(digits) {
		n = n*10 + int(digits[i]-'0')
	}
	return n
}

func powerOfTen(n int) int {
	p := 1
	for range n {
		p *= 10
	}
	return p
}

// isZone reports whether text is "Z" or an offset of at most 14 hours.
func isZone(text string) bool {
	if len(text) != len("+00:00") {
		return text == "Z"
	}
	hasSign := text[0] == '+' || text[0] == '-'
	hasClock := leadingDigits(text[1:]) == 2 && text[3] == ':' && leadingDigits(text[4:]) == 2
	return hasSign && hasClock && atoi(text[4:]) < 60 && text[1:] <= "14:00"
}

func (m *moment) valid() bool {
	f := &m.fields
	return 1 <= f[Year] && f[Year] <= 9999 && 1 <= f[Month] && f[Month] <= 12 &&
		1 <= f[Day] && (f[Day] <= 28 || f[Day] <= daysIn(f[Year], f[Month])) &&
		f[Hour] < 24 && f[Minute] < 60 && f[Second] <= 60
}

func daysIn(year, month int) int {
	return time.Date(year, time.Month(month+1), 0, 0, 0, 0, 0, time.UTC).Day()
}

func (v Value) moment() moment {
	m, _ := parseMoment(v.kind, v.text) // checked when v was made
	return m
}

// value returns m down to its last field, or no value if it left the calendar.
func (m *moment) value() Value {
	if !m.valid() {
		return Value{}
	}
	text := make([]byte, 0, 40)
	first, _ := m.span()
	for c := first; c <= m.last; c++ {
		switch c {
		case Year:
			text = fmt.Appendf(text, "%04d", m.fields[c])
		case first:
			text = fmt.Appendf(text, "%02d", m.fields[c])
		default:
			text = fmt.Appendf(text, "%c%02d", layout[c], m.fields[c])
		}
	}
	if m.last == Second && m.places > 0 {
		text = fmt.Appendf(text, ".%0*d", m.places, m.nanos/powerOfTen(9-m.places))
	}
	if m.last >= Hour {
		text = append(text, m.zone...)
	}
	return Value{kind: m.kind, text: string(text)}
}

// offset returns how far the zone of m is ahead of UTC.
func (m *moment) offset() time.Duration {
	if len(m.zone) <= 1 {
		return 0
	}
	d := time.Duration(atoi(m.zone[1:3])*60+atoi(m.zone[4:])) * time.Minute
	if m.zone[0] == '-' {
		return -d
	}
	return d
}

// wall returns what the clock on the wall shows, as if that were UTC.
func (m *moment) wall() time.Time {
	f := &m.fields
	return time.Date(f[Year], time.Month(f[Month]), f[Day], f[Hour], f[Minute], f[Second], m.nanos, time.UTC)
}

func (m *moment) setWall(t time.Time) {
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	m.fields, m.nanos = [...]int{year, int(month), day, hour, minute, second}, t.Nanosecond()
}

// shifted returns m moved by whole minutes. A leap second stays one.
func (m moment) shifted(d time.Duration) moment {
	second := m.fields[Second]
	m.fields[Second] = 0
	m.setWall(m.wall().Add(d))
	m.fields[Second] = second
	return m
}

// compareMoments orders two moments, unless the answer depends on a field or
// a zone that only one of them has. A date is compared with the day that a
// dateTime has in its own zone.
func compareMoments(a, b moment) (order int, known bool) {
	switch {
	case a.last < Hour || b.last < Hour || a.zone == b.zone:
		return compareFields(a, b)
	case a.zone != "" && b.zone != "":
		return compareFields(a.shifted(-a.offset()), b.shifted(-b.offset()))
	}
	// Only one has a zone. The order is known if it is the same for the earliest and
	// the latest zone that the other may be in.
	a, b = a.shifted(-a.offset()), b.shifted(-b.offset())
	early, knownEarly := compareFields(a.shifted(-maxZone), b)
	late, knownLate := compareFields(a.shifted(maxZone), b)
	return early, knownEarly && knownLate && early == late
}

// compareFields orders by the fields that both have. If those are equal, the order is
// known only if neither has more.
func compareFields(a, b moment) (order int, known bool) {
	shared := min(a.last, b.last) + 1
	if order := slices.Compare(a.fields[:shared], b.fields[:shared]); order != 0 {
		return order, true
	}
	return cmp.Compare(a.nanos, b.nanos), a.last == b.last
}

// FromTime returns t as a Date, or as a DateTime or Time to the millisecond.
func FromTime(kind Kind, t time.Time) Value {
	switch kind {
	case Date:
		return Parse(kind, t.Format(time.DateOnly))
	case Time:
		return Parse(kind, t.Format("15:04:05.000"))
	}
	return Parse(kind, t.Format("2006-01-02T15:04:05.000Z07:00"))
}

// ComponentOf returns one field of a date or time, if it has that field.
func ComponentOf(v Value, c Component) Value {
	m := v.moment()
	switch first, _ := m.span(); {
	case c == Millisecond && m.places > 0:
		return Int(m.nanos / 1e6)
	case first <= c && c <= m.last:
		return Int(m.fields[c])
	}
	return Value{}
}

// ZoneOf returns the hours by which a dateTime is ahead of UTC, if it says.
func ZoneOf(v Value) Value {
	m := v.moment()
	if m.zone == "" {
		return Value{}
	}
	hours := decimalArithmetic("/", Int(int(m.offset()/time.Minute)).decimal(), Int(60).decimal())
	if !strings.Contains(hours.text, ".") {
		hours.text += ".0"
	}
	return hours
}

// TimeOf returns the time of day of a dateTime, if it has one.
func TimeOf(v Value) Value {
	m := v.moment()
	if m.last < Hour {
		return Value{}
	}
	m.kind, m.zone = Time, ""
	return m.value()
}
