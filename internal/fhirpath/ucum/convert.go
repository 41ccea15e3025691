package ucum

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Codes beyond these bounds may be valid, but are not computed with, so that a
// short code cannot ask for a huge number.
const (
	maxCodeLength = 256
	maxPowers     = 400 // the sum of a code's exponents, whatever their sign
)

// A Scale places a unit against UCUM's base units. It is immutable.
type Scale struct {
	dimension string
	factor    *big.Rat
	zero      *big.Rat // nil unless the scale starts above absolute zero
}

// ScaleOf returns the scale of a unit. It reports false if the code is not
// valid, or uses a shifted temperature such as Cel in a product.
func ScaleOf(unit string) (Scale, bool) {
	parts, ok := components(unit)
	if !ok {
		return Scale{}, false
	}
	r := reduction{factor: big.NewRat(1, 1), powers: map[string]int{}}
	var zero *big.Rat
	for _, c := range parts {
		if prefix, name, _ := splitPrefix(c.symbol); atoms()[name].zero != "" {
			if len(parts) > 1 || c.exponent != 1 {
				return Scale{}, false
			}
			zero = number(atoms()[name].zero)
			if prefix != "" {
				zero.Quo(zero, number(prefix))
			}
		}
		if c.isNumber() && number(c.symbol).Sign() == 0 {
			return Scale{}, false
		}
		r.add(c)
	}
	return Scale{dimension: r.dimension(), factor: r.factor, zero: zero}, true
}

// Dimension names what the unit measures. Two units convert to each other
// exactly when their dimensions are the same. A pure number's is "".
func (s Scale) Dimension() string { return s.dimension }

// Shifted reports whether zero on this scale is not zero in base units.
func (s Scale) Shifted() bool { return s.zero != nil }

// Finer reports whether one step of s is smaller than one step of t.
func (s Scale) Finer(t Scale) bool { return s.factor.Cmp(t.factor) < 0 }

// ToBase returns a reading on this scale in base units.
func (s Scale) ToBase(x *big.Rat) *big.Rat {
	y := new(big.Rat).Set(x)
	if s.zero != nil {
		y.Add(y, s.zero)
	}
	return y.Mul(y, s.factor)
}

// FromBase is the inverse of ToBase.
func (s Scale) FromBase(x *big.Rat) *big.Rat {
	y := new(big.Rat).Quo(x, s.factor)
	if s.zero != nil {
		y.Sub(y, s.zero)
	}
	return y
}

// Multiply returns the code of a product of two units, with like components
// gathered: m times m is m2. It reports false if either is not a valid code.
func Multiply(a, b string) (string, bool) { return product(a, b, 1) }

// Divide is like Multiply, for a quotient.
func Divide(a, b string) (string, bool) { return product(a, b, -1) }

func product(a, b string, sign int) (string, bool) {
	left, okLeft := components(a)
	right, okRight := components(b)
	if !okLeft || !okRight {
		return "", false
	}
	for i := range right {
		right[i].exponent *= sign
	}
	var gathered []component
	for _, c := range append(left, right...) {
		like := func(d component) bool { return d.symbol == c.symbol && d.annotation == c.annotation }
		if i := slices.IndexFunc(gathered, like); i >= 0 {
			gathered[i].exponent += c.exponent
		} else if c.symbol != "1" || c.annotation != "" {
			gathered = append(gathered, c)
		}
	}
	return format(gathered), true
}

func format(parts []component) string {
	var above, below []string
	for _, c := range parts {
		side, n := &above, c.exponent
		if n < 0 {
			side, n = &below, -n
		}
		if n > 1 && c.symbol != "" && !c.isNumber() {
			*side = append(*side, c.symbol+strconv.Itoa(n)+c.annotation)
			continue
		}
		for range n { // numbers and annotations take no exponent
			*side = append(*side, c.symbol+c.annotation)
		}
	}
	if len(above) == 0 {
		above = []string{"1"}
	}
	return strings.Join(append([]string{strings.Join(above, ".")}, below...), "/")
}

func components(unit string) (parts []component, ok bool) {
	powers := 0
	ok = len(unit) <= maxCodeLength && scan(unit, func(c component) {
		parts = append(parts, c)
		powers += max(c.exponent, -c.exponent)
	})
	return parts, ok && powers <= maxPowers
}

// A reduction is a product of components, rewritten in base units.
type reduction struct {
	factor *big.Rat
	powers map[string]int
}

func (r *reduction) add(c component) {
	if c.symbol == "" {
		return
	}
	if c.isNumber() {
		r.scale(c.symbol, c.exponent)
		return
	}
	prefix, name, _ := splitPrefix(c.symbol)
	if prefix != "" {
		r.scale(prefix, c.exponent)
	}
	a := atoms()[name]
	if a.unit == "" {
		r.powers[name] += c.exponent
		return
	}
	r.scale(a.value, c.exponent)
	scan(a.unit, func(inner component) {
		inner.exponent *= c.exponent
		r.add(inner)
	})
}

func (r *reduction) scale(value string, exponent int) {
	if value == "1" {
		return
	}
	x := number(value)
	if exponent < 0 {
		x, exponent = x.Inv(x), -exponent
	}
	n := big.NewInt(int64(exponent))
	x.SetFrac(new(big.Int).Exp(x.Num(), n, nil), new(big.Int).Exp(x.Denom(), n, nil))
	r.factor.Mul(r.factor, x)
}

func (r *reduction) dimension() string {
	var b strings.Builder
	for _, name := range slices.Sorted(maps.Keys(r.powers)) {
		if n := r.powers[name]; n != 0 {
			b.WriteString(name + strconv.Itoa(n) + " ")
		}
	}
	return b.String()
}

// number reads a literal of the tables, or a run of digits.
func number(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}
