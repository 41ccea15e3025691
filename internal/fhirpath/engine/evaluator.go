package engine

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// Env is what an expression sees besides its focus. Every field may be zero.
type Env struct {
	// Context cancels an evaluation.
	Context context.Context
	// Resource and RootResource are %resource and %rootResource. The focus is %context.
	Resource, RootResource schema.Value
	// Variables are further variables, by name without the "%".
	Variables map[string][]Item
	// Clock is asked at most once in an evaluation. The default is time.Now.
	Clock  func() time.Time
	Limits Limits

	// Resolve returns the target of a reference, or the zero Value. from is the
	// Reference or the primitive that holds the text, or zero if the text was
	// computed. Without the hook resolve() finds nothing.
	Resolve func(reference string, from schema.Value) (schema.Value, error)
	// MemberOf and ConformsTo may answer Unknown. Without its hook, each of the
	// two functions fails.
	MemberOf   func(item Item, valueSet string) (system.Truth, error)
	ConformsTo func(element schema.Value, profile string) (system.Truth, error)
	// Trace receives what trace() reports. It must not keep the slice.
	Trace func(name string, items []Item)
}

// Limits bound one evaluation. A field that is zero has its default.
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

// stride is the number of steps between two looks at the limits and the context.
const stride = 2048

// An Evaluator runs programs. The zero Evaluator is ready for use, and its Env
// may change between calls. It is not safe for concurrent use, but a hook may
// call it again, if it leaves the Env as it found it.
type Evaluator struct {
	Env
	stack []Item
	frame
}

// A frame is the state of one evaluation.
type frame struct {
	root span // %context
	scope
	credit int   // steps left until the next checkpoint
	spent  int64 // steps up to the last one
	extra  *extra
}

// A scope is what $this and $index stand for.
type scope struct {
	this  span
	index int // -1 outside an iteration
}

// A span is a collection on the stack. Unlike a slice it stays right when the stack grows.
type span struct{ lo, hi int }

// extra is the state that most evaluations never need.
type extra struct {
	memos  map[*step]*memo
	locals []local
	total  []Item
	held   int // items in memos and locals
	now    time.Time
	regex  *regex // the last one that was computed
	built  int64
}

func (e *Evaluator) more() *extra {
	if e.extra == nil {
		e.extra = new(extra)
	}
	return e.extra
}

// Evaluate returns the result of p on focus, which may be zero for none. The
// slice is valid until the Evaluator is next used. An error is an [*Error].
func (e *Evaluator) Evaluate(p *Program, focus schema.Value) (items []Item, err error) {
	outer, base := e.frame, len(e.stack)
	defer func() { e.frame, e.stack, err = outer, e.stack[:base], caught(recover()) }()
	e.begin(focus)
	return e.from(e.run(p.root)), nil
}

// Test returns the result of p as a condition: Unknown if it is empty, the
// value of one boolean, and True for one item of another type. Several items
// are an error.
func (e *Evaluator) Test(p *Program, focus schema.Value) (truth system.Truth, err error) {
	outer, base := e.frame, len(e.stack)
	defer func() { e.frame, e.stack, err = outer, e.stack[:base], caught(recover()) }()
	e.begin(focus)
	return p.test(e), nil
}

// Reset clears the Env and lets go of all data, so that e can wait in a pool.
func (e *Evaluator) Reset() {
	const keep = 256
	stack := e.stack[:0]
	if cap(stack) > keep {
		stack = nil
	}
	clear(stack[:cap(stack)])
	*e = Evaluator{stack: stack}
}

func (e *Evaluator) begin(focus schema.Value) {
	base := len(e.stack)
	if !focus.IsZero() {
		e.place(focus, variant)
	}
	e.root, e.this = span{base, len(e.stack)}, span{base, len(e.stack)}
	e.index, e.credit, e.spent, e.extra = -1, stride, 0, nil
	if e.Limits != (Limits{}) {
		e.credit, e.spent = 0, -stride // small limits need a look at once
	}
}

// charge accounts for work.
func (e *Evaluator) charge(steps int) {
	if e.credit -= steps; e.credit < 0 {
		e.checkpoint()
	}
}

func (e *Evaluator) checkpoint() {
	e.spent += int64(stride - e.credit)
	steps, items := int64(cmp.Or(e.Limits.Steps, DefaultSteps)), cmp.Or(e.Limits.Items, DefaultItems)
	held := len(e.stack) - e.root.hi
	if e.extra != nil {
		held += e.extra.held
	}
	switch {
	case e.spent > steps:
		exceeded("takes more than %d steps", steps)
	case held > items:
		exceeded("holds more than %d items", int64(items))
	case e.Context != nil && e.Context.Err() != nil:
		panic(&Error{Kind: EvaluationError, Message: "the evaluation was stopped", Err: e.Context.Err()})
	}
	// Each new item costs a step, so neither limit can be passed on this credit.
	e.credit = int(max(min(stride, steps-e.spent, int64(items-held)), 0))
	e.spent -= int64(stride - e.credit)
}

