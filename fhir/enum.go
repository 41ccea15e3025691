package fhir

import "github.com/fhirkeep/fhirkeep/internal/model/schema"

// A ValueSet is a string type whose constants are all the codes of a required
// binding, such as r4.AdministrativeGender.
type ValueSet interface {
	~string
	// Codes returns all the codes. It does not depend on its receiver.
	Codes() []string
}

// An Enum is a code from a value set that can be listed.
type Enum[T ValueSet] struct {
	_         [0]T
	primitive `fhir:"code"`
}

// NewEnum returns a code as an Enum, which is absent if the code is empty.
func NewEnum[T ValueSet](code T) Enum[T] { return Enum[T]{primitive: primitive{text: string(code)}} }

// Value returns the code as it came, even if it is none of T's constants, or ""
// if there is none.
func (p Enum[T]) Value() T { return T(p.text) }

// IsKnown reports whether the code is one of T's constants.
//
//go:noinline
func (p Enum[T]) IsKnown() bool { return schema.TypeFor[Enum[T]]().HasCode(p.text) }
