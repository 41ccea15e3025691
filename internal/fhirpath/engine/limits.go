package engine

import (
	"fmt"
	"math"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

// Limits bound one evaluation. A field that is zero has its default, except that
// [Env.Budget] takes the place of the default for Steps.
type Limits struct {
	Steps int // units of work, each about that of visiting one element
	Items int // items held at once
	Bytes int // text built, in all
}

// The default limits.
const (
	DefaultSteps = 50_000_000
	DefaultItems = 4_000_000
	DefaultBytes = 128 << 20
)

func (l *Limits) items() int {
	if l.Items == 0 {
		return DefaultItems
	}
	return l.Items
}

func (l *Limits) bytes() int64 {
	if l.Bytes == 0 {
		return DefaultBytes
	}
	return int64(l.Bytes)
}

func (env *Env) maxSteps() int64 {
	switch {
	case env.Limits.Steps != 0:
		return int64(env.Limits.Steps)
	case env.Budget != nil:
		return math.MaxInt64
	}
	return DefaultSteps
}

// An account counts the steps of one evaluation. So that a step costs only a
// subtraction, they are granted in batches, and the limits and the context are
// looked at only at the checkpoint that ends a batch.
type account struct {
	granted int   // the size of the current batch
	credit  int   // what is left of it
	spent   int64 // the steps of the earlier batches
}

// maxBatch is the greatest number of steps between two checkpoints.
const maxBatch = 2048

// work returns the steps so far.
func (a *account) work() int64 { return a.spent + int64(a.granted-a.credit) }

// charge accounts for work.
func (e *Evaluator) charge(steps int) {
	e.credit -= steps
	if e.credit < 0 {
		e.checkpoint()
	}
}

// chargeMany is charge for a number that may not fit in 32 bits.
func (e *Evaluator) chargeMany(steps int64) { e.charge(int(min(steps, 1<<30))) }

// chargeFor accounts for computing with v.
func (e *Evaluator) chargeFor(v system.Value) { e.charge(v.Cost()) }

// chargeConversion accounts for bringing x and y to one unit, if they are quantities.
func (e *Evaluator) chargeConversion(x, y system.Value) { e.charge(system.ConversionCost(x, y)) }

func (e *Evaluator) checkpoint() {
	e.settle()
	held := len(e.stack) - e.root.hi
	if e.extra != nil {
		held += e.extra.held
	}
	switch {
	case e.spent > e.maxSteps():
		exceeded("takes more than %d steps", e.maxSteps())
	case e.Budget != nil && *e.Budget < 0:
		panic(&Error{Kind: LimitError, Message: "the budget of work is used up"})
	case held > e.Limits.items():
		exceeded("holds more than %d items", int64(e.Limits.items()))
	case e.Context != nil && e.Context.Err() != nil:
		panic(&Error{Kind: EvaluationError, Message: "the evaluation was stopped", Err: e.Context.Err()})
	}
	e.grant(held)
}

// settle ends the current batch, and books the steps that were used.
func (e *Evaluator) settle() {
	used := int64(e.granted - e.credit)
	e.spent += used
	if e.Budget != nil {
		*e.Budget -= used
	}
	e.granted, e.credit = 0, 0
}

// grant starts a batch that is too small to pass a limit. That goes for the limit on
// items too, since each new item costs a step.
func (e *Evaluator) grant(held int) {
	steps := min(maxBatch, e.maxSteps()-e.spent, int64(e.Limits.items()-held))
	if e.Budget != nil {
		steps = min(steps, *e.Budget)
	}
	e.granted = int(max(steps, 0))
	e.credit = e.granted
}

// Reserve lets a hook account for memory that it takes. If that passes a limit, the
// evaluation ends and the call does not return.
func (e *Evaluator) Reserve(bytes int) { e.reserve(int64(bytes)) }

// reserve accounts for text that is about to be built.
func (e *Evaluator) reserve(bytes int64) {
	const short = 64 // the limit on items bounds what texts this short add up to
	if limit := e.Limits.bytes(); bytes > min(short, limit) {
		e.more().built += bytes
		if e.extra.built > limit {
			exceeded("builds more than %d bytes of text", limit)
		}
	}
	e.chargeMany(2 + bytes/8)
}

// exceeded ends the evaluation with a LimitError.
func exceeded(format string, limit int64) {
	panic(&Error{Kind: LimitError, Message: "the evaluation " + fmt.Sprintf(format, limit)})
}
