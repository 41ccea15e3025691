package rules

// A Moment is a date, dateTime, instant or time taken apart.
type Moment struct {
	Year, Month, Day     int // zero where the text stops short of them
	Hour, Minute, Second int
	Fraction             string // the digits after the second's point
	Offset               int    // seconds east of UTC
	HasTime              bool
}

// Parse sets m from text, and reports whether that is a value of type t, one
// of Date, DateTime, Instant and Time.
func (m *Moment) Parse(t Type, text string) bool {
	*m = Moment{}
	if t == Time {
		rest, ok := m.parseClock(text)
		return ok && rest == ""
	}
	if len(text) <= len("2006-01-02") {
		return t != Instant && m.parseDate(text)
	}
	if t == Date || text[10] != 'T' || !m.parseDate(text[:10]) {
		return false
	}
	zone, ok := m.parseClock(text[11:])
	return ok && m.parseZone(zone)
}

// parseDate reads YYYY, YYYY-MM or YYYY-MM-DD.
func (m *Moment) parseDate(s string) bool {
	if len(s) != len("2006") && len(s) != len("2006-01") && len(s) != len("2006-01-02") {
		return false
	}
	century, year := twoDigits(s, 0), twoDigits(s, 2)
	m.Year = century*100 + year
	if century == notDigits || year == notDigits || m.Year == 0 {
		return false
	}
	if len(s) == len("2006") {
		return true
	}
	m.Month = twoDigits(s, 5)
	if s[4] != '-' || m.Month < 1 || m.Month > 12 {
		return false
	}
	if len(s) == len("2006-01") {
		return true
	}
	m.Day = twoDigits(s, 8)
	return s[7] == '-' && m.Day >= 1 && m.Day <= daysIn(m.Year, m.Month)
}

// parseClock reads hh:mm:ss and any fraction from the start of s. Second 60 is a leap second.
func (m *Moment) parseClock(s string) (rest string, ok bool) {
	if len(s) < len("15:04:05") || s[2] != ':' || s[5] != ':' {
		return "", false
	}
	m.HasTime = true
	m.Hour, m.Minute, m.Second = twoDigits(s, 0), twoDigits(s, 3), twoDigits(s, 6)
	rest = s[8:]
	if rest != "" && rest[0] == '.' {
		n := countDigits(rest[1:])
		if n == 0 {
			return "", false
		}
		m.Fraction, rest = rest[1:1+n], rest[1+n:]
	}
	return rest, m.Hour <= 23 && m.Minute <= 59 && m.Second <= 60
}

// parseZone reads Z, or an offset of at most 14 hours as +hh:mm or -hh:mm.
func (m *Moment) parseZone(s string) bool {
	if len(s) != len("+07:00") {
		return s == "Z"
	}
	hours, minutes := twoDigits(s, 1), twoDigits(s, 4)
	m.Offset = (hours*60 + minutes) * 60
	ok := s[3] == ':' && minutes <= 59 && m.Offset <= 14*60*60
	if s[0] == '-' {
		m.Offset = -m.Offset
		return ok
	}
	return ok && s[0] == '+'
}

// notDigits is too large for any part of a date or a time, so it fails their range checks.
const notDigits = 100

// twoDigits returns the number at s[i:i+2], or notDigits.
func twoDigits(s string, i int) int {
	if !isDigit(s[i]) || !isDigit(s[i+1]) {
		return notDigits
	}
	return int(s[i]-'0')*10 + int(s[i+1]-'0')
}

func daysIn(year, month int) int {
	switch month {
	case 4, 6, 9, 11:
		return 30
	case 2:
		if year%4 == 0 && (year%100 != 0 || year%400 == 0) {
			return 29
		}
		return 28
	}
	return 31
}
