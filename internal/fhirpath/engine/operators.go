package engine

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

func (c *compiler) binary(n *syntax.Binary) *step {
	at := c.site(n, strconv.Quote(n.Op))
	switch n.Op {
	case "|":
		return c.union(n)
	case "is":
		return typeTest(c.operand(n.Left), c.typeSpecifier(n.Right), at)
	case "as":
		return typeCast(c.operand(n.Left), c.typeSpecifier(n.Right), at)
	}
	left, right := c.operand(n.Left), c.operand(n.Right)
	switch n.Op {
	case "and", "or", "xor", "implies":
		return testing(logic(n.Op, left.condition(at), right.condition(at)))
	case "=":
		return testing(equality(left, right))
	case "!=":
		return testing(negated(equality(left, right)))
	case "~":
		return testing(equivalence(left, right))
	case "!~":
		return testing(negated(equivalence(left, right)))
	case "<", "<=", ">", ">=":
		return testing(ordering(n.Op, left, right, at))
	case "in":
		return testing(membership(left, right, at))
	case "contains":
		return testing(membership(right, left, at))
	case "&":
		return concatenation(left, right, at)
	}
	return arithmetic(n.Op, left, right, at)
}

func negated(test condition) condition {
	return func(e *Evaluator) system.Truth { return test(e).Not() }
}

// logic does not evaluate the right operand if the left one decides.
func logic(op string, left, right condition) condition {
	if op == "xor" {
		return func(e *Evaluator) system.Truth {
			a, b := left(e), right(e)
			if a == system.Unknown || b == system.Unknown {
				return system.Unknown
			}
			return system.TruthOf(a != b)
		}
	}
	// The left operand decides if it is shortcut, and then the result is decisive.
	shortcut, decisive := system.TruthOf(op == "or"), system.TruthOf(op != "and")
	return func(e *Evaluator) system.Truth {
		a := left(e)
		if a == shortcut {
			return decisive
		}
		if b := right(e); b == decisive || a != system.Unknown {
			return b
		}
		return system.Unknown
	}
}

func equality(left, right *step) condition {
	if left.test != nil && right.test != nil { // two booleans are equal unless exactly one is true
		return negated(logic("xor", left.test, right.test))
	}
	if right.fixed != nil {
		return equalsConstant(left, right)
	}
	return func(e *Evaluator) system.Truth {
		base := e.run(left)
		mid := e.run(right)
		truth := e.equalCollections(e.stack[base:mid], e.from(mid))
		e.drop(base)
		return truth
	}
}

func equalsConstant(left, right *step) condition {
	text, isText := right.constantText()
	return func(e *Evaluator) system.Truth {
		items := e.borrow(left)
		if isText && len(items) == 1 {
			if got, ok := items[0].plainText(); ok {
				return system.TruthOf(got == text)
			}
		}
		return e.equalCollections(items, right.fixed.items)
	}
}

// plainText is the short way to the value of an element that is a string.
func (it *Item) plainText() (string, bool) {
	if !it.isElement() {
		return "", false
	}
	t := it.element.Type()
	if t.Kind != schema.Primitive || t.Dynamic || KindOf(t.Rule) != system.String {
		return "", false
	}
	text := it.element.Text()
	return text, text != ""
}

func equivalence(left, right *step) condition {
	return func(e *Evaluator) system.Truth {
		base := e.run(left)
		mid := e.run(right)
		same := e.equivalentCollections(base, mid, 0)
		e.drop(base)
		return system.TruthOf(same)
	}
}

// operands evaluates both sides of an operator. ok is false if either is empty.
func (e *Evaluator) operands(left, right *step, at *site) (a, b Item, x, y system.Value, ok bool) {
	a, okA := e.single(left, at)
	b, okB := e.single(right, at)
	if !okA || !okB {
		return a, b, x, y, false
	}
	x, y = e.valueOf(&a, anOrdered, at), e.valueOf(&b, anOrdered, at)
	return a, b, x, y, x.Exists() && y.Exists()
}

