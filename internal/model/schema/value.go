package schema

import (
	"iter"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// MaxDepth bounds the nesting that is read, validated, evaluated and written. It
// keeps recursion within Go's stack.
const MaxDepth = 20_000

// A Value is a handle on one element: a primitive, a complex element or a
// resource. Values are comparable, and equal if they are the same element. The
// zero Value stands for nothing; only IsZero, IsNull, Type and Interface may be
// called on it.
type Value struct {
	t *Type
	p address
}

// Type returns the table of the element's Go type.
func (v Value) Type() *Type { return v.t }

// IsZero reports whether v is the zero Value.
func (v Value) IsZero() bool { return v.t == nil }

// TypeName returns the FHIR name of the element's type. A dynamic element may
// have none.
func (v Value) TypeName() string {
	if v.t.Dynamic {
		return *v.nameSlot()
	}
	return v.t.Name
}

// SetTypeName names the type of a dynamic element. It does nothing to others.
func (v Value) SetTypeName(name string) {
	if v.t.Dynamic {
		*v.nameSlot() = name
	}
}

// Suffix returns what the element adds to the name of a choice.
func (v Value) Suffix() string {
	if v.t.Dynamic {
		return Suffix(*v.nameSlot())
	}
	return v.t.Suffix
}

// Text returns the text of a primitive, and "" for anything else.
func (v Value) Text() string {
	if v.t.Kind != Primitive {
		return ""
	}
	return v.primitive().text
}

// HasValue reports whether v is a primitive with a value, even an empty one.
func (v Value) HasValue() bool { return v.Text() != "" || v.Literal() != rules.Untyped }

// SetText gives a primitive its value. literal is the kind of JSON literal in
// which it came, or Untyped.
func (v Value) SetText(text string, literal rules.Literal) {
	v.primitive().text = text
	// Only what the text and the type do not show needs an annex.
	switch {
	case text == "":
		v.EnsureAnnex().Literal = rules.StringLiteral
	case literal != rules.Untyped && literal != v.t.Literal:
		v.EnsureAnnex().Literal = literal
	}
}

// SetPlainText is SetText for text that is not empty and came in the literal
// that its type expects.
func (v Value) SetPlainText(text string) { v.primitive().text = text }

// Literal returns the kind of JSON literal in which a primitive came, if that
// is not the one that its type expects or if the text is empty. Otherwise it
// returns Untyped.
func (v Value) Literal() rules.Literal {
	if a := v.Annex(); a != nil && v.t.Kind == Primitive {
		return a.Literal
	}
	return rules.Untyped
}

// JSONLiteral returns the kind of literal in which a primitive is written. Text
// that is no number or boolean is written as a string, whatever its type.
func (v Value) JSONLiteral() rules.Literal {
	literal, text := v.Literal(), v.Text()
	if literal == rules.Untyped {
		literal = v.t.Literal
	}
	switch literal {
	case rules.NumberLiteral:
		// R5 allows an integer a plus sign, which JSON has not: the writer drops it.
		if !rules.IsNumber(text) && !rules.R5.Valid(v.t.Rule, text) {
			return rules.StringLiteral
		}
	case rules.BooleanLiteral:
		if text != "true" && text != "false" {
			return rules.StringLiteral
		}
	default:
	}
	return literal
}

// Holder returns the element that holds v's members: v itself, or for a
// primitive its companion, which is the zero Value nearly always.
func (v Value) Holder() Value {
	if v.t.Kind != Primitive {
		return v
	}
	if p := v.primitive().companion; p != nil {
		return Value{v.t.Base, p}
	}
	return Value{}
}

// EnsureHolder is Holder, but gives a primitive a companion if it has none.
func (v Value) EnsureHolder() Value {
	if v.t.Kind == Primitive && v.primitive().companion == nil {
		v.primitive().companion = New(v.t.Base).p
	}
	return v.Holder()
}

// OwnCompanion lets a primitive change the fields of its companion without
// changing a copy of the primitive, which points to the same one.
func (v Value) OwnCompanion() {
	if v.t.Kind == Primitive && !v.Holder().IsZero() {
		v.primitive().companion = v.Holder().shallowCopy().p
	}
}

// DropEmptyCompanion takes from a primitive a companion that holds no data, so
// that a primitive without a value is absent.
func (v Value) DropEmptyCompanion() {
	if v.t.Kind == Primitive && !v.HasChildren() && v.Literal() == rules.Untyped {
		v.primitive().companion = nil
	}
}

// HasChildren reports whether v has any member, an id included.
func (v Value) HasChildren() bool {
	for range v.Members() {
		return true
	}
	return false
}

// IsEmpty reports whether v has neither a value nor children.
func (v Value) IsEmpty() bool { return !v.HasValue() && !v.HasChildren() }

// IsBlank reports whether v holds nothing at any depth, so that writers leave it
// out. A resource that has a type is never blank, nor is an element that holds a
// null slot.
func (v Value) IsBlank() bool { return v.isBlank(0) }

// isTypedResource reports whether v is a resource that says what type it is, even
// if it does so in an irregular way.
func (v Value) isTypedResource() bool {
	if v.t.Kind != Resource {
		return false
	}
	a := v.Annex()
	return v.TypeName() != "" || a != nil && a.RawType != ""
}

func (v Value) isBlank(depth int) bool {
	// Invalid tags and endless nesting are not blank, so that a writer meets them and fails.
	if v.HasValue() || v.isTypedResource() || v.t.Err != nil || depth > MaxDepth {
		return false
	}
	for m := range v.Members() {
		for i := range m.Len() {
			if child := m.At(i); child.IsNull() || !child.isBlank(depth+1) {
				return false
			}
		}
	}
	return true
}

// IsNull reports whether v is the empty slot of a list. Code that wants data
// skips such items.
func (v Value) IsNull() bool {
	if v.t == nil {
		return true
	}
	if v.t.Kind == Primitive && v.primitive().companion == nil {
		return v.primitive().text == ""
	}
	return v.Shape()&(NullValue|NullCompanion) != 0 && v.IsEmpty()
}

// Field returns the values in one of the typed fields of v.
func (v Value) Field(f *Field) Member {
	holder := v.Holder()
	if holder.t == nil {
		return Member{Field: f}
	}
	return Member{Field: f, slot: holder.slot(f)}
}

// Has reports whether a typed field of v holds anything. v is not a primitive.
func (v Value) Has(f *Field) bool { return f.filled(v.slot(f)) }

// Member returns the values under a FHIR name (for a choice, without a suffix):
// those in the typed field, or if there are none, those in overflow.
func (v Value) Member(name string) Member {
	var m Member
	if f := v.t.Field(name); f != nil {
		m = v.Field(f)
		if m.Len() > 0 {
			return m
		}
	}
	if e := v.Annex().Find(name); e != nil {
		return e.Member()
	}
	return m
}

// Child returns the first value under a FHIR name, or the zero Value. Unlike
// most methods it may be called on the zero Value, so that calls can be chained.
func (v Value) Child(name string) Value {
	if v.t != nil {
		for child := range v.Member(name).Values() {
			return child
		}
	}
	return Value{}
}

// Children yields the values under a FHIR name that are not null: those in the typed
// field, and then those in overflow. It yields nothing for the zero Value.
func (v Value) Children(name string) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if v.t == nil {
			return
		}
		var members [2]Member
		if f := v.t.Field(name); f != nil {
			members[0] = v.Field(f)
		}
		if e := v.Annex().Find(name); e != nil {
			members[1] = e.Member()
		}
		for _, m := range members {
			for child := range m.Values() {
				if !yield(child) {
					return
				}
			}
		}
	}
}

// ChildText returns the text of Child(name), or "".
func (v Value) ChildText(name string) string {
	if child := v.Child(name); child.t != nil {
		return child.Text()
	}
	return ""
}

// Members yields the typed fields that hold something, in the order of the
// specification, and then the overflow, in the order in which it came. A name
// comes twice if Go code has filled a field whose data was in overflow.
func (v Value) Members() iter.Seq[Member] {
	return func(yield func(Member) bool) {
		h := v.Holder()
		if h.t == nil {
			return
		}
		for _, f := range h.t.Fields {
			if slot := h.slot(f); f.filled(slot) && !yield(Member{Field: f, slot: slot}) {
				return
			}
		}
		for _, e := range h.Overflow() {
			if !yield(e.Member()) {
				return
			}
		}
	}
}

// Reset makes the element empty.
func (v Value) Reset() { v.reflected().SetZero() }
