// Package check finds the mistakes in a FHIRPath expression that show without
// data: misspelled elements and types, and operands of the wrong type.
//
// It reports only what is wrong for every type that an item may have. Where it
// cannot know the type, as after resolve(), it accepts everything.
package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/spelling"
)

// Program checks p for a focus of the given type, which is a resource, a
// datatype or the path of an element in one. It returns the first mistake.
func Program(p *engine.Program, model *schema.Model, focus string) *engine.Error {
	c := checker{model: model, source: p.Source()}
	if err := c.setFocus(focus); err != nil {
		return err
	}
	return c.run(p)
}

// Names checks that an invariant names only elements and types that can exist. The
// invariant stands on the element with the given path, such as "Observation.value[x]".
// If the model has no such element, nothing can be said and the result is nil.
func Names(p *engine.Program, model *schema.Model, path string) error {
	c := checker{model: model, source: p.Source(), namesOnly: true}
	if c.setFocus(path) == nil {
		if err := c.run(p); err != nil {
			return err
		}
	}
	return nil
}

// setFocus works out the shapes of %context and %resource.
func (c *checker) setFocus(focus string) *engine.Error {
	name, path, _ := strings.Cut(focus, ".")
	root := c.concrete(name)
	if root == nil {
		return &engine.Error{Kind: engine.TypeError, Message: fmt.Sprintf("%s has no resource or datatype %q", c.model.Name(), name)}
	}
	c.context, c.resource = elementsOf(root), anything()
	if root.Kind == schema.Resource {
		c.resource = c.context
	}
	for name := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		child, ok := c.children(c.context, strings.TrimSuffix(name, "[x]"))
		if !ok {
			return &engine.Error{Kind: engine.TypeError, Message: fmt.Sprintf("%s has no element %q", c.model.Name(), focus)}
		}
		c.context = child
	}
	return nil
}

func (c *checker) run(p *engine.Program) *engine.Error {
	c.check(p.Tree(), c.context)
	if c.foreign != nil && !c.native {
		return c.foreign
	}
	return c.err
}

type checker struct {
	model             *schema.Model
	source            string
	context, resource shape
	err               *engine.Error
	quiet             bool // the shapes at hand are still incomplete
	// namesOnly is for invariants. It allows a choice with its suffix, and finds fault
	// with nothing but names.
	namesOnly bool

	// A path may start with the name of another type, as long as some path of
	// the expression applies: search parameters serve many types at once.
	foreign *engine.Error // for the first path that starts with another type
	native  bool          // some path applies to the focus
}

// fail records a mistake in the use of a type. It returns a shape that causes no further ones.
func (c *checker) fail(n syntax.Node, format string, args ...any) shape {
	if c.namesOnly {
		return anything()
	}
	return c.failName(n, format, args...)
}

// failName is fail for a name that cannot exist.
func (c *checker) failName(n syntax.Node, format string, args ...any) shape {
	if c.err == nil && !c.quiet {
		c.err = engine.NewError(engine.TypeError, c.source, n.Offset(), format, args...)
	}
	return anything()
}

func (c *checker) concrete(name string) *schema.Type {
	if t := c.model.Resource(name); t != nil {
		return t
	}
	return c.model.Datatype(name)
}

// check returns the shape of n, where $this has the given shape.
func (c *checker) check(n syntax.Node, this shape) shape {
	if c.err != nil {
		return anything()
	}
	switch n := n.(type) {
	case *syntax.Literal:
		if n.Kind == syntax.Empty {
			return shape{}
		}
		return valuesOf(engine.LiteralKind(n))
	case *syntax.Member:
		if n.Input == nil {
			return c.head(n, this)
		}
		return c.member(n, c.check(n.Input, this))
	case *syntax.Call:
		return c.call(n, this)
	case *syntax.Index:
		input := c.ordered(n, "an index", c.check(n.Input, this))
		c.require(n, "an index", c.check(n.Index, this), anInteger)
		return input
	case *syntax.Unary:
		operand := c.check(n.Operand, this)
		c.require(n, fmt.Sprintf("%q", n.Op), operand, anAmount)
		return converted(operand)
	case *syntax.Binary:
		return c.binary(n, this)
	case *syntax.Variable:
		return c.variable(n.Name)
	case *syntax.Iterator:
		if n.Name == "$index" {
			return valuesOf(system.Integer)
		}
		if n.Name == "$total" {
			return anything()
		}
	}
	return this
}