// reserve accounts for text that is about to be built.
func (e *Evaluator) reserve(bytes int64) {
	limit := int64(cmp.Or(e.Limits.Bytes, DefaultBytes))
	if bytes > 64 || bytes > limit { // the steps bound what short texts add up to
		if e.more().built += bytes; e.extra.built > limit {
			exceeded("builds more than %d bytes of text", limit)
		}
	}
	e.charge(1 + int(bytes/16))
}

// chargeFor accounts for computing with v.
func (e *Evaluator) chargeFor(v system.Value) {
	switch size := v.Size(); v.Kind() {
	case system.Decimal:
		e.charge(16 + size)
	case system.Quantity:
		if _, unit := v.Parts(); size <= 32 && !strings.ContainsAny(unit, "0123456789") {
			e.charge(64 + size)
		} else { // exponents make a short unit costly to convert
			e.charge(256 + 64*min(size, 1<<16))
		}
	default:
		e.charge(1 + size/32)
	}
}

func exceeded(format string, limit int64) {
	panic(&Error{Kind: LimitError, Message: "the evaluation " + fmt.Sprintf(format, limit)})
}

// run pushes the result of s, and returns where it starts. It counts as a step
// even if the result is empty; the next charge looks at the balance.
func (e *Evaluator) run(s *step) (base int) {
	base = len(e.stack)
	e.credit--
	s.push(e)
	return base
}

// from returns the items from base to the top of the stack.
func (e *Evaluator) from(base int) []Item { return e.stack[base:] }

// drop pops all items from base on.
func (e *Evaluator) drop(base int) { e.stack = e.stack[:base] }

// replace pops the items from base to mid, and moves those above into their place.
func (e *Evaluator) replace(base, mid int) {
	e.drop(base + copy(e.stack[base:], e.stack[mid:]))
}

func (e *Evaluator) push(it Item) {
	e.stack = append(e.stack, it)
	e.charge(1)
}

// place pushes an element free of charge. Filling the slot where it lies is
// markedly faster than building an Item and copying it there.
func (e *Evaluator) place(v schema.Value, f form) {
	e.stack = append(e.stack, Item{})
	it := &e.stack[len(e.stack)-1]
	it.element, it.form = v, f
}

func (e *Evaluator) pushAll(items []Item) {
	e.stack = append(e.stack, items...)
	e.charge(1 + len(items))
}

// pushValue pushes v if it exists.
func (e *Evaluator) pushValue(v system.Value) {
	if v.Exists() {
		e.stack = append(e.stack, Item{})
		e.stack[len(e.stack)-1].value = v
		e.charge(1)
	}
}

// pushElement pushes v if it is not zero.
func (e *Evaluator) pushElement(v schema.Value) {
	if !v.IsZero() {
		e.place(v, variant)
		e.charge(1)
	}
}

// visit makes the item at i of the stack $this, as number index of its collection.
func (e *Evaluator) visit(i, index int) {
	e.scope = scope{this: span{i, i + 1}, index: index}
	e.charge(1)
}

// peek evaluates s, which may give no more than one item, and returns that or
// nil. The item is valid until the next push.
func (e *Evaluator) peek(s *step, at *site) *Item {
	items := e.borrow(s)
	switch len(items) {
	case 0:
		return nil
	case 1:
	default:
		at.fail("expects one item, but got %d", len(items))
	}
	return &items[0]
}

// borrow returns the result of s, which is valid until the next push and must
// not be changed.
func (e *Evaluator) borrow(s *step) []Item {
	e.credit--
	switch {
	case s.isThis:
		return e.stack[e.this.lo:e.this.hi]
	case s.fixed != nil:
		return s.fixed.items
	}
	base := e.run(s)
	items := e.from(base)
	e.drop(base)
	return items
}

// single is peek for an item that has to last.
func (e *Evaluator) single(s *step, at *site) (Item, bool) {
	if it := e.peek(s, at); it != nil {
		return *it, true
	}
	return Item{}, false
}

// operand evaluates s to one value of an accepted kind, or to none.
func (e *Evaluator) operand(s *step, want accepted, at *site) system.Value {
	if it := e.peek(s, at); it != nil {
		return e.valueOf(it, want, at)
	}
	return system.Value{}
}

func (e *Evaluator) valueOf(it *Item, want accepted, at *site) system.Value {
	v := it.Value()
	if want.kinds&(1<<v.Kind()) == 0 && !it.blank() {
		at.fail("expects %s, but got %s", want.name, it.Describe())
	}
	e.chargeFor(v)
	return v
}

// accepted is a set of System types that an operand may have.
type accepted struct {
	kinds uint16
	name  string
}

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
