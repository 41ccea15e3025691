package system

import (
	"cmp"
	"hash/maphash"
	"strings"
	"unicode"
)

// Ordered reports whether values of two kinds can stand on either side of "<".
func Ordered(a, b Kind) bool {
	switch {
	case a.IsAmount():
		return b.IsAmount()
	case a == Date || a == DateTime:
		return b == Date || b == DateTime
	}
	return a == b && (a == String || a == Time)
}

// Compare orders two values whose kinds are [Ordered]. The order is not known
// if their precisions or units leave it open.
func Compare(a, b Value) (order int, known bool) {
	switch {
	case a.kind.IsWhole() && b.kind.IsWhole():
		return cmp.Compare(a.n, b.n), true
	case a.kind == String:
		return strings.Compare(a.text, b.text), true
	case a.kind == b.kind && a.text == b.text:
		return 0, true
	case a.kind.IsTemporal():
		return compareMoments(a.moment(), b.moment())
	case a.kind == Quantity || b.kind == Quantity:
		return compareQuantities(pair(a, b))
	}
	return a.decimal().Cmp(b.decimal()), true
}

// Equal implements "=" on two values.
func Equal(a, b Value) Truth {
	switch {
	case a.kind == b.kind && a.kind <= Long:
		return TruthOf(a.n == b.n && a.text == b.text)
	case !Ordered(a.kind, b.kind):
		return False
	}
	order, known := Compare(a, b)
	if !known {
		return Unknown
	}
	return TruthOf(order == 0)
}

// Equivalent implements "~" on two values.
func Equivalent(a, b Value) bool {
	switch {
	case a.kind == String && b.kind == String:
		return strings.EqualFold(plainSpaces(a.text), plainSpaces(b.text))
	case a.kind.IsNumber() && b.kind.IsNumber():
		return equivalentDecimals(a.decimal(), b.decimal())
	case a.kind.IsAmount() && b.kind.IsAmount():
		return equivalentQuantities(pair(a, b))
	}
	return Equal(a, b) == True
}

// plainSpaces makes all white space alike. It does not shorten a run of it.
func plainSpaces(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, s)
}

// Hash returns the same number for any two values that are Equal.
func Hash(seed maphash.Seed, v Value) uint64 {
	switch {
	case v.kind == String:
		return maphash.String(seed, v.text)
	case v.kind.IsTemporal():
		m := v.moment()
		utc := m.shifted(-m.offset())
		utc.cut(utc.last)
		return maphash.Comparable(seed, utc.fields) + uint64(m.nanos)
	case v.kind == Decimal || v.kind == Quantity:
		return hashAmount(seed, v)
	}
	return maphash.Comparable(seed, v.n)
}
