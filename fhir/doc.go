// Package fhir holds what all releases of FHIR share: the base types, the
// primitives, overflow, access by name, and the [Issue] that reports a fault.
// The resources and datatypes of each release are in packages r4, r4b and r5.
//
// # Elements
//
// An element is a plain struct. A single complex element is a pointer and a
// list is a slice of values. A primitive is a small value that keeps its text
// as it came and converts on demand. The zero value of each means absent, so
// false and 0 are present, and reading an absent primitive never panics.
//
// A choice such as Observation.value[x] is one field of type [Datatype], and a
// nested resource one of type [Resource]. Both always hold pointers:
//
//	switch value := observation.Value.(type) {
//	case *r4.Quantity:
//	case *fhir.String:
//	}
//
// # Overflow
//
// Overflow keeps, in input order, whatever fits no field: a member with an
// unknown name, a list that stands for one value, and the like. Every element
// can have it. [Core.HasOverflow] tells whether one does; [Get], [Set] and
// [Members] treat fields and overflow alike; [ClearOverflow] drops it; and the
// writers write it back. Values of unknown type are a [DynamicElement], a
// [DynamicPrimitive] or a release's DynamicResource.
//
// # Tags
//
// Struct tags are the only description of a type: there is no code per type in
// any parser, writer or validator. A struct of your own that follows these
// rules can be added to a model with [Model.With].
//
// The first field embeds the base type: a release's DomainResource or Resource,
// [Element], or [BackboneElement]. A resource has a method ResourceType that
// returns its name. Any other type is named by its Go name, or by the tag of the
// embedded field, which for a nested element is its path ("Patient.link").
//
// Each other exported field has a tag `fhir:"name,options"`, or `fhir:"-"` to be
// left out. The order of the fields is the order in which they are written.
//
//	required      at least one value must be present
//	min=N, max=N  the bounds of a list
//	choice=a|b    the types that a Datatype field allows, by their FHIR names
//	choice=*      a choice among the release's open types
//	summary       the element is kept in a summary (FHIR's isSummary)
//	modifier      the element can change the meaning of its parent (isModifier)
//	attr          a primitive that XML writes as an attribute
//
// A struct that embeds a resource, or a pointer to one, without following these
// rules is an error to the parsers, the writers and the validators. The functions
// of this package work on the resource in it.
//
// # Sharing
//
// A tree of elements may be read by many goroutines at once, but not while one
// of them changes it. One that contains itself cannot be written or validated,
// but the functions of this package end on it.
package fhir
