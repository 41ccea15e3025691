package schema

import (
	"math"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// A Kind is one of the three families of types.
type Kind uint8

// The kinds. Complex covers datatypes and nested elements.
const (
	Primitive Kind = iota + 1
	Complex
	Resource
)

// A Type is the field table of one Go struct. It never changes once built, apart
// from gaining a [Program] for each purpose.
type Type struct {
	// Name is the FHIR name ("Patient", "dateTime"), or for a nested element
	// its path ("Patient.contact"). It is empty for a dynamic type.
	Name string
	// Suffix is Name as it ends the name of a choice ("DateTime").
	Suffix string
	Kind   Kind
	// Nested is set for an element that is defined inside another type.
	Nested bool
	// Dynamic is set if each value carries its own type name.
	Dynamic bool
	// Wrapper is set for a struct that does not start with a base type, such as
	// one that embeds a pointer to a resource. It has no Fields, and has an Err.
	// See [Value.Unwrap].
	Wrapper bool
	// Release names the release that defines the type or its base, such as "R4".
	// It is empty for what all releases share.
	Release string
	// Base is the embedded type. For a primitive it is the companion's.
	Base *Type
	// Fields are in the order of the specification, inherited ones first. A
	// primitive has its companion's.
	Fields []*Field
	// Required has the Bit of each field that must be present.
	Required uint64
	// Counted is set if some field has a cardinality that Required cannot express.
	Counted bool

	// Rule is the type of a primitive.
	Rule rules.Type
	// Literal is Rule.Literal().
	Literal rules.Literal
	// Codes are the values of an enumerated code.
	Codes []string

	// Err says what is wrong with the tags of this struct or of one that it
	// holds. Such a type must not be read or written. Fields has the fields
	// whose tags are right.
	Err error
	// strays are the exported fields that Err keeps out of Fields, by their
	// indexes for package reflect.
	strays [][]int

	// planner chooses the blocks of a resource. serial finds the room for an element
	// in a block; it is 0 until the type is in some layout.
	planner planner
	serial  atomic.Uint32

	goType     reflect.Type
	size       uintptr
	nameOffset uintptr // of the field that holds a dynamic type's name
	names      nameTable
	choices    []*Field
	codeSet    map[string]bool // for long lists of Codes
	words      interfaceWords
	programs   programs
}

// Unbounded is the Max of a list without a limit.
const Unbounded = math.MaxInt32

// A Field describes one tagged field.
type Field struct {
	// Name is the FHIR name, without a choice's suffix.
	Name string
	// Index is the position in Type.Fields.
	Index int
	// Bit is 1<<Index, or zero from the 65th field on.
	Bit uint64
	// Type is the type of the values. It is nil for a choice and for a resource.
	Type     *Type
	Min, Max int
	List     bool
	// Attr is set for an XML attribute.
	Attr bool
	// Choice is set for a choice among the types named in Choices, or, if
	// Choices is nil, among the model's open types.
	Choice  bool
	Choices []string
	// Resource is set if the values are resources.
	Resource bool
	// Summary is set if the element belongs to the summary of its parent.
	Summary bool
	// Modifier is set if the element can change the meaning of its parent.
	Modifier bool

	storage storage
	offset  uintptr
	// probes are the offsets of two words that are both zero if the field is empty.
	probes [2]uintptr
	goType reflect.Type
}

// storage is how a field holds its values.
type storage uint8

const (
	inline      storage = iota // a primitive
	pointer                    // *T
	boxed                      // an interface
	inlineSlice                // []T
	boxedSlice                 // a slice of interfaces
)

// Field returns the field with exactly this FHIR name, or nil.
func (t *Type) Field(name string) *Field { return t.names.find(name) }

// Complete reports whether an element surely has as many values as t asks for, if
// it has values in the fields whose bits are in seen.
func (t *Type) Complete(seen uint64) bool { return seen&t.Required == t.Required && !t.Counted }

// ChoiceFields returns the fields that are choices.
func (t *Type) ChoiceFields() []*Field { return t.choices }

// Is reports whether t is the named type or specializes it.
func (t *Type) Is(name string) bool {
	if t.Kind == Primitive && name == t.Rule.Base() {
		return name != ""
	}
	for ; t != nil; t = t.Base {
		if t.Name == name {
			return true
		}
	}
	return false
}

// HasCode reports whether text is one of t.Codes.
func (t *Type) HasCode(text string) bool {
	if t.codeSet != nil {
		return t.codeSet[text]
	}
	return slices.Contains(t.Codes, text)
}

// Accepts reports whether text is a valid value of the primitive type t.
func (t *Type) Accepts(dialect rules.Dialect, text string) bool {
	if t.Codes != nil {
		return t.HasCode(text)
	}
	return dialect.Valid(t.Rule, text)
}

// Holds reports whether the field can store a value of type t. A choice can
// store any datatype, also one that it does not allow.
func (f *Field) Holds(t *Type) bool {
	switch f.storage {
	case boxed:
		return !t.Nested && t.implements(f.goType)
	case boxedSlice:
		return t.implements(f.goType.Elem())
	}
	return t == f.Type || t.Kind == Primitive && f.Type.Kind == Primitive && t.Rule == f.Type.Rule && !t.Dynamic
}

func (t *Type) implements(iface reflect.Type) bool {
	return reflect.PointerTo(t.goType).Implements(iface)
}

// Suffix returns a type name as it ends the name of a choice.
func Suffix(typeName string) string {
	if typeName == "" || typeName[0] < 'a' || typeName[0] > 'z' {
		return typeName
	}
	return string(typeName[0]-'a'+'A') + typeName[1:]
}
