// Package system implements the values of FHIRPath's System namespace and the
// operators on them: booleans, strings, integers, exact decimals, partial dates
// and times, and quantities.
package system

import (
	"math"
	"strconv"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds. Numbers stand in the order in which they convert implicitly.
const (
	None Kind = iota // no value: an empty result
	Boolean
	String
	Integer
	Long
	Decimal
	Quantity
	Date
	DateTime
	Time
)

// String returns the name of the type in FHIRPath.
func (k Kind) String() string {
	return [...]string{"", "Boolean", "String", "Integer", "Long", "Decimal", "Quantity", "Date", "DateTime", "Time"}[k]
}

// KindNamed is the inverse of Kind.String. It returns None for any other name.
func KindNamed(name string) Kind {
	for k := Boolean; k <= Time; k++ {
		if k.String() == name {
			return k
		}
	}
	return None
}

// IsWhole reports whether k is Integer or Long.
func (k Kind) IsWhole() bool { return k == Integer || k == Long }

// IsNumber reports whether k is Integer, Long or Decimal.
func (k Kind) IsNumber() bool { return Integer <= k && k <= Decimal }

// IsAmount reports whether k is a number or Quantity.
func (k Kind) IsAmount() bool { return Integer <= k && k <= Quantity }

// IsTemporal reports whether k is Date, DateTime or Time.
func (k Kind) IsTemporal() bool { return k >= Date }

// A Value is one System value, or none. Decimals, dates and quantities are
// kept as valid text and read when an operator needs them, so that taking a
// value from a resource does not allocate and never loses a digit.
type Value struct {
	text string
	n    int64
	kind Kind
	// fromElement marks a quantity that stems from an element; see [ElementQuantity].
	fromElement bool
}

// Bool returns b as a Boolean.
func Bool(b bool) Value {
	if b {
		return Value{kind: Boolean, n: 1}
	}
	return Value{kind: Boolean}
}

// Text returns s as a String.
func Text(s string) Value { return Value{kind: String, text: s} }

// Int returns n as an Integer, or no value if it needs more than 32 bits.
func Int(n int) Value { return Whole(Integer, int64(n)) }

// Whole returns n as an Integer or a Long, or no value if it does not fit.
func Whole(kind Kind, n int64) Value {
	if kind == Integer && (n < math.MinInt32 || n > math.MaxInt32) {
		return Value{}
	}
	return Value{kind: kind, n: n}
}

// Parse reads text as FHIR or a FHIRPath literal writes a value of the given
// kind. It returns no value if the text is not one.
func Parse(kind Kind, text string) Value {
	valid := false
	switch kind {
	case String:
		valid = true
	case Boolean:
		if text == "true" || text == "false" {
			return Bool(text == "true")
		}
	case Integer, Long:
		if len(text) > maxDecimal {
			return Value{}
		}
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return Whole(kind, n)
		}
	case Decimal:
		valid = isDecimal(text)
	case Quantity:
		return parseQuantity(text)
	case Date, DateTime, Time:
		_, valid = parseMoment(kind, text)
	}
	if !valid {
		return Value{}
	}
	return Value{kind: kind, text: text}
}

// Kind returns the type of v.
func (v Value) Kind() Kind { return v.kind }

// Exists reports whether v is a value.
func (v Value) Exists() bool { return v.kind != None }

// True reports whether v is the Boolean true.
func (v Value) True() bool { return v.kind == Boolean && v.n != 0 }

// Int64 returns the number that an Integer or a Long holds.
func (v Value) Int64() int64 { return v.n }

// Size returns the bytes of text that v holds.
func (v Value) Size() int { return len(v.text) }

// String returns what FHIRPath's toString gives.
func (v Value) String() string {
	switch v.kind {
	case Boolean:
		return strconv.FormatBool(v.n != 0)
	case Integer, Long:
		return strconv.FormatInt(v.n, 10)
	}
	return v.text
}

// Truth is a result of three-valued logic.
type Truth uint8

// The three results. Unknown is FHIRPath's empty collection.
const (
	Unknown Truth = iota
	False
	True
)

// TruthOf returns True or False.
func TruthOf(b bool) Truth {
	if b {
		return True
	}
	return False
}

// Not exchanges True and False.
func (t Truth) Not() Truth {
	if t == Unknown {
		return Unknown
	}
	return TruthOf(t == False)
}

// Value returns t as a Boolean, or no value for Unknown.
func (t Truth) Value() Value {
	if t == Unknown {
		return Value{}
	}
	return Bool(t == True)
}
