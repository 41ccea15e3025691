package engine

import (
	"context"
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
	// Budget, if set, is the steps that the caller has left for all its work. Each
	// evaluation subtracts its own, and ends with a LimitError once none are left.
	// The caller and its hooks may subtract from it too.
	Budget *int64

	// Resolve returns the target of a reference, or the zero Value. from is the
	// Reference or the primitive that holds the text, or zero if the text was
	// computed. Without the hook resolve() finds nothing.
	Resolve func(reference string, from schema.Value) (schema.Value, error)
	// Placeholder, if set, gives what stands in for a target that was not found, or the
	// zero Value. Its arguments are those of Resolve, but the reference may be empty.
	Placeholder func(reference string, from schema.Value) schema.Value
	// MemberOf and ConformsTo may answer Unknown. Without its hook, each of the
	// two functions fails.
	MemberOf   func(item Item, valueSet string) (system.Truth, error)
	ConformsTo func(element schema.Value, profile string) (system.Truth, error)
	// InSlice reports whether an element is in the named slice of a profile. Without
	// it, slice() fails.
	InSlice func(element schema.Value, profile, slice string) (bool, error)
	// Trace receives what trace() reports. It must not keep the slice.
	Trace func(name string, items []Item)
}

// An Evaluator runs programs. The zero Evaluator is ready for use, and its Env
// may change between calls. It is not safe for concurrent use, but a hook may
// call it again, if it leaves the Env as it found it.
//
// It keeps some results from one evaluation to the next. So the data must not
// change until [Evaluator.Reset] is called.
type Evaluator struct {
	Env
	stack []Item
	cache cache
	frame
}

// A frame is the state of one evaluation.
type frame struct {
	root span // %context
	scope
	account
	invariant bool // the program comes from CompileInvariant
	extra     *extra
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
	total  []Item // $total
	held   int    // items in memos and locals
	now    time.Time
	built  int64 // bytes of text
}

// more returns the extra state, and makes it if need be.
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
	defer func() {
		e.end(&outer, base)
		err = caught(recover())
	}()
	e.begin(p, focus)
	return e.from(e.run(p.root)), nil
}

// Test returns the result of p as a condition: Unknown if it is empty, the
// value of one boolean, and True for one item of another type. Several items
// are an error.
func (e *Evaluator) Test(p *Program, focus schema.Value) (truth system.Truth, err error) {
	outer, base := e.frame, len(e.stack)
	defer func() {
		e.end(&outer, base)
		err = caught(recover())
	}()
	e.begin(p, focus)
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

// begin starts an evaluation on top of whatever the stack holds.
func (e *Evaluator) begin(p *Program, focus schema.Value) {
	base := len(e.stack)
	if !focus.IsZero() {
		e.place(focus, variant)
	}
	e.root = span{base, len(e.stack)}
	e.scope = scope{this: e.root, index: -1}
	e.invariant, e.extra, e.spent = p.invariant, nil, 0
	e.grant(0)
}

// end settles the work of an evaluation, and returns to the one whose hook started it, if any.
func (e *Evaluator) end(outer *frame, base int) {
	e.settle()
	e.frame = *outer
	e.drop(base)
}
