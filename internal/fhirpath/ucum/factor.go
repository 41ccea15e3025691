package ucum

import (
	"math/big"
	"strconv"
	"strings"
)

// A factor is a product of powers that has not been multiplied out. Written out,
// the factor of a code as short as "[pi]99" would have thousands of digits.
type factor struct {
	tens   int            // the exponent of ten
	powers map[string]int // the exponent of each other whole number, by its digits
}

// A factor within these bounds is computed exactly. Any other is rounded to
// roundedBits, which is about 96 digits.
const (
	maxExactDigits = 400
	maxExactTens   = 2000
	roundedBits    = 320
)

// multiplyByLiteral multiplies f by a power of a positive number such as "2.54" or "1e-3".
func (f *factor) multiplyByLiteral(literal string, exponent int) {
	mantissa, exponentText, _ := strings.Cut(literal, "e")
	tens := 0
	if exponentText != "" {
		tens, _ = strconv.Atoi(exponentText) // only our own tables have exponents
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	all := strings.TrimLeft(whole+fraction, "0")
	significant := strings.TrimRight(all, "0")
	f.tens += (tens - len(fraction) + len(all) - len(significant)) * exponent
	if significant != "1" {
		f.addPower(significant, exponent)
	}
}

// multiply multiplies f by a power of g.
func (f *factor) multiply(g factor, exponent int) {
	f.tens += g.tens * exponent
	for base, n := range g.powers {
		f.addPower(base, n*exponent)
	}
}

func (f *factor) addPower(base string, exponent int) {
	if f.powers == nil {
		f.powers = make(map[string]int)
	}
	f.powers[base] += exponent
	if f.powers[base] == 0 {
		delete(f.powers, base)
	}
}

// over returns f divided by g. What the two have in common cancels exactly.
func (f factor) over(g factor) *big.Rat {
	var quotient factor
	quotient.multiply(f, 1)
	quotient.multiply(g, -1)
	if quotient.isSmall() {
		return quotient.exact()
	}
	return quotient.rounded()
}

func (f factor) isSmall() bool {
	digits := 0
	for base, n := range f.powers {
		digits += len(base) * abs(n)
	}
	return digits <= maxExactDigits && abs(f.tens) <= maxExactTens
}

func (f factor) exact() *big.Rat {
	above, below := big.NewInt(1), big.NewInt(1)
	include := func(base *big.Int, exponent int) {
		side := above
		if exponent < 0 {
			side = below
		}
		side.Mul(side, base.Exp(base, big.NewInt(int64(abs(exponent))), nil))
	}
	include(big.NewInt(10), f.tens)
	for base, n := range f.powers {
		include(wholeNumber(base), n)
	}
	return new(big.Rat).SetFrac(above, below)
}

func (f factor) rounded() *big.Rat {
	// Spare bits keep the order in which the map is read from showing in the result.
	const workingBits = roundedBits + 128
	product := new(big.Float).SetPrec(workingBits).SetInt64(1)
	include := func(base *big.Int, exponent int) {
		square := new(big.Float).SetPrec(workingBits).SetInt(base)
		if exponent < 0 {
			square.Quo(big.NewFloat(1), square)
		}
		for n := abs(exponent); n > 0; n /= 2 {
			if n%2 == 1 {
				product.Mul(product, square)
			}
			square.Mul(square, square)
		}
	}
	include(big.NewInt(10), f.tens)
	for base, n := range f.powers {
		include(wholeNumber(base), n)
	}
	result, _ := product.SetPrec(roundedBits).Rat(nil)
	return result
}

func wholeNumber(digits string) *big.Int {
	n, _ := new(big.Int).SetString(digits, 10)
	return n
}

func abs(n int) int { return max(n, -n) }
