package fhir

import "github.com/fhirkeep/fhirkeep/internal/model/schema"

// A method of Core, Element or primitive is compiled once more for each of the
// several hundred types of a release that embed them. So those three have as few
// methods as they can, and the longer ones are marked go:noinline, which makes
// each copy a single call.

// Base is a pointer to any element: a resource, a datatype, a primitive or a
// nested element.
type Base interface {
	// HasOverflow reports whether the element itself has data that fits none of
	// its fields.
	HasOverflow() bool

	isBase()
}

// Datatype is a pointer to an element that is not a resource. It is the type of
// a choice.
type Datatype interface {
	Base
	isDatatype()
}

// Resource is a pointer to a resource of any release.
type Resource interface {
	Base
	// ResourceType returns the name of the type, such as "Patient".
	ResourceType() string
	// ResourceID returns the logical id, or "".
	ResourceID() string
	// Model returns the model of the resource's release.
	Model() *Model
}

// Core is the start of every resource and complex element.
type Core struct {
	// Overflow holds the data that fits none of the element's fields.
	//
	// Its xml tag is invalid on purpose. It makes encoding/xml fail on any element
	// that has no XML methods, where that would otherwise drop all the values.
	Overflow Overflow `fhir:"-" json:"-" xml:"only-whole-FHIR-resources-work-with-encoding/xml,attr,chardata"` //nolint:staticcheck // see above
}

// HasOverflow reports whether the element itself has data that fits none of its
// fields. To search the elements below it too, use [Walk].
//
//go:noinline
func (c *Core) HasOverflow() bool { return c != nil && len(c.Overflow.annex.Overflow()) > 0 }

func (*Core) isBase() {}

// Overflow is what one element holds beyond its fields. It is opaque: read and
// change it through the element, with [Get], [Set] and [Members]. Its methods
// let packages such as go-cmp compare and print elements.
type Overflow struct {
	annex *schema.Annex
}

// Equal reports whether both hold the same data, in the sense of [Equal].
func (o Overflow) Equal(other Overflow) bool {
	return o == other || Equal(o.element(), other.element())
}

// String returns the data as a JSON object, or "" if there is none.
func (o Overflow) String() string {
	if len(o.annex.Overflow()) == 0 {
		return ""
	}
	return describe(o.element())
}

// element returns an element that holds nothing but o.
func (o Overflow) element() *DynamicElement {
	return &DynamicElement{Element: Element{Core: Core{Overflow: o}}}
}

// Element is the base of datatypes and nested elements.
type Element struct {
	Core

	// ID lets other parts of the same resource point to the element.
	ID String `fhir:"id,attr"`
	// Extension holds data for which FHIR defines no element.
	Extension []Extension `fhir:"extension"`
}

// FindExtension returns the element's first extension with a URL, or nil.
//
//go:noinline
func (e *Element) FindExtension(url string) *Extension {
	if e == nil {
		return nil
	}
	return FindExtension(e.Extension, url)
}

func (*Element) isDatatype() {}

// BackboneElement is the base of the elements whose meaning an extension may change.
type BackboneElement struct {
	Element

	// ModifierExtension holds extensions that a reader must not overlook.
	ModifierExtension []Extension `fhir:"modifierExtension,summary,modifier"`
}

// TypeName returns the FHIR name of an element's type, such as "Patient" or
// "dateTime". For a nested element it returns the path, such as "Patient.link".
// It returns "" for nil, and for a dynamic element that has no name.
func TypeName(x Base) string {
	if v := handle(x); !v.IsZero() {
		return v.TypeName()
	}
	return ""
}

// OrEmpty returns element, or a new, empty one if it is nil. With it, a field of
// an element that may be absent is safe to read:
//
//	fhir.OrEmpty(encounter.Period).Start.Value()
func OrEmpty[T any](element *T) *T {
	if element == nil {
		return new(T)
	}
	return element
}

// handle returns a handle on x, or on the element that x embeds if x is a
// wrapper. It is the zero Value for nil.
func handle(x Base) schema.Value { return schema.ValueOf(x).Unwrap() }

// base returns the element behind a handle, or nil.
func base(v schema.Value) Base {
	x, _ := v.Interface().(Base)
	return x
}
