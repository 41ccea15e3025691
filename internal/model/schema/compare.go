package schema

import "reflect"

// Equal reports whether two elements have the same type and the same data, text
// for text, overflow included. The order of names in overflow does not count,
// nor do positions and issues.
func Equal(a, b Value) bool {
	var c comparer
	c.elements(a, b)
	return !c.differ
}

// Diff calls report with each place at which two elements differ in the sense of
// [Equal], and with what they hold there. That is the zero Value for one that
// holds nothing. The path is valid during the call only.
func Diff(a, b Value, report func(path Path, a, b Value)) {
	root := a
	if root.IsZero() {
		root = b
	}
	if !root.IsZero() {
		c := comparer{path: Root(root), report: report}
		c.elements(a, b)
	}
}

// A comparer walks two trees side by side.
type comparer struct {
	// report is nil if only the verdict is wanted. The walk then keeps no path,
	// and ends at the first difference.
	report func(Path, Value, Value)
	path   Path
	depth  int
	differ bool
	guard  guard[[2]Value]
}

func (c *comparer) difference(a, b Value) {
	c.differ = true
	if c.report != nil {
		c.report(c.path, a, b)
	}
}

func (c *comparer) done() bool { return c.differ && c.report == nil }

func (c *comparer) elements(a, b Value) {
	switch {
	case a == b || a.IsNull() && b.IsNull():
		return
	case a.IsNull():
		c.difference(Value{}, b)
		return
	case b.IsNull():
		c.difference(a, Value{})
		return
	case !sameType(a, b):
		c.difference(a, b)
		return
	}
	if !sameValue(a, b) || !equalStrays(a, b) {
		c.difference(a, b)
	}
	if a.Holder().IsZero() && b.Holder().IsZero() {
		return // primitives with nothing but their values
	}
	c.guarded(a, b)
}

// guarded compares what is within two elements of one type, unless that is being
// done already. A pair that is met again adds nothing to its first visit.
func (c *comparer) guarded(a, b Value) {
	// The guard is slow beside the rest. For a verdict, it may come into play late:
	// a cycle gets deep soon enough, and the verdict is the same.
	const shallow = 16
	if c.report != nil || c.depth > shallow || c.guard.cyclic {
		pair := [2]Value{a, b}
		if !c.guard.Enter(pair) {
			return
		}
		defer c.guard.Leave(pair)
	}

	c.depth++
	if a.t.Wrapper {
		c.wrappers(a, b)
	} else {
		c.children(a, b)
	}
	c.depth--
}

// wrappers compares what two wrappers of one type embed.
func (c *comparer) wrappers(a, b Value) {
	x, y := embeddedElement(a.structValue()), embeddedElement(b.structValue())
	switch {
	case x.IsValid():
		c.elements(elementIn(x), elementIn(y))
	case !reflect.DeepEqual(a.Interface(), b.Interface()): // they are no elements at all
		c.difference(a, b)
	}
}

// sameType compares primitives by their FHIR types, so that a code can equal an
// enumerated code, and all else by their Go types.
func sameType(a, b Value) bool {
	bothPrimitive := a.t.Kind == Primitive && b.t.Kind == Primitive
	return (bothPrimitive || a.t == b.t) && a.TypeName() == b.TypeName()
}

// sameValue compares the values of primitives, and is true of anything else.
func sameValue(a, b Value) bool {
	return a.t.Kind != Primitive ||
		a.Text() == b.Text() && a.HasValue() == b.HasValue() && a.JSONLiteral() == b.JSONLiteral()
}

// children compares the fields, then the overflow of a, then what only b has in
// overflow.
func (c *comparer) children(a, b Value) {
	for _, f := range a.t.Fields {
		// Most fields are empty on both sides.
		if a.t.Kind == Primitive || a.Has(f) || b.Has(f) {
			c.members(a.Field(f), b.Field(f))
		}
	}
	for _, e := range a.Overflow() {
		var other Member
		if match := counterpart(e, b); match != nil {
			other = match.Member()
		}
		c.members(e.Member(), other)
	}
	for _, e := range b.Overflow() {
		if counterpart(e, a) == nil {
			c.members(Member{}, e.Member())
		}
	}
}

// counterpart returns the entry in the overflow of v that has the name and the
// shape of e, or nil.
func counterpart(e *Entry, v Value) *Entry {
	if match := v.Annex().Find(e.Name); match != nil && match.List == e.List {
		return match
	}
	return nil
}

// members compares the values of two members place by place.
func (c *comparer) members(a, b Member) {
	longer := a
	if b.Len() > a.Len() {
		longer = b
	}
	for i := 0; i < longer.Len() && !c.done(); i++ {
		if c.report != nil {
			c.path = append(c.path, longer.Step(i))
		}
		switch {
		case i >= a.Len():
			c.difference(Value{}, b.At(i))
		case i >= b.Len():
			c.difference(a.At(i), Value{})
		default:
			c.elements(a.At(i), b.At(i))
		}
		if c.report != nil {
			c.path = c.path[:len(c.path)-1]
		}
	}
}
