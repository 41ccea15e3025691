package engine

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

func this() *step {
	return &step{isThis: true, push: func(e *Evaluator) { e.pushSpan(e.this) }}
}

func (e *Evaluator) pushSpan(s span) { e.pushAll(e.stack[s.lo:s.hi]) }

// runOn pushes the result of s with the whole collection at base as $this.
func (e *Evaluator) runOn(base int, s *step) (top int) {
	outer := e.this
	e.this = span{base, len(e.stack)}
	top = e.run(s)
	e.this = outer
	return top
}

func iterator(n *syntax.Iterator) *step {
	switch n.Name {
	case "$index":
		return computing(func(e *Evaluator) system.Value {
			if e.index < 0 {
				return system.Value{}
			}
			return system.Int(e.index)
		})
	case "$total":
		return pushing(func(e *Evaluator) { e.pushAll(e.more().total) })
	}
	return this()
}

// Constant returns the text of one of FHIR's standard variables, such as "ucum".
func Constant(name string) (text string, ok bool) {
	switch name {
	case "ucum":
		return ucumSystem, true
	case "sct":
		return "http://snomed.info/sct", true
	case "loinc":
		return "http://loinc.org", true
	}
	if id, ok := strings.CutPrefix(name, "vs-"); ok {
		return "http://hl7.org/fhir/ValueSet/" + id, true
	}
	if id, ok := strings.CutPrefix(name, "ext-"); ok {
		return "http://hl7.org/fhir/StructureDefinition/" + id, true
	}
	return "", false
}

// Reserved reports whether the language or FHIR gives a variable its value.
func Reserved(name string) bool {
	_, ok := Constant(name)
	return ok || name == "context" || name == "resource" || name == "rootResource"
}

func (c *compiler) variable(n *syntax.Variable) *step {
	if text, ok := Constant(n.Name); ok {
		return constant(ValueItem(system.Text(text)))
	}
	switch n.Name {
	case "context":
		return pushing(func(e *Evaluator) { e.pushSpan(e.root) })
	case "resource":
		return pushing(func(e *Evaluator) { e.pushResource(e.Resource) })
	case "rootResource":
		return pushing(func(e *Evaluator) { e.pushResource(e.RootResource) })
	}
	if c.variables == nil {
		c.variables = make(map[string]bool)
	}
	c.variables[n.Name] = true
	at := c.site(n, "%"+n.Name)
	return pushing(func(e *Evaluator) {
		items, ok := e.lookUp(n.Name)
		if !ok {
			at.fail("is not defined")
		}
		e.pushAll(items)
	})
}

func (e *Evaluator) pushResource(v schema.Value) {
	if !v.IsZero() {
		e.pushElement(usable(v))
	}
}

// A local is a variable from defineVariable.
type local struct {
	name  string
	items []Item
}

func (e *Evaluator) lookUp(name string) ([]Item, bool) {
	if e.extra != nil {
		e.charge(len(e.extra.locals))
		for _, l := range e.extra.locals {
			if l.name == name {
				return l.items, true
			}
		}
	}
	items, ok := e.Variables[name]
	return items, ok
}

func defineVariable(k *call) *step {
	input, name := k.input(), k.arg(0)
	var valueNode syntax.Node // without one, the input
	if k.has(1) {
		valueNode = k.node.Args[1]
	}
	value := k.operand(valueNode)
	k.defines = true
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		l := local{name: e.operand(name, aString, k.at).String()}
		if _, taken := e.lookUp(l.name); taken || Reserved(l.name) || l.name == "" {
			k.at.fail("needs a name that no variable has yet")
		}
		top := e.runOn(base, value)
		l.items = e.hold(top)
		e.drop(top)
		e.extra.locals = append(e.extra.locals, l)
	})
}

// hold returns a copy of the items from base on, and counts it against the limit.
func (e *Evaluator) hold(base int) []Item {
	items := slices.Clone(e.from(base))
	e.more().held += len(items)
	e.charge(len(items))
	return items
}

// withOwnLocals returns a step that runs s, and then forgets the variables that s defined.
func withOwnLocals(s *step) *step {
	return pushing(func(e *Evaluator) {
		x := e.more()
		n := len(x.locals)
		s.push(e)
		for _, l := range x.locals[n:] {
			x.held -= len(l.items)
		}
		x.locals = x.locals[:n]
	})
}
