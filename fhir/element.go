package fhir

import "github.com/fhirkeep/fhirkeep/internal/model/schema"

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

// Core is the start of every resource and complex element. It holds overflow.
type Core struct {
	annex *schema.Annex
}

// HasOverflow reports whether the element itself has data that fits none of its
// fields. To search the elements below it too, use [Walk].
func (c *Core) HasOverflow() bool { return c != nil && len(c.annex.Overflow()) > 0 }

func (*Core) isBase() {}

// Element is the base of datatypes and nested elements.
type Element struct {
	Core

	// ID lets other parts of the same resource point to the element.
	ID String `fhir:"id,attr"`
	// Extension holds data for which FHIR defines no element.
	Extension []Extension `fhir:"extension"`
}

// FindExtension returns the element's first extension with a URL, or nil.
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
	if v := schema.ValueOf(x); !v.IsZero() {
		return v.TypeName()
	}
	return ""
}

// base returns the element behind a handle, or nil.
func base(v schema.Value) Base {
	x, _ := v.Interface().(Base)
	return x
}
