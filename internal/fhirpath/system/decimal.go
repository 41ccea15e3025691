package system

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// These keep every operation on decimals cheap, however often it is repeated.
const (
	exactDigits   = 200  // sums and products are exact up to this many digits, then rounded
	inexactDigits = 28   // quotients, roots and logarithms are rounded to this many
	maxExponent   = 1000 // a result beyond ten to this power, either way, is no value
	maxDecimal    = 1500 // the longest text that is read as a decimal
)

func precise(digits uint32) *apd.Context {
	return &apd.Context{
		Precision: digits, MaxExponent: maxExponent, MinExponent: -maxExponent,
		Traps: apd.DefaultTraps, Rounding: apd.RoundHalfUp,
	}
}

// isDecimal reports whether text is a number in JSON's notation, allowing
// leading zeros and a plus sign, of a size that we compute with.
func isDecimal(text string) bool {
	rest, ok := skipNumber(text)
	if !ok || len(text) > maxDecimal {
		return false
	}
	if rest == "" {
		return true
	}
	exponent, err := strconv.Atoi(rest[1:])
	return (rest[0] == 'e' || rest[0] == 'E') && err == nil && -maxExponent <= exponent && exponent <= maxExponent
}

// skipNumber returns what follows a sign, digits and a fraction.
func skipNumber(text string) (rest string, ok bool) {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		text = text[1:]
	}
	n := leadingDigits(text)
	if n > 0 && n < len(text) && text[n] == '.' {
		if fraction := leadingDigits(text[n+1:]); fraction > 0 {
			n += 1 + fraction
		}
	}
	return text[n:], n > 0
}

func leadingDigits(text string) int {
	n := 0
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}

// decimal returns the number in a number or a quantity.
func (v Value) decimal() *apd.Decimal {
	if v.kind.IsWhole() {
		return apd.New(v.n, 0)
	}
	number, _, _ := strings.Cut(v.text, " ")
	d, _, _ := apd.NewFromString(number) // checked when v was made
	return d
}

func fromDecimal(d *apd.Decimal) Value {
	if d.Form != apd.Finite || d.Exponent > maxExponent || d.Exponent < -maxDecimal {
		return Value{}
	}
	if d.IsZero() {
		d.Negative, d.Exponent = false, min(d.Exponent, 0)
	}
	return Parse(Decimal, d.Text('f'))
}

// compute runs one operation of apd, and returns no value if it has no result.
func compute(op func(z, x, y *apd.Decimal) (apd.Condition, error), x, y *apd.Decimal) Value {
	var z apd.Decimal
	if _, err := op(&z, x, y); err != nil {
		return Value{}
	}
	return fromDecimal(&z)
}

// trimmed drops the zeros that end the fraction of a computed decimal.
func (v Value) trimmed() Value {
	if v.kind == Decimal && strings.Contains(v.text, ".") {
		v.text = strings.TrimSuffix(strings.TrimRight(v.text, "0"), ".")
	}
	return v
}

// rounded returns d with exactly the given number of decimal places.
func rounded(d *apd.Decimal, places int32, mode apd.Rounder) *apd.Decimal {
	z := &apd.Decimal{Negative: d.Negative, Exponent: -places}
	shift := int64(d.Exponent + places)
	scale := new(apd.BigInt).Exp(apd.NewBigInt(10), apd.NewBigInt(max(shift, -shift)), nil)
	if shift >= 0 {
		z.Coeff.Mul(&d.Coeff, scale)
		return z
	}
	var rest apd.BigInt
	z.Coeff.QuoRem(&d.Coeff, scale, &rest)
	againstHalf := new(apd.BigInt).Add(&rest, &rest).Cmp(scale)
	if rest.Sign() != 0 && mode.ShouldAddOne(&z.Coeff, z.Negative, againstHalf) {
		z.Coeff.Add(&z.Coeff, apd.NewBigInt(1))
	}
	return z
}

// significantPlaces counts the decimal places of d, without final zeros.
func significantPlaces(d *apd.Decimal) int32 {
	reduced, _ := new(apd.Decimal).Reduce(d)
	return max(-reduced.Exponent, 0)
}

// equivalentDecimals compares at the precision of the less precise.
func equivalentDecimals(x, y *apd.Decimal) bool {
	places := min(significantPlaces(x), significantPlaces(y))
	return rounded(x, places, apd.RoundHalfUp).Cmp(rounded(y, places, apd.RoundHalfUp)) == 0
}

func toRat(d *apd.Decimal) *big.Rat {
	r, _ := new(big.Rat).SetString(d.Text('f'))
	return r
}

// fromRat rounds r to a decimal. There is no value if that is out of range.
func fromRat(r *big.Rat) Value {
	const bitsPerDigit = 4 // rounded up
	if magnitude := r.Num().BitLen() - r.Denom().BitLen(); max(magnitude, -magnitude) > bitsPerDigit*maxExponent {
		return Value{}
	}
	whole := func(n *big.Int) *apd.Decimal { return apd.NewWithBigInt(new(apd.BigInt).SetMathBigInt(n), 0) }
	return compute(precise(inexactDigits).Quo, whole(r.Num()), whole(r.Denom())).trimmed()
}
