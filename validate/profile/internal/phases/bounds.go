package phases

import (
	"math"
	"strconv"
	"time"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A side is the side of a bound on which a value must not be.
type side int

const (
	below side = -1
	above side = 1
)

// stepsPerConversion is for comparing two values, whose units may have to be converted.
const stepsPerConversion = 200

// checkBound holds a value to a minValue or a maxValue, which may be zero.
func (w *walk) checkBound(v, bound schema.Value, wrong side, profile string) {
	if bound.IsZero() {
		return
	}
	w.charge(stepsPerConversion + 8*len(v.ChildText("code")))
	value, limit := systemValue(v), systemValue(bound)
	if limit.Kind() == system.Quantity && bound.ChildText("code") == "" && bound.ChildText("unit") == "" {
		// A bound without a unit holds in any unit.
		value, _ = value.Parts()
		limit, _ = limit.Parts()
	}
	expected := "expected at least " + limit.String()
	if wrong == above {
		expected = "expected at most " + limit.String()
	}
	if value.Kind().IsTemporal() && limit.Kind() == system.Quantity {
		limit = fromNow(bound, wrong)
		expected = "expected a time within " + systemValue(bound).String() + " of now"
	}
	order, known := 0, false
	if system.Ordered(value.Kind(), limit.Kind()) && (value.Kind() != system.Quantity || sameSystem(v, bound)) {
		order, known = system.Compare(value, limit)
	}
	switch {
	case known && order*int(wrong) > 0: // The value is on the wrong side.
	case !known && value.Kind() == system.Quantity && limit.Kind() == system.Quantity:
		expected += ", in a unit that converts to that"
	default:
		return
	}
	w.report(Primitive, fault{code: codes.ValueOutOfRange, message: expected, profile: profile, value: value.String()})
}

// sameSystem reports whether the unit of a quantity is coded as that of a bound is.
func sameSystem(quantity, bound schema.Value) bool {
	return bound.ChildText("code") == "" || quantity.ChildText("code") != "" && quantity.ChildText("system") == bound.ChildText("system")
}

func systemValue(v schema.Value) system.Value {
	it := engine.ElementItem(v)
	return it.Value()
}

// fromNow returns the moment that a duration stands for as the bound of a date: it
// lies in the past for a minimum, and in the future for a maximum.
func fromNow(duration schema.Value, direction side) system.Value {
	const day, longest = 24 * 60 * 60, 2000 * 365.25 * 24 * 60 * 60
	seconds := map[string]float64{"a": 365.25 * day, "mo": 365.25 * day / 12, "wk": 7 * day, "d": day, "h": 3600, "min": 60, "s": 1}
	amount, err := strconv.ParseFloat(duration.ChildText("value"), 64)
	span := amount * seconds[duration.ChildText("code")]
	if err != nil || span == 0 && amount != 0 || math.Abs(span) > longest {
		return system.Value{}
	}
	return system.FromTime(system.DateTime, time.Unix(time.Now().Unix()+int64(span)*int64(direction), 0))
}