func (c *checker) variable(name string) shape {
	switch _, constant := engine.Constant(name); {
	case constant:
		return valuesOf(system.String)
	case name == "context":
		return c.context
	case name == "resource":
		return c.resource
	}
	return anything()
}

// head checks the name that starts a path, which may be a type's.
func (c *checker) head(n *syntax.Member, this shape) shape {
	if n.Name != "" && 'A' <= n.Name[0] && n.Name[0] <= 'Z' && this.known() {
		if matching := subtypes(this, n.Name); matching.known() {
			c.native = true
			return matching
		}
		if other := c.concrete(n.Name); other != nil {
			if c.foreign == nil && !c.quiet {
				c.foreign = engine.NewError(engine.TypeError, c.source, n.Offset(), "the path starts with %s, but its input is %v", n.Name, this)
			}
			return elementsOf(other)
		}
	}
	if this.known() && slices.Equal(this.elements, c.context.elements) {
		c.native = true
	}
	return c.member(n, this)
}

// subtypes returns those types of s that are the named one or specialize it.
func subtypes(s shape, name string) (matching shape) {
	for _, t := range s.elements {
		if engine.TypeIs(t, name) {
			matching.elements = append(matching.elements, t)
		}
	}
	return matching
}

func (c *checker) member(n *syntax.Member, input shape) shape {
	result, ok := c.children(input, n.Name)
	if ok || c.quiet {
		return result
	}
	var names []string
	for _, t := range input.elements {
		for _, f := range t.Fields {
			names = append(names, f.Name)
			if suffix, ok := strings.CutPrefix(n.Name, f.Name); ok && !c.namesOnly && f.Choice && c.model.BySuffix(suffix) != nil {
				return c.fail(n, "a choice has no suffix in FHIRPath: write %s.ofType(%s) for %s", f.Name, c.model.BySuffix(suffix).Name, n.Name)
			}
		}
		if n.Input == nil {
			names = append(names, t.Name)
		}
	}
	return c.failName(n, "%v has no element %q%s", input, n.Name, spelling.Suggest(n.Name, names))
}

// children returns the shape of a member, and whether any type may have it.
func (c *checker) children(parent shape, name string) (result shape, ok bool) {
	if !parent.known() {
		return shape{open: parent.open}, true
	}
	for _, t := range parent.elements {
		if f := t.Field(name); f != nil {
			result = result.or(c.field(f))
		} else if t.Kind == schema.Primitive && name == "value" {
			result = result.or(valuesOf(engine.KindOf(t.Rule)))
		} else if c.namesOnly {
			result = result.or(c.variant(t, name))
		}
	}
	if slices.Contains(parent.values, system.Quantity) {
		switch name {
		case "value":
			result = result.or(valuesOf(system.Decimal))
		case "unit", "code":
			result = result.or(valuesOf(system.String))
		}
	}
	return result, result.open || result.size() > 0
}

// variant returns the shape of a choice of t that is named with a suffix, or the zero shape.
func (c *checker) variant(t *schema.Type, name string) shape {
	for _, f := range t.ChoiceFields() {
		if suffix, ok := strings.CutPrefix(name, f.Name); ok {
			if chosen := c.model.BySuffix(suffix); chosen != nil && c.model.Allows(f, chosen) {
				return elementsOf(chosen)
			}
		}
	}
	return shape{}
}

func (c *checker) field(f *schema.Field) shape {
	if !f.Choice {
		return elementsOf(f.Type)
	}
	var s shape
	for _, name := range c.model.ChoiceTypes(f) {
		t := c.model.Datatype(name)
		if t == nil {
			return anything()
		}
		s.elements = append(s.elements, t)
	}
	return s
}

