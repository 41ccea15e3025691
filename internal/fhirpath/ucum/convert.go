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
	factor    factor
	zero      *big.Rat // nil unless the scale starts above absolute zero
}

// ScaleOf returns the scale of a unit. It reports false if the code is not
// valid, or uses a shifted temperature such as Cel in a product.
func ScaleOf(unit string) (Scale, bool) {
	parts, ok := components(unit)
	if !ok {
		return Scale{}, false
	}
	var r reduction
	var zero *big.Rat
	for _, c := range parts {
		if c.isNumber() && strings.Trim(c.symbol, "0") == "" {
			return Scale{}, false
		}
		if prefix, name, _ := splitPrefix(c.symbol); atoms()[name].zero != "" {
			if len(parts) > 1 || c.exponent != 1 {
				return Scale{}, false
			}
			zero = number(atoms()[name].zero)
			if prefix != "" {
				zero.Quo(zero, number(prefix))
			}
		}
		r.add(c)
	}
	return Scale{dimension: r.dimension(), factor: r.factor, zero: zero}, true
}

// Dimension names what the unit measures. Two units convert to each other
// exactly when their dimensions are the same. A pure number's is "".
func (s Scale) Dimension() string { return s.dimension }

// Time is the dimension of the second.
const Time = "s1 "

// Shifted reports whether zero on this scale is not zero in base units.
func (s Scale) Shifted() bool { return s.zero != nil }

// Finer reports whether one step of s is smaller than one step of t.
func (s Scale) Finer(t Scale) bool {
	ratio := s.factor.over(t.factor)
	return ratio.Num().Cmp(ratio.Denom()) < 0
}

// Convert returns a reading on s as a reading on t, which has the same dimension.
// The result is exact, unless the ratio of the two units has hundreds of digits.
func (s Scale) Convert(x *big.Rat, t Scale) *big.Rat {
	y := new(big.Rat).Set(x)
	if s.zero != nil {
		y.Add(y, s.zero)
	}
	y.Mul(y, s.factor.over(t.factor))
	if t.zero != nil {
		y.Sub(y, t.zero)
	}
	return y
}

// InBaseUnits returns a reading on s in UCUM's base units, or nil if that
// cannot be done exactly.
func (s Scale) InBaseUnits(x *big.Rat) *big.Rat {
	if !s.factor.isSmall() {
		return nil
	}
	return s.Convert(x, Scale{})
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

// format writes components as a code, those with a negative exponent last.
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

// components takes a code apart. It reports false if the code is not valid, or is
// beyond the bounds.
func components(unit string) (parts []component, ok bool) {
	powers := 0
	ok = len(unit) <= maxCodeLength && scan(unit, func(c component) {
		parts = append(parts, c)
		powers += abs(c.exponent)
	})
	return parts, ok && powers <= maxPowers
}

// A reduction is a product of components, rewritten in base units.
type reduction struct {
	factor factor
	powers map[string]int // the exponent of each base unit
}

// add multiplies r by a component, following the definition of its atom down to base units.
func (r *reduction) add(c component) {
	if c.symbol == "" {
		return
	}
	if c.isNumber() {
		r.factor.multiplyByLiteral(c.symbol, c.exponent)
		return
	}
	prefix, name, _ := splitPrefix(c.symbol)
	if prefix != "" {
		r.factor.multiplyByLiteral(prefix, c.exponent)
	}
	a := atoms()[name]
	if a.unit == "" {
		if r.powers == nil {
			r.powers = make(map[string]int)
		}
		r.powers[name] += c.exponent
		return
	}
	r.factor.multiplyByLiteral(a.value, c.exponent)
	scan(a.unit, func(inner component) {
		inner.exponent *= c.exponent
		r.add(inner)
	})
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

// number reads a literal of the tables.
func number(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}
