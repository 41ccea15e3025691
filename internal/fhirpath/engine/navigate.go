package engine

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// longList is the length from which a list is worth a table to search it by.
const longList = 32

func (c *compiler) member(n *syntax.Member) *step {
	name := n.Name
	if n.Input == nil {
		return head(name)
	}
	input := c.compile(n.Input)
	s := pushing(func(e *Evaluator) { e.navigate(e.run(input), name) })
	s.recallList = func(e *Evaluator) *memo {
		base := e.run(input)
		var parent schema.Value
		if parents := e.from(base); len(parents) == 1 {
			parent = parents[0].Element()
		}
		if parent.IsZero() || parent.Member(name).Len() < longList {
			e.navigate(base, name)
			return nil
		}
		key := memoKey{step: s, element: parent}
		m := e.cache.memos[key]
		if m == nil {
			e.navigate(base, name)
			m = e.cacheMemo(key, base)
		}
		e.drop(base)
		return m
	}
	return s
}

// navigate replaces the collection at base by its children of one name.
func (e *Evaluator) navigate(base int, name string) {
	top := len(e.stack)
	for i := base; i < top; i++ {
		e.pushMember(&e.stack[i], name)
	}
	e.replace(base, top)
}

// head compiles the name that starts a path. One with a capital letter may be
// the type of $this, and then stands for $this itself.
func head(name string) *step {
	maybeType := name != "" && 'A' <= name[0] && name[0] <= 'Z'
	s := pushing(func(e *Evaluator) {
		for i := e.this.lo; i < e.this.hi; i++ {
			if this := &e.stack[i]; maybeType && this.isElement() && isA(this.element, name) {
				e.push(*this)
			} else {
				e.pushMember(this, name)
			}
		}
	})
	// Most invariants only ask whether a child is there, which needs no stack.
	if !maybeType {
		slow := s.counter()
		s.count = func(e *Evaluator) int {
			if e.this.hi == e.this.lo+1 {
				if this := &e.stack[e.this.lo]; this.isElement() && this.element.Type().Kind != schema.Primitive {
					return e.countValues(e.child(this.element, name))
				}
			}
			return slow(e)
		}
	}
	return s
}

// pushMember pushes the children of one name. parent may point into the stack.
func (e *Evaluator) pushMember(parent *Item, name string) {
	switch {
	case parent.form == typeInfo:
		e.charge(infoSteps)
		e.pushInfoMember(*parent, name)
	case parent.form == computed:
		e.charge(1)
		e.pushQuantityMember(parent.value, name)
	case parent.element.Type().Kind == schema.Primitive && name == "value":
		v := parent.Value()
		e.chargeFor(v)
		e.pushValue(v)
	default:
		m := e.child(parent.element, name)
		if m.Field != nil && m.Field.Type != nil {
			e.pushValues(m, fixed)
		} else {
			e.pushValues(m, variant)
		}
	}
}

// child returns the values of an element under one name.
func (e *Evaluator) child(parent schema.Value, name string) schema.Member {
	m := parent.Member(name)
	if m.Field != nil || m.Entry != nil || !e.invariant {
		return m
	}
	// In an invariant, the name may be that of a choice with a suffix.
	for _, f := range parent.Type().ChoiceFields() {
		if suffix, ok := strings.CutPrefix(name, f.Name); ok {
			if value := parent.Child(f.Name); !value.IsZero() && value.Suffix() == suffix {
				return parent.Member(f.Name)
			}
		}
	}
	return m
}

func (e *Evaluator) pushQuantityMember(v system.Value, name string) {
	if v.Kind() != system.Quantity {
		return
	}
	switch number, unit := v.Parts(); name {
	case "value":
		e.pushValue(number)
	case "unit", "code":
		e.pushValue(system.Text(unit))
	}
}

// usable returns v, and ends the evaluation if its Go type cannot be read. Such an element,
// as a struct that embeds a pointer to a resource, would otherwise seem to be empty.
func usable(v schema.Value) schema.Value {
	if v.Type().Err != nil {
		unreadable(v)
	}
	return v
}

func unreadable(v schema.Value) {
	panic(&Error{Kind: EvaluationError, Message: "an element cannot be read", Err: v.Type().Err})
}

func (e *Evaluator) pushValues(m schema.Member, f form) {
	n := m.Len()
	for i := range n {
		if v := m.At(i); !v.IsNull() {
			e.place(usable(v), f)
		}
	}
	e.charge(1 + n)
}

func (e *Evaluator) countValues(m schema.Member) (count int) {
	n := m.Len()
	for i := range n {
		if !m.At(i).IsNull() {
			count++
		}
	}
	e.charge(1 + n)
	return count
}

// chargeFields accounts for a look at each field of an element, filled or not.
func (e *Evaluator) chargeFields(v schema.Value) { e.charge(1 + len(v.Type().Fields)/4) }

func (e *Evaluator) pushChildren(parent schema.Value) {
	if parent.IsZero() {
		return
	}
	e.chargeFields(parent)
	for m := range parent.Members() {
		e.pushValues(m, variant)
	}
}

func children(k *call) *step {
	input := k.input()
	return &step{
		push: func(e *Evaluator) {
			base := e.run(input)
			top := len(e.stack)
			for i := base; i < top; i++ {
				e.pushChildren(e.stack[i].Element())
			}
			e.replace(base, top)
		},
		count: func(e *Evaluator) (n int) {
			parents := e.borrow(input)
			for i := range parents {
				if parent := parents[i].Element(); !parent.IsZero() {
					e.chargeFields(parent)
					for m := range parent.Members() {
						n += e.countValues(m)
					}
				}
			}
			return n
		},
	}
}

// descendants goes level by level, with the stack as its queue.
func descendants(k *call) *step {
	input := k.input()
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		top := len(e.stack)
		for i := base; i < len(e.stack); i++ {
			e.pushChildren(e.stack[i].Element())
		}
		e.replace(base, top)
	})
}
