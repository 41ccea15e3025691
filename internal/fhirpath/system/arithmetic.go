package system

import (
	"errors"
	"fmt"
	"math"

	"github.com/cockroachdb/apd/v3"
)

// ResultKind returns the kind of a op b, where op is +, -, *, /, div or mod.
// It returns None if the operator does not take such operands.
func ResultKind(op string, a, b Kind) Kind {
	switch {
	case a.IsNumber() && b.IsNumber():
		if op == "/" {
			return Decimal
		}
		if op == "div" && max(a, b) == Decimal {
			return Integer
		}
		return max(a, b)
	case a.IsAmount() && b.IsAmount() && op != "div" && op != "mod":
		return Quantity
	case a.IsTemporal() && b == Quantity && (op == "+" || op == "-"):
		return a
	case a == String && b == String && op == "+":
		return String
	}
	return None
}

// Arithmetic returns a op b. There is no value after an overflow or a division
// by zero, or for units that do not convert. Errors name no operand's value.
func Arithmetic(op string, a, b Value) (Value, error) {
	switch kind := ResultKind(op, a.kind, b.kind); {
	case kind == None:
		return Value{}, fmt.Errorf("%q cannot be applied to %v and %v", op, a.kind, b.kind)
	case kind == String:
		return Text(a.text + b.text), nil
	case kind == Quantity:
		return quantityArithmetic(op, a, b), nil
	case kind.IsTemporal():
		if op == "-" {
			b = Negate(b)
		}
		return addDuration(a, b)
	case a.kind.IsWhole() && b.kind.IsWhole() && op != "/":
		return wholeArithmetic(op, a, b), nil
	}
	return decimalArithmetic(op, a.decimal(), b.decimal()), nil
}

var errNotDuration = errors.New("a date or time can be moved only by years, months, weeks, days, hours, " +
	"minutes, seconds or milliseconds; UCUM's 'a' and 'mo' are averages, so write year or month")

// wholeArithmetic computes in 64 bits, and tells an overflow from the result that wrapped around.
func wholeArithmetic(op string, a, b Value) Value {
	x, y := a.n, b.n
	var z int64
	fits := true
	switch op {
	case "+":
		z = x + y
		fits = (z > x) == (y > 0)
	case "-":
		z = x - y
		fits = (z < x) == (y > 0)
	case "*":
		z = x * y
		fits = y == 0 || z/y == x && (x != math.MinInt64 || y != -1)
	case "div":
		fits = y != 0 && (x != math.MinInt64 || y != -1)
		if fits {
			z = x / y
		}
	case "mod":
		fits = y != 0
		if fits {
			z = x % y
		}
	}
	if !fits {
		return Value{}
	}
	return Whole(max(a.kind, b.kind), z)
}

func decimalArithmetic(op string, x, y *apd.Decimal) Value {
	exact := precise(exactDigits)
	switch op {
	case "+":
		return compute(exact.Add, x, y)
	case "-":
		return compute(exact.Sub, x, y)
	case "*":
		return compute(exact.Mul, x, y)
	case "/":
		return compute(precise(inexactDigits).Quo, x, y).trimmed()
	case "div":
		return Parse(Integer, compute(exact.QuoInteger, x, y).text)
	}
	return compute(exact.Rem, x, y)
}