// narrowed returns what is left of input once only the type that n names is kept.
func (c *checker) narrowed(n syntax.Node, input shape) shape {
	namespace, name, _ := syntax.TypeName(n)
	var result shape
	if kind := system.KindNamed(name); kind != system.None && namespace != "FHIR" {
		result = valuesOf(kind)
	}
	switch t := c.concrete(name); {
	case c.namesOnly && (namespace == "System" || t == nil && result.known()):
		return anything() // in an invariant, a System type selects elements too
	case namespace == "System":
		return result
	case t != nil:
		return result.or(elementsOf(t)).or(subtypes(input, name))
	case result.known():
		return result
	case isAbstract(name) || subtypes(input, name).known():
		return input
	}
	hint := spelling.Suggest(name, append(c.model.ResourceNames(), c.model.ChoiceTypes(new(schema.Field))...))
	return c.failName(n, "%s has no type %q%s", c.model.Name(), name, hint)
}

// isAbstract reports whether name is a type, or a profile of Quantity, for which
// models have no concrete struct.
func isAbstract(name string) bool {
	switch name {
	case "Any", "Base", "Element", "BackboneElement", "DataType", "BackboneType", "PrimitiveType",
		"Resource", "DomainResource", "CanonicalResource", "MetadataResource", "xhtml",
		"SimpleQuantity", "MoneyQuantity", "SimpleTypeInfo", "ClassInfo", "ClassInfoElement":
		return true
	}
	return false
}

// converted returns the shape of s as System values.
func converted(s shape) shape { return shape{open: s.open, values: s.kinds()} }

// A requirement is what an operand must be able to convert to.
type requirement struct {
	accepts func(system.Kind) bool
	name    string
}

var (
	aBoolean  = requirement{func(k system.Kind) bool { return k == system.Boolean }, "a boolean"}
	aString   = requirement{func(k system.Kind) bool { return k == system.String }, "a string"}
	anInteger = requirement{func(k system.Kind) bool { return k == system.Integer }, "an integer"}
	aNumber   = requirement{system.Kind.IsNumber, "a number"}
	anAmount  = requirement{system.Kind.IsAmount, "a number or a quantity"}
	aMoment   = requirement{system.Kind.IsTemporal, "a date or a time"}
)

func (c *checker) require(n syntax.Node, what string, s shape, r requirement) {
	if s.known() && !slices.ContainsFunc(s.kinds(), r.accepts) {
		c.fail(n, "%s expects %s, but gets %v", what, r.name, s)
	}
}

func (c *checker) ordered(n syntax.Node, what string, s shape) shape {
	if s.unordered {
		return c.fail(n, "%s needs an order, and children() and descendants() define none", what)
	}
	return s
}

func (c *checker) binary(n *syntax.Binary, this shape) shape {
	left := c.check(n.Left, this)
	switch n.Op {
	case "as":
		return c.narrowed(n.Right, left)
	case "is":
		c.narrowed(n.Right, left)
		return valuesOf(system.Boolean)
	}
	right := c.check(n.Right, this)
	switch n.Op {
	case "|":
		return left.or(right)
	case "&":
		c.require(n, `"&"`, left, aString)
		c.require(n, `"&"`, right, aString)
		return valuesOf(system.String)
	case "+", "-", "*", "/", "div", "mod":
		return c.operator(n, left, right, func(a, b system.Kind) system.Kind { return system.ResultKind(n.Op, a, b) })
	case "<", "<=", ">", ">=":
		c.operator(n, left, right, func(a, b system.Kind) system.Kind {
			if system.Ordered(a, b) {
				return system.Boolean
			}
			return system.None
		})
	}
	return valuesOf(system.Boolean)
}

// operator returns the shape of an operator's result, given that for each pair of kinds.
func (c *checker) operator(n *syntax.Binary, left, right shape, resultOf func(a, b system.Kind) system.Kind) (result shape) {
	if !left.known() || !right.known() {
		return anything()
	}
	rightKinds := right.kinds()
	for _, a := range left.kinds() {
		for _, b := range rightKinds {
			if kind := resultOf(a, b); kind != system.None {
				result = result.or(valuesOf(kind))
			}
		}
	}
	if !result.known() {
		return c.fail(n, "%q cannot be applied to %v and %v", n.Op, left, right)
	}
	return result
}
