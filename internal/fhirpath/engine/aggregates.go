package engine

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

func aggregate(k *call) *step {
	input, initial := k.input(), constant()
	next := k.iterated(k.node.Args[0])
	if k.has(1) {
		initial = k.arg(1)
	}
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		top := e.run(initial)
		outer, outerTotal := e.scope, e.more().total
		for i := base; i < top; i++ {
			// $total stays on the stack, below the new one, until that is complete.
			e.extra.total = e.from(top)
			e.visit(i, i-base)
			e.replace(top, e.run(next))
		}
		e.scope, e.extra.total = outer, outerTotal
		e.replace(base, top)
	})
}

// sum builds sum and avg. Items without a value are left out.
func sum(average bool) func(*call) *step {
	return func(k *call) *step {
		input := k.input()
		return computing(func(e *Evaluator) (total system.Value) {
			base, n := e.run(input), 0
			for i := base; i < len(e.stack); i++ {
				v := e.valueOf(&e.stack[i], anAmount, k.at)
				if !v.Exists() {
					continue
				}
				if average && v.Kind().IsWhole() {
					v = system.Convert(v, system.Decimal) // the sum need not fit an integer
				}
				n++
				if n == 1 {
					total = v
				} else if total.Exists() {
					total = e.calculate("+", total, v, k.at)
				}
			}
			e.drop(base)
			if average && total.Exists() {
				return e.calculate("/", total, system.Int(n), k.at)
			}
			return total
		})
	}
}

// extreme builds min and max. The result is empty if the order is left open.
func extreme(wanted int) func(*call) *step {
	return func(k *call) *step {
		input := k.input()
		return pushing(func(e *Evaluator) {
			base := e.run(input)
			var best system.Value
			position, n := 0, 0 // where the best item is, and 1 if there is one
			for i := base; i < len(e.stack); i++ {
				v := e.valueOf(&e.stack[i], anOrdered, k.at)
				order, known := wanted, true
				if v.Exists() && best.Exists() {
					order, known = e.compareItems(&e.stack[i], &e.stack[base+position], v, best, k.at)
				}
				if v.Exists() && known && order == wanted {
					best, position, n = v, i-base, 1
				}
			}
			// The order is partial, so the winner has yet to beat those that it did not meet.
			for i := base; i < len(e.stack) && n == 1; i++ {
				if v := e.valueOf(&e.stack[i], anOrdered, k.at); v.Exists() && i != base+position {
					if _, known := e.compareItems(&e.stack[i], &e.stack[base+position], v, best, k.at); !known {
						n = 0
					}
				}
			}
			e.keep(base, position, n)
		})
	}
}

// A sortKey is one argument of sort. Items without a value for it come first,
// except after "desc", which reverses the whole order. "-" reverses the rest only.
type sortKey struct {
	step            *step
	values, missing int // 1 for ascending, -1 for descending
}

func sortKeys(k *call) []sortKey {
	if !k.has(0) {
		return []sortKey{{k.iterated(nil), 1, 1}}
	}
	keys := make([]sortKey, len(k.node.Args))
	for i, arg := range k.node.Args {
		key := sortKey{values: 1, missing: 1}
		if sign, ok := arg.(*syntax.Unary); ok && sign.Op == "desc" {
			arg, key.values, key.missing = sign.Operand, -1, -1
		} else if ok && sign.Op == "-" {
			arg, key.values = sign.Operand, -1
		}
		key.step = k.iterated(arg)
		keys[i] = key
	}
	return keys
}

func sortBy(k *call) *step {
	input, keys := k.input(), sortKeys(k)
	type row struct {
		item Item
		keys int // where its values start on the stack
	}
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		outer, rows := e.scope, make([]row, len(e.stack)-base)
		// The keys are computed once for each item, and wait on the stack above the items.
		for i := range rows {
			e.visit(base+i, i)
			rows[i] = row{e.stack[base+i], len(e.stack)}
			for _, key := range keys {
				e.push(Item{value: e.operand(key.step, aValue, k.at)})
			}
		}
		e.scope = outer
		slices.SortStableFunc(rows, func(a, b row) (order int) {
			for i := 0; i < len(keys) && order == 0; i++ {
				order = e.compareKeys(keys[i], e.stack[a.keys+i].value, e.stack[b.keys+i].value, k.at)
			}
			return order
		})
		e.drop(base)
		for _, r := range rows {
			e.push(r.item)
		}
	})
}

func (e *Evaluator) compareKeys(key sortKey, x, y system.Value, at *site) int {
	e.chargeFor(x)
	e.chargeFor(y)
	switch {
	case x == y:
		return 0
	case !x.Exists():
		return -key.missing
	case !y.Exists():
		return key.missing
	case x.Kind() == system.Boolean && y.Kind() == system.Boolean:
		return key.values * int(x.Int64()-y.Int64())
	}
	order, known := e.compare(x, y, at)
	if !known && x.Kind().IsTemporal() {
		order = int(system.Precision(x).Int64() - system.Precision(y).Int64()) // a year goes before its days
	}
	return key.values * order
}
