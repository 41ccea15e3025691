package engine

import (
	"time"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

func addConversions(table map[string]function) {
	for kind := system.Boolean; kind <= system.Time; kind++ {
		units := 0
		if kind == system.Quantity {
			units = 1
		}
		table["to"+kind.String()] = function{0, units, conversion(kind, false)}
		table["convertsTo"+kind.String()] = function{0, units, conversion(kind, true)}
	}
}

// conversion builds toInteger and its like, or if test is set, convertsToInteger.
func conversion(kind system.Kind, test bool) func(*call) *step {
	return func(k *call) *step {
		input := k.input()
		// Published invariants expect toInteger() to take a decimal that is written as an integer.
		asText := k.invariant && kind == system.Integer && !test
		var unit *step
		if k.has(0) {
			unit = k.arg(0)
		}
		return computing(func(e *Evaluator) system.Value {
			it, ok := e.single(input, k.at)
			if !ok || it.valueless() {
				return system.Value{}
			}
			v := it.Value()
			e.chargeFor(v)
			if asText && v.Kind() == system.Decimal {
				v = system.Convert(v, system.String)
			}
			v = system.Convert(v, kind)
			if unit != nil && v.Exists() {
				code := e.operand(unit, aString, k.at)
				if !code.Exists() {
					return system.Value{}
				}
				e.reserve(int64(code.Size()))
				e.chargeFor(v)
				e.charge(2 * system.ConversionCost(v, system.NewQuantity(system.Int(1), code.String())))
				v = system.InUnit(v, code.String())
			}
			e.chargeFor(v)
			if test {
				return system.Bool(v.Exists())
			}
			return v
		})
	}
}

// seriesSteps is the cost of a function that is computed by a series.
const seriesSteps = 16_000

func addMathFunctions(table map[string]function) {
	for name, f := range map[string]func(system.Value) system.Value{
		"abs": system.Abs, "ceiling": system.Ceiling, "floor": system.Floor, "truncate": system.Truncate,
	} {
		table[name] = pure(anAmount, f)
	}
	for name, f := range map[string]func(system.Value) system.Value{
		"sqrt": system.Sqrt, "exp": system.Exp, "ln": system.Ln,
	} {
		table[name] = scalar(func(e *Evaluator, _ *site, v values) system.Value {
			e.charge(seriesSteps)
			return f(v[0])
		}, 0, aNumber)
	}
	table["log"] = scalar(func(e *Evaluator, _ *site, v values) system.Value {
		e.charge(2 * seriesSteps)
		return system.Log(v[0], v[1])
	}, 0, aNumber, aNumber)
	table["power"] = scalar(power, 0, aNumber, aNumber)
	table["round"] = scalar(round, 1, anAmount, anInteger)
	table["precision"] = pure(aMeasure, system.Precision)
	table["lowBoundary"] = boundary(false)
	table["highBoundary"] = boundary(true)
	table["comparable"] = scalar(func(e *Evaluator, _ *site, v values) system.Value {
		e.chargeConversion(v[0], v[1])
		return system.Bool(system.Comparable(v[0], v[1]))
	}, 0, anAmount, anAmount)
}

func power(e *Evaluator, _ *site, v values) system.Value {
	if n := v[1].Int64(); v[1].Kind().IsWhole() && 0 <= n && n <= 32 { // a few products
		e.charge(seriesSteps / 32)
	} else {
		e.charge(2 * seriesSteps)
	}
	return system.Power(v[0], v[1])
}

func round(_ *Evaluator, at *site, v values) system.Value {
	if v[1].Int64() < 0 {
		at.fail("expects a precision that is not negative")
	}
	return system.Round(v[0], int(v[1].Int64()))
}

func boundary(high bool) function {
	return scalar(func(e *Evaluator, _ *site, v values) system.Value {
		e.charge(128)
		if v[1].Exists() {
			return system.Boundary(v[0], int(v[1].Int64()), high)
		}
		return system.Boundary(v[0], system.FullPrecision(v[0]), high)
	}, 1, aMeasure, anInteger)
}

func addTimeFunctions(table map[string]function) {
	table["now"] = clock(system.DateTime)
	table["today"] = clock(system.Date)
	table["timeOfDay"] = clock(system.Time)
	for c, name := range []string{"yearOf", "monthOf", "dayOf", "hourOf", "minuteOf", "secondOf", "millisecondOf"} {
		table[name] = pure(aMoment, func(v system.Value) system.Value { return system.ComponentOf(v, system.Component(c)) })
	}
	table["timezoneOffsetOf"] = pure(aDate, system.ZoneOf)
	table["timeOf"] = pure(aDate, system.TimeOf)
	table["dateOf"] = pure(aDate, func(v system.Value) system.Value { return system.Convert(v, system.Date) })
	table["duration"] = between(true)
	table["difference"] = between(false)
}

func clock(kind system.Kind) function {
	return function{0, 0, func(k *call) *step {
		k.input() // unused, but it must compile
		return computing(func(e *Evaluator) system.Value {
			e.charge(16)
			return system.FromTime(kind, e.now())
		})
	}}
}

// now returns the same time throughout an evaluation.
func (e *Evaluator) now() time.Time {
	x := e.more()
	switch {
	case !x.now.IsZero():
	case e.Clock != nil:
		x.now = e.Clock()
	default:
		x.now = time.Now()
	}
	return x.now
}

// between builds duration, which counts whole units, and difference.
func between(whole bool) function {
	return scalar(func(_ *Evaluator, at *site, v values) system.Value {
		n, err := system.Between(v[0], v[1], v[2].String(), whole)
		at.check(err)
		return n
	}, 0, aMoment, aMoment, aString)
}
