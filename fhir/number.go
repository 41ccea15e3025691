package fhir

import (
	"math/big"
	"strconv"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// An Integer is a whole number of 32 bits. Its zero value is absent, not 0.
type Integer struct {
	primitive `fhir:"integer"`
}

// NewInteger returns n as an Integer.
func NewInteger(n int) Integer { return Integer{primitive{text: strconv.Itoa(n)}} }

// Value returns the number, or 0 if there is no valid value.
func (p Integer) Value() int { return orZero(p.Int()) }

// Int is like Value, but fails if there is no valid value.
func (p Integer) Int() (int, error) { return parseInteger[int](p.primitive, rules.Integer) }

// A PositiveInt is a whole number of 32 bits that should be at least 1.
type PositiveInt struct {
	primitive `fhir:"positiveInt"`
}

// NewPositiveInt returns n as a PositiveInt.
func NewPositiveInt(n int) PositiveInt { return PositiveInt{primitive{text: strconv.Itoa(n)}} }

// Value returns the number, even if it is not positive, or 0 if there is none.
func (p PositiveInt) Value() int { return orZero(p.Int()) }

// Int is like Value, but fails if there is no number.
func (p PositiveInt) Int() (int, error) { return parseInteger[int](p.primitive, rules.PositiveInt) }

// An UnsignedInt is a whole number of 32 bits that should be at least 0.
type UnsignedInt struct {
	primitive `fhir:"unsignedInt"`
}

// NewUnsignedInt returns n as an UnsignedInt.
func NewUnsignedInt(n int) UnsignedInt { return UnsignedInt{primitive{text: strconv.Itoa(n)}} }

// Value returns the number, even if it is negative, or 0 if there is none.
func (p UnsignedInt) Value() int { return orZero(p.Int()) }

// Int is like Value, but fails if there is no number.
func (p UnsignedInt) Int() (int, error) { return parseInteger[int](p.primitive, rules.UnsignedInt) }

// An Integer64 is a whole number of 64 bits, which JSON writes as a string. It
// exists from R5 on.
type Integer64 struct {
	primitive `fhir:"integer64"`
}

// NewInteger64 returns n as an Integer64.
func NewInteger64(n int64) Integer64 { return Integer64{primitive{text: strconv.FormatInt(n, 10)}} }

// Value returns the number, or 0 if there is no valid value.
func (p Integer64) Value() int64 { return orZero(p.Int64()) }

// Int64 is like Value, but fails if there is no valid value.
func (p Integer64) Int64() (int64, error) { return parseInteger[int64](p.primitive, rules.Integer64) }

// parseInteger accepts what any release does, since a primitive belongs to none.
func parseInteger[N int | int64](p primitive, t rules.Type) (N, error) {
	for _, dialect := range [...]rules.Dialect{rules.R4, rules.R5} {
		if n, ok := dialect.ParseInteger(t, p.text); ok {
			return N(n), nil
		}
	}
	return 0, conversionError(p, t)
}

func orZero[N int | int64](n N, _ error) N { return n }

// A Decimal is an exact number. It keeps every digit, since 4.20 is more precise
// than 4.2.
type Decimal struct {
	primitive `fhir:"decimal"`
}

// NewDecimal returns the Decimal that text spells, such as "4.20". It is absent
// if text is empty. To make one from a float64, choose the number of digits
// with [strconv.FormatFloat].
func NewDecimal(text string) Decimal { return Decimal{primitive{text: text}} }

// Value returns the number as it was written, or "" if there is none.
func (p Decimal) Value() string { return p.text }

// Rat returns the exact number. It fails if there is no valid value, or if the
// exponent is beyond a million.
func (p Decimal) Rat() (*big.Rat, error) {
	if rules.IsNumber(p.text) {
		if r, ok := new(big.Rat).SetString(p.text); ok {
			return r, nil
		}
	}
	return nil, conversionError(p.primitive, rules.Decimal)
}

// Float64 returns the nearest float64, which is an infinity for a number beyond
// its range. It fails if there is no valid value.
func (p Decimal) Float64() (float64, error) {
	if !rules.IsNumber(p.text) {
		return 0, conversionError(p.primitive, rules.Decimal)
	}
	f, _ := strconv.ParseFloat(p.text, 64) // the only error left is the range
	return f, nil
}