func ordering(op string, left, right *step, at *site) condition {
	holds := [3]bool{op[0] == '<', len(op) == 2, op[0] == '>'} // for less, equal and greater
	if left.integer != nil && right.integer != nil {
		return func(e *Evaluator) system.Truth {
			return system.TruthOf(holds[cmp.Compare(left.integer(e), right.integer(e))+1])
		}
	}
	return func(e *Evaluator) system.Truth {
		a, b, x, y, ok := e.operands(left, right, at)
		if !ok {
			return system.Unknown
		}
		order, known := e.compareItems(&a, &b, x, y, at)
		if !known {
			return system.Unknown
		}
		return system.TruthOf(holds[order+1])
	}
}

// compareItems orders a and b, whose values are x and y.
func (e *Evaluator) compareItems(a, b *Item, x, y system.Value, at *site) (order int, known bool) {
	if x.Kind() != system.Quantity && y.Kind() != system.Quantity {
		return e.compare(x, y, at)
	}
	if unrelated(a, b, x, y) {
		return 0, false
	}
	order, known = e.compare(x, y, at)
	if !known {
		return 0, false
	}
	return beyondComparators(a, b, order)
}

func (e *Evaluator) compare(x, y system.Value, at *site) (order int, known bool) {
	if !system.Ordered(x.Kind(), y.Kind()) {
		at.fail("cannot compare %v with %v", x.Kind(), y.Kind())
	}
	e.chargeConversion(x, y)
	return system.Compare(x, y)
}

func membership(item, collection *step, at *site) condition {
	return func(e *Evaluator) system.Truth {
		it, ok := e.single(item, at)
		if !ok {
			return system.Unknown
		}
		if collection.fixed != nil {
			return system.TruthOf(e.scan(collection.fixed.items, &it))
		}
		base := len(e.stack)
		if m := e.recallOrRun(collection); m != nil {
			return system.TruthOf(m.index.contains(e, m.items, &it))
		}
		found := e.scan(e.from(base), &it)
		e.drop(base)
		return system.TruthOf(found)
	}
}

// union compiles a whole chain a | b | c, so that duplicates are removed once.
func (c *compiler) union(n *syntax.Binary) *step {
	// The chain leans to the left, so its operands are met from the last to the first.
	var nodes []syntax.Node
	for {
		nodes = append(nodes, n.Right)
		left, ok := n.Left.(*syntax.Binary)
		if !ok || left.Op != "|" {
			nodes = append(nodes, n.Left)
			break
		}
		n = left
	}
	var parts []*step
	for _, node := range slices.Backward(nodes) {
		parts = append(parts, c.operand(node))
	}
	s := unionOf(parts...)
	if c.fromInput || slices.ContainsFunc(parts, func(part *step) bool { return part.fixed == nil }) {
		return s
	}
	var e Evaluator // a union of literals is computed here and now
	return constant(e.from(e.run(s))...)
}

func unionOf(parts ...*step) *step {
	return pushing(func(e *Evaluator) {
		base := len(e.stack)
		for _, part := range parts {
			part.push(e)
		}
		e.distinct(base)
	})
}

func concatenation(left, right *step, at *site) *step {
	return computing(func(e *Evaluator) system.Value {
		a, b := e.operand(left, aString, at).String(), e.operand(right, aString, at).String()
		e.reserve(int64(len(a)) + int64(len(b)))
		return system.Text(a + b)
	})
}

func arithmetic(op string, left, right *step, at *site) *step {
	return computing(func(e *Evaluator) system.Value {
		a, b, x, y, ok := e.operands(left, right, at)
		if !ok || unrelated(&a, &b, x, y) {
			return system.Value{}
		}
		return e.calculate(op, x, y, at)
	})
}

func (e *Evaluator) calculate(op string, x, y system.Value, at *site) system.Value {
	if system.ResultKind(op, x.Kind(), y.Kind()) == system.None {
		at.fail("cannot be applied to %v and %v", x.Kind(), y.Kind())
	}
	e.reserve(int64(x.Size()) + int64(y.Size()))
	if conversion := system.ConversionCost(x, y); op == "+" || op == "-" {
		e.charge(4 * conversion) // a sum may be tried in both units
	} else {
		e.charge(conversion / 2) // a product only reads them
	}
	v, err := system.Arithmetic(op, x, y)
	at.check(err)
	e.chargeFor(v)
	return v
}
