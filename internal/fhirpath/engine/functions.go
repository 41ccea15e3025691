package engine

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/text/spelling"
)

// A function says how many arguments a call takes, and compiles the call.
type function struct {
	min, max int
	build    func(*call) *step
}

const many = math.MaxInt

// functions returns the functions by name. One that sets $this for an argument, or
// depends on more than its input and arguments, is also named in dependencies.go.
var functions = sync.OnceValue(func() map[string]function {
	table := map[string]function{
		"empty": {0, 0, empty}, "exists": {0, 1, exists}, "count": {0, 0, count}, "not": {0, 0, not},
		"all":     {1, 1, all},
		"allTrue": {0, 0, quantifier(false, false)}, "anyTrue": {0, 0, quantifier(true, true)},
		"allFalse": {0, 0, quantifier(true, false)}, "anyFalse": {0, 0, quantifier(false, true)},

		"subsetOf": {1, 1, subsetOf}, "supersetOf": {1, 1, supersetOf},
		"distinct": {0, 0, distinct}, "isDistinct": {0, 0, isDistinct},
		"union": {1, 1, union}, "combine": {1, 1, combine}, "intersect": {1, 1, intersect}, "exclude": {1, 1, exclude},

		"where": {1, 1, where}, "select": {1, 1, selectEach}, "sort": {0, many, sortBy},
		"repeat": {1, 1, repeat(true)}, "repeatAll": {1, 1, repeat(false)},
		"single": {0, 0, single}, "first": {0, 0, first}, "last": {0, 0, last}, "tail": {0, 0, tail},
		"skip": {1, 1, skip}, "take": {1, 1, take},
		"aggregate": {1, 2, aggregate}, "sum": {0, 0, sum(false)}, "avg": {0, 0, sum(true)},
		"min": {0, 0, extreme(-1)}, "max": {0, 0, extreme(+1)},

		"children": {0, 0, children}, "descendants": {0, 0, descendants},
		"is": {1, 1, is}, "as": {1, 1, as}, "ofType": {1, 1, ofType}, "type": {0, 0, typeOf},
		"iif": {2, 3, iif}, "coalesce": {1, many, coalesce}, "trace": {1, 2, trace},
		"defineVariable": {1, 2, defineVariable},

		"extension": {1, 1, extension}, "hasValue": {0, 0, hasValue}, "getValue": {0, 0, getValue},
		"resolve": {0, 0, resolveEach}, "memberOf": {1, 1, memberOf}, "conformsTo": {1, 1, conformsTo},
		"htmlChecks": {0, 0, htmlChecks}, "hasExtension": {1, 1, hasExtension},
	}
	addConversions(table)
	addStringFunctions(table)
	addMathFunctions(table)
	addTimeFunctions(table)
	return table
})

// A call is a function call that is being compiled. At run time, steps may use
// only its site.
type call struct {
	*compiler
	node *syntax.Call
	at   *site
}

func (c *compiler) call(n *syntax.Call) *step {
	k := &call{compiler: c, node: n, at: c.site(n, n.Name+"()")}
	f, ok := c.functions[n.Name]
	if n.Name == "slice" && c.invariant {
		f, ok = function{2, 2, inSlice}, true
	}
	if !ok {
		k.at.reject("is not a function%s", spelling.Suggest(n.Name, slices.Sorted(maps.Keys(c.functions))))
	}
	if len(n.Args) < f.min || len(n.Args) > f.max {
		k.at.reject("takes %s, but has %d", f.arity(), len(n.Args))
	}
	s := f.build(k)
	k.compiler = nil // the steps hold on to k, and must not keep the compiler's tables alive
	return s
}

func (f function) arity() string {
	switch {
	case f.max == 0:
		return "no arguments"
	case f.max == many:
		return fmt.Sprintf("%d or more arguments", f.min)
	case f.min < f.max:
		return fmt.Sprintf("%d or %d arguments", f.min, f.max)
	case f.min == 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", f.min)
}

func (k *call) input() *step   { return k.compile(k.node.Input) }
func (k *call) has(i int) bool { return i < len(k.node.Args) }

// arg compiles an argument that is evaluated once, with the caller's $this.
func (k *call) arg(i int) *step { return k.operand(k.node.Args[i]) }

// lambda compiles an argument that is evaluated for each item of the input.
func (k *call) lambda(i int) *step { return k.iterated(k.node.Args[i]) }

// eachItem compiles a call that replaces each item of its input by what f pushes.
func (k *call) eachItem(f func(*Evaluator, Item)) *step {
	input := k.input()
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		top := len(e.stack)
		for i := base; i < top; i++ {
			f(e, e.stack[i])
		}
		e.replace(base, top)
	})
}

// values are the input of a call and its arguments. One left out is no value.
type values [4]system.Value

// scalar returns a function of one value and up to three more as arguments,
// whose result is empty if any of them is. The last optional arguments may be
// left out, or be empty.
func scalar(f func(*Evaluator, *site, values) system.Value, optional int, want ...accepted) function {
	required := len(want) - 1 - optional
	return function{required, len(want) - 1, func(k *call) *step {
		gather := k.gather(required, want...)
		return computing(func(e *Evaluator) system.Value {
			if v, ok := gather(e); ok {
				return f(e, k.at, v)
			}
			return system.Value{}
		})
	}}
}

// pure returns a scalar function without arguments.
func pure(want accepted, f func(system.Value) system.Value) function {
	return scalar(func(_ *Evaluator, _ *site, v values) system.Value { return f(v[0]) }, 0, want)
}

// gather compiles the input and the arguments of a call as single values.
func (k *call) gather(required int, want ...accepted) func(*Evaluator) (values, bool) {
	steps, at := []*step{k.input()}, k.at
	for i := range k.node.Args {
		steps = append(steps, k.arg(i))
	}
	return func(e *Evaluator) (v values, ok bool) {
		for i, s := range steps {
			v[i] = e.operand(s, want[i], at)
			if !v[i].Exists() && i <= required {
				return v, false
			}
		}
		return v, true
	}
}
