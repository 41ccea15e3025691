package engine

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Item is one member of a collection: an element of the model, or a value
// that the expression computed.
type Item struct {
	element schema.Value
	value   system.Value
	form    form
}

// A form says where an item comes from.
type form uint8

const (
	computed form = iota
	fixed         // an element from a place that holds one type only
	variant       // an element from a choice, or another place where types mix
	typeInfo      // a result of type(); see reflection.go
)

// ElementItem returns an element, which must not be zero, as an Item.
func ElementItem(v schema.Value) Item { return Item{element: v, form: variant} }

// ValueItem returns a System value, which must exist, as an Item.
func ValueItem(v system.Value) Item { return Item{value: v} }

func (it *Item) isElement() bool { return it.form == fixed || it.form == variant }

// Element returns the element that the item is, or the zero Value.
func (it *Item) Element() schema.Value {
	if it.isElement() {
		return it.element
	}
	return schema.Value{}
}

// Value returns the item as a System value. There is none for a complex element
// other than a quantity, or for a primitive that has only extensions. Text that
// is not valid for its type is a String.
func (it *Item) Value() system.Value {
	switch {
	case it.form == computed:
		return it.value
	case it.form == typeInfo:
		return system.Value{}
	case it.element.Type().Kind == schema.Primitive:
		return primitiveValue(it.element)
	case IsQuantity(it.element.Type()):
		return quantityValue(it.element)
	}
	return system.Value{}
}

// blank reports whether the item is of a type that has a value, but has none.
// Operators treat it as they treat an empty collection.
func (it *Item) blank() bool {
	if !it.isElement() {
		return false
	}
	t := it.element.Type()
	return (t.Kind == schema.Primitive || IsQuantity(t)) && !it.Value().Exists()
}

// systemKind returns the System type that the item has or converts to, or None.
func (it *Item) systemKind() system.Kind {
	if it.form == computed {
		return it.value.Kind()
	}
	switch t := it.element.Type(); {
	case !it.isElement():
	case t.Kind == schema.Primitive && t.Rule == rules.Any:
		return KindOf(guessedRule(it.element))
	case t.Kind == schema.Primitive:
		return KindOf(t.Rule)
	case IsQuantity(t):
		return system.Quantity
	}
	return system.None
}

// KindOf returns the System type that a FHIR primitive type converts to.
func KindOf(t rules.Type) system.Kind {
	switch t {
	case rules.Boolean:
		return system.Boolean
	case rules.Integer, rules.PositiveInt, rules.UnsignedInt:
		return system.Integer
	case rules.Integer64:
		return system.Long
	case rules.Decimal:
		return system.Decimal
	case rules.Date:
		return system.Date
	case rules.DateTime, rules.Instant:
		return system.DateTime
	case rules.Time:
		return system.Time
	}
	return system.String
}

func primitiveValue(v schema.Value) system.Value {
	text, rule := v.Text(), v.Type().Rule
	if text == "" && !v.HasValue() {
		return system.Value{}
	}
	if rule == rules.Any {
		rule = guessedRule(v)
	}
	if kind := KindOf(rule); kind != system.String {
		if value := system.Parse(kind, text); value.Exists() {
			return value
		}
	}
	return system.Text(text)
}

// guessedRule types a dynamic primitive by its name, or else by its JSON literal.
func guessedRule(v schema.Value) rules.Type {
	if rule, ok := rules.TypeNamed(v.TypeName()); ok {
		return rule
	}
	switch v.JSONLiteral() {
	case rules.BooleanLiteral:
		return rules.Boolean
	case rules.NumberLiteral:
		if system.Parse(system.Integer, v.Text()).Exists() {
			return rules.Integer
		}
		return rules.Decimal
	}
	return rules.String
}

// TypeName returns the namespace, "FHIR" or "System", and the name of the
// item's type. An element defined inside another type is a BackboneElement or
// an Element.
func (it *Item) TypeName() (namespace, name string) {
	switch it.form {
	case computed:
		return "System", it.value.Kind().String()
	case typeInfo:
		return "System", it.infoPart(infoType)
	}
	v := it.element
	t := v.Type()
	switch {
	case v.TypeName() != "" && !t.Nested:
		return "FHIR", v.TypeName()
	case t.Kind == schema.Primitive:
		return "FHIR", guessedRule(v).String()
	}
	return "FHIR", baseName(t)
}

// baseName returns the name of the nearest named type that t specializes, or "".
func baseName(t *schema.Type) string {
	if base := t.Rule.Base(); base != "" {
		return base
	}
	for t = t.Base; t != nil; t = t.Base {
		if t.Name != "" && !t.Nested {
			return t.Name
		}
	}
	return ""
}

// Describe names the item's type for a message. The name of a dynamic type
// comes from the data, so it is left out.
func (it *Item) Describe() string {
	if it.isElement() && it.element.Type().Dynamic {
		return "an element of unknown type"
	}
	_, name := it.TypeName()
	if it.isElement() && it.Value().Kind() == system.String && KindOf(it.element.Type().Rule) != system.String {
		return "an invalid " + name
	}
	return name
}

// Text returns a primitive's text as received, what toString gives for a
// computed value, a type's qualified name, and "" for a complex element.
func (it *Item) Text() string {
	switch it.form {
	case computed:
		return it.value.String()
	case typeInfo:
		return it.infoText()
	}
	return it.element.Text()
}

// Truth returns the item as a condition: a boolean is its value, and any other
// item is true.
func (it *Item) Truth() system.Truth {
	if it.systemKind() != system.Boolean {
		return system.True
	}
	v := it.Value()
	switch {
	case v.Kind() == system.Boolean:
		return system.TruthOf(v.True())
	case it.isElement() && it.element.Type().Rule == rules.Boolean:
		return system.Unknown
	}
	return system.True
}
