package engine

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

func (c *compiler) member(n *syntax.Member) *step {
	name := n.Name
	if n.Input == nil {
		return c.head(name)
	}
	input := c.compile(n.Input)
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		top := len(e.stack)
		for i := base; i < top; i++ {
			e.pushMember(&e.stack[i], name)
		}
		e.replace(base, top)
	})
}

// head compiles the name that starts a path. One with a capital letter may be
// the type of $this, and then stands for $this itself.
func (c *compiler) head(name string) *step {
	c.uses |= usesThis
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
	if !maybeType {
		slow := s.counter()
		s.count = func(e *Evaluator) int {
			if e.this.hi == e.this.lo+1 {
				if this := &e.stack[e.this.lo]; this.isElement() && this.element.Type().Kind != schema.Primitive {
					return e.countValues(this.element.Member(name))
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
		e.pushInfoMember(*parent, name)
	case parent.form == computed:
		e.charge(1)
		e.pushQuantityMember(parent.value, name)
	case parent.element.Type().Kind == schema.Primitive && name == "value":
		e.pushValue(parent.Value())
	default:
		m := parent.element.Member(name)
		if m.Field != nil && m.Field.Type != nil {
			e.pushValues(m, fixed)
		} else {
			e.pushValues(m, variant)
		}
	}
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

func (e *Evaluator) pushValues(m schema.Member, f form) {
	n := m.Len()
	for i := range n {
		if v := m.At(i); !v.IsNull() {
			e.place(v, f)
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

func (e *Evaluator) pushChildren(parent schema.Value) {
	if parent.IsZero() {
		return
	}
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
