package engine

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

// operand evaluates s to one value of an accepted kind, or to none.
func (e *Evaluator) operand(s *step, want accepted, at *site) system.Value {
	if it := e.peek(s, at); it != nil {
		return e.valueOf(it, want, at)
	}
	return system.Value{}
}

// valueOf returns the value of an item, and fails if that is not of an accepted kind.
func (e *Evaluator) valueOf(it *Item, want accepted, at *site) system.Value {
	v := it.Value()
	e.chargeFor(v)
	switch {
	case want.includes(v.Kind()) || it.blank():
	case e.invariant && want == aString && v.Exists() && v.Kind() != system.Quantity:
		return system.Text(it.Text()) // published invariants use text functions on dates and numbers
	default:
		at.fail("expects %s, but got %s", want.name, it.Describe())
	}
	return v
}

// accepted is a set of System types that an operand may have.
type accepted struct {
	kinds uint16
	name  string
}

func (a accepted) includes(kind system.Kind) bool { return a.kinds&(1<<kind) != 0 }

const (
	wholeKinds    = 1<<system.Integer | 1<<system.Long
	numberKinds   = wholeKinds | 1<<system.Decimal
	amountKinds   = numberKinds | 1<<system.Quantity
	temporalKinds = 1<<system.Date | 1<<system.DateTime | 1<<system.Time
)

var (
	aBoolean  = accepted{1 << system.Boolean, "a boolean"}
	aString   = accepted{1 << system.String, "a string"}
	anInteger = accepted{1 << system.Integer, "an integer"}
	aNumber   = accepted{numberKinds, "a number"}
	anAmount  = accepted{amountKinds, "a number or a quantity"}
	aMoment   = accepted{temporalKinds, "a date or a time"}
	aDate     = accepted{temporalKinds &^ (1 << system.Time), "a date or a dateTime"}
	aMeasure  = accepted{amountKinds | temporalKinds, "a number, a quantity, a date or a time"}
	anOrdered = accepted{aMeasure.kinds | aString.kinds, "a string, a number, a quantity, a date or a time"}
	aValue    = accepted{anOrdered.kinds | aBoolean.kinds, "a primitive value"}
)
