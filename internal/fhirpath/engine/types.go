package engine

import (
	"strconv"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A typeSpecifier is the name of a type in an expression.
type typeSpecifier struct {
	name         string
	fhir, system bool // the namespaces in which to look
	primitive    bool // a FHIR primitive
	// converts, if set, also selects the elements that convert to this System type.
	converts system.Kind
	at       *site
}

func (c *compiler) typeSpecifier(n syntax.Node) *typeSpecifier {
	namespace, name, ok := syntax.TypeName(n)
	if !ok || name == "" || namespace != "" && namespace != "FHIR" && namespace != "System" {
		c.site(n, "the name of a type").reject("is expected here, such as Quantity, FHIR.string or System.Integer")
	}
	_, primitive := rules.TypeNamed(name)
	t := &typeSpecifier{
		name: name, fhir: namespace != "System", system: namespace != "FHIR", primitive: primitive,
		at: c.site(n, strconv.Quote(name)),
	}
	if c.invariant && t.system {
		t.converts = system.KindNamed(name)
		if t.converts == system.None && namespace == "System" { // FHIR's own pages write System.string
			t.converts = system.KindNamed(schema.Suffix(name))
		}
	}
	return t
}

// includes reports whether the item is of the type, or of one that specializes it.
func (t *typeSpecifier) includes(it *Item) bool {
	var found bool
	if it.isElement() {
		found = t.fhir && isA(it.element, t.name)
	} else {
		_, name := it.TypeName()
		found = t.system && name == t.name
	}
	if !found && !t.primitive && 'a' <= t.name[0] && t.name[0] <= 'z' {
		t.at.fail("is not a type") // only primitives start with a small letter, whatever the model
	}
	return found || t.system && t.name == "Any"
}

// selects is includes for "as" and ofType, to which FHIR's primitives are all
// unrelated: a code is a string, but ofType(string) leaves it out.
func (t *typeSpecifier) selects(it *Item) bool {
	if t.converts != system.None && it.systemKind() == t.converts {
		return true
	}
	if t.primitive {
		_, name := it.TypeName()
		return t.fhir && name == t.name
	}
	return t.includes(it)
}

// isA reports whether an element is of the named type, or of one that specializes it.
func isA(v schema.Value, name string) bool {
	t := v.Type()
	if t.Dynamic {
		it := ElementItem(v)
		if _, own := it.TypeName(); own == name {
			return true
		}
	}
	return TypeIs(t, name)
}

// TypeIs is [schema.Type.Is], with the abstract types that have no struct.
func TypeIs(t *schema.Type, name string) bool {
	switch {
	case t.Is(name), name == "Base":
		return true
	case name == "Resource":
		return t.Kind == schema.Resource
	case name == "PrimitiveType":
		return t.Kind == schema.Primitive
	}
	return name == "DataType" && t.Kind != schema.Resource && !t.Nested
}

func typeTest(input *step, t *typeSpecifier, at *site) *step {
	return testing(func(e *Evaluator) system.Truth {
		if it := e.peek(input, at); it != nil {
			return system.TruthOf(t.includes(it))
		}
		return system.Unknown
	})
}

// typeCast implements "as", which by the letter takes one item. R4's own search
// parameters and invariants use it to pick from several values of a choice or
// from descendants(), so wherever types can mix it filters as ofType does.
func typeCast(input *step, t *typeSpecifier, at *site) *step {
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		if items := e.from(base); len(items) > 1 && items[0].form != variant {
			at.fail("expects one item, but got %d; ofType() filters a collection", len(items))
		}
		e.keepType(base, t)
	})
}

func (e *Evaluator) keepType(base int, t *typeSpecifier) {
	kept := base
	for i := base; i < len(e.stack); i++ {
		if t.selects(&e.stack[i]) {
			e.stack[kept] = e.stack[i]
			kept++
		}
	}
	e.charge(2 * (len(e.stack) - base))
	e.drop(kept)
}

func is(k *call) *step { return typeTest(k.input(), k.typeSpecifier(k.node.Args[0]), k.at) }
func as(k *call) *step { return typeCast(k.input(), k.typeSpecifier(k.node.Args[0]), k.at) }

func ofType(k *call) *step {
	input, t := k.input(), k.typeSpecifier(k.node.Args[0])
	return pushing(func(e *Evaluator) { e.keepType(e.run(input), t) })
}
