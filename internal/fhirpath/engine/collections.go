package engine

import (
	"math"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

func isEmpty(s *step) *step {
	size := s.counter()
	return testing(func(e *Evaluator) system.Truth { return system.TruthOf(size(e) == 0) })
}

func empty(k *call) *step { return isEmpty(k.input()) }
func not(k *call) *step   { return testing(negated(k.input().condition(k.at))) }

func count(k *call) *step {
	size := k.input().counter()
	return &step{integer: size, push: func(e *Evaluator) { e.pushValue(system.Int(size(e))) }}
}

func exists(k *call) *step {
	if k.has(0) {
		return testing(anyItem(k, true))
	}
	size := k.input().counter()
	return testing(func(e *Evaluator) system.Truth { return system.TruthOf(size(e) > 0) })
}

func all(k *call) *step { return testing(negated(anyItem(k, false))) }

// anyItem looks for an item for which the argument is true, or one for which it is not.
func anyItem(k *call, want bool) condition {
	input, test := k.input(), k.lambda(0).condition(k.at)
	if want {
		input = k.candidates(input, k.node.Args[0])
	}
	return func(e *Evaluator) system.Truth {
		base := e.run(input)
		outer, found := e.scope, false
		for i := base; i < len(e.stack) && !found; i++ {
			e.visit(i, i-base)
			found = (test(e) == system.True) == want
		}
		e.scope = outer
		e.drop(base)
		return system.TruthOf(found)
	}
}

// quantifier builds allTrue and its like, which give ifFound if some item of
// the input is sought, and the opposite if none is.
func quantifier(sought, ifFound bool) func(*call) *step {
	return func(k *call) *step {
		input := k.input()
		return testing(func(e *Evaluator) system.Truth {
			base, found := e.run(input), false
			for i := base; i < len(e.stack); i++ {
				v := e.valueOf(&e.stack[i], aBoolean, k.at)
				found = found || v.Exists() && v.True() == sought
			}
			e.drop(base)
			return system.TruthOf(found == ifFound)
		})
	}
}

func where(k *call) *step {
	input, test := k.input(), k.lambda(0).condition(k.at)
	input = k.candidates(input, k.node.Args[0])
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		outer, kept := e.scope, base
		for i := base; i < len(e.stack); i++ {
			e.visit(i, i-base)
			if test(e) == system.True {
				e.stack[kept] = e.stack[i]
				kept++
			}
		}
		e.scope = outer
		e.drop(kept)
	})
}

// project pushes the result of s for each item of the collection at base.
func (e *Evaluator) project(base int, s *step) {
	outer := e.scope
	for i := range len(e.stack) - base {
		e.visit(base+i, i)
		s.push(e)
	}
	e.scope = outer
}

func selectEach(k *call) *step {
	input, projection := k.input(), k.lambda(0)
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		top := len(e.stack)
		e.project(base, projection)
		e.replace(base, top)
	})
}

// repeat projects the input, then the results, and so on. If unique is set, a
// result equal to an earlier one is dropped.
func repeat(unique bool) func(*call) *step {
	return func(k *call) *step {
		input, projection := k.input(), k.lambda(0)
		return pushing(func(e *Evaluator) {
			base := e.run(input)
			outer, top := e.scope, len(e.stack)
			var seen index
			// The stack is the queue: results land above top, and are visited in their turn.
			for i := base; i < len(e.stack); i++ {
				e.visit(i, i-base)
				fresh := e.run(projection)
				if unique {
					e.appendNew(&seen, top, fresh)
				}
			}
			e.scope = outer
			e.replace(base, top)
		})
	}
}

func single(k *call) *step {
	input := k.input()
	return pushing(func(e *Evaluator) {
		if it, ok := e.single(input, k.at); ok {
			e.push(it)
		}
	})
}

// subrange returns a step for at most n items of input, from number first on.
func subrange(input *step, first, n int) *step {
	return pushing(func(e *Evaluator) { e.keep(e.run(input), first, n) })
}

func first(k *call) *step { return subrange(k.input(), 0, 1) }
func tail(k *call) *step  { return subrange(k.input(), 1, math.MaxInt) }

func last(k *call) *step {
	input := k.input()
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		e.keep(base, len(e.stack)-base-1, 1)
	})
}

func skip(k *call) *step {
	return counted(k, func(e *Evaluator, base, n int) { e.keep(base, n, math.MaxInt) })
}

func take(k *call) *step {
	return counted(k, func(e *Evaluator, base, n int) { e.keep(base, 0, n) })
}

// counted compiles a call that cuts its input by an integer.
func counted(k *call, cut func(e *Evaluator, base, n int)) *step {
	input, arg := k.input(), k.arg(0)
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		if n := e.operand(arg, anInteger, k.at); n.Exists() {
			cut(e, base, int(n.Int64()))
		} else {
			e.drop(base)
		}
	})
}

// iif evaluates only the branch that it takes. Its input becomes $this.
func iif(k *call) *step {
	input := k.input()
	branches := [3]*step{2: constant()}
	for i, arg := range k.node.Args {
		branches[i] = k.operand(arg)
	}
	test := branches[0].condition(k.at)
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		outer, top := e.this, len(e.stack)
		if top-base > 1 {
			k.at.fail("expects one item, but got %d", top-base)
		}
		e.this = span{base, top}
		if test(e) == system.True {
			branches[1].push(e)
		} else {
			branches[2].push(e)
		}
		e.this = outer
		e.replace(base, top)
	})
}

// coalesce gives the first of its arguments that is not empty.
func coalesce(k *call) *step {
	input := k.input()
	var choices []*step
	for _, arg := range k.node.Args {
		choices = append(choices, k.operand(arg))
	}
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		top := len(e.stack)
		for i := 0; i < len(choices) && len(e.stack) == top; i++ {
			e.runOn(base, choices[i])
		}
		e.replace(base, top)
	})
}

func trace(k *call) *step {
	input, name := k.input(), k.arg(0)
	projection := this()
	if k.has(1) {
		projection = k.lambda(1)
	}
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		label := e.operand(name, aString, k.at).String()
		if top := len(e.stack); e.Trace != nil {
			e.project(base, projection)
			e.Trace(label, e.from(top))
			e.drop(top)
		}
	})
}
