package system

import (
	"math"

	"github.com/cockroachdb/apd/v3"
)

// The functions of this file take numbers, and some a quantity as well. They
// return no value where the result is not a real number, or out of range.

// Negate returns -v, for a number or a quantity.
func Negate(v Value) Value {
	if v.kind.IsWhole() {
		return wholeArithmetic("-", Value{kind: v.kind}, v)
	}
	d := v.decimal()
	return v.withNumber(fromDecimal(d.Neg(d)))
}

// Abs returns a number or a quantity without its sign.
func Abs(v Value) Value {
	if v.decimal().Negative {
		return Negate(v)
	}
	return v
}

// Ceiling returns the least whole number that is not below v.
func Ceiling(v Value) Value { return toWhole(v, apd.RoundCeiling) }

// Floor returns the greatest whole number that is not above v.
func Floor(v Value) Value { return toWhole(v, apd.RoundFloor) }

// Truncate returns v without its fraction.
func Truncate(v Value) Value { return toWhole(v, apd.RoundDown) }

func toWhole(v Value, mode apd.Rounder) Value {
	if v.kind.IsWhole() {
		return v
	}
	number := fromDecimal(rounded(v.decimal(), 0, mode))
	if v.kind == Quantity {
		return v.withNumber(number)
	}
	return Parse(Integer, number.text)
}

// Round rounds half away from zero to at most the given decimal places, which
// must not be negative.
func Round(v Value, places int) Value {
	d := v.decimal()
	if places < int(-d.Exponent) {
		d = rounded(d, int32(places), apd.RoundHalfUp)
	}
	return v.withNumber(fromDecimal(d))
}

// Sqrt returns the square root of v.
func Sqrt(v Value) Value { return approximate((*apd.Context).Sqrt, v.decimal()) }

// Ln returns the natural logarithm of v.
func Ln(v Value) Value { return approximate((*apd.Context).Ln, v.decimal()) }

// Exp returns e raised to v.
func Exp(v Value) Value {
	if f, _ := v.decimal().Float64(); math.Abs(f) > maxExponent*math.Ln10 {
		return Value{}
	}
	return approximate((*apd.Context).Exp, v.decimal())
}

// Log returns the logarithm of v to the given base.
func Log(v, base Value) Value {
	if base.decimal().Sign() <= 0 {
		return Value{}
	}
	return approximate(func(c *apd.Context, z, x *apd.Decimal) (apd.Condition, error) {
		var divisor apd.Decimal
		steps := apd.MakeErrDecimal(c)
		steps.Ln(&divisor, steps.Round(&divisor, base.decimal()))
		steps.Quo(z, steps.Ln(z, x), &divisor)
		return steps.Flags, steps.Err()
	}, v.decimal())
}

// Power returns v raised to exponent. It is whole if both are whole and the
// exponent is not negative.
func Power(v, exponent Value) Value {
	x, y := v.decimal(), exponent.decimal()
	switch {
	case y.IsZero():
		return Convert(Int(1), max(v.kind, exponent.kind))
	case !powerInRange(x, y):
		return Value{}
	case y.Negative || significantPlaces(y) > 0:
		return approximate(func(c *apd.Context, z, x *apd.Decimal) (apd.Condition, error) {
			if flags, err := c.Round(y, y); err != nil {
				return flags, err
			}
			return c.Pow(z, x, y)
		}, x)
	}
	return Parse(max(v.kind, exponent.kind), compute(precise(exactDigits).Pow, x, y).text)
}

// powerInRange estimates a power, to spare the work on one that cannot be held.
func powerInRange(x, y *apd.Decimal) bool {
	base, _ := x.Float64()
	exponent, _ := y.Float64()
	if math.Abs(exponent) > math.MaxInt32 {
		return false
	}
	return x.IsZero() || math.Abs(exponent*math.Log10(math.Abs(base))) <= maxExponent
}

// approximate computes with spare digits and then rounds, so that a result
// which is exact in truth, such as the logarithm of 1000 to base 10, comes out so.
func approximate(op func(c *apd.Context, z, x *apd.Decimal) (apd.Condition, error), x *apd.Decimal) Value {
	wide := precise(inexactDigits + 6)
	var z apd.Decimal
	if _, err := wide.Round(x, x); err != nil {
		return Value{}
	}
	if _, err := op(wide, &z, x); err != nil {
		return Value{}
	}
	if _, err := precise(inexactDigits).Round(&z, &z); err != nil {
		return Value{}
	}
	return fromDecimal(&z).trimmed()
}
