package jsonparse

import "github.com/fhirkeep/fhirkeep/fhir"

const (
	// ResourceTypeShouldBeString means that resourceType is not a string. Its text
	// becomes the type name of a dynamic resource.
	ResourceTypeShouldBeString fhir.IssueCode = "JSON102"
	// NoResourceTypeProperty means that a resource does not state its type. It is
	// read as the type that the caller named, or else as a dynamic resource.
	NoResourceTypeProperty fhir.IssueCode = "JSON103"
	// ExpectedPrimitiveNotNull means that a member is null. It is skipped.
	ExpectedPrimitiveNotNull fhir.IssueCode = "JSON109"
	// ChoiceElementMustHaveSuffix means that a choice does not name its type. The
	// value is kept under a dynamic type.
	ChoiceElementMustHaveSuffix fhir.IssueCode = "JSON114"
	// ObjectsCannotBeEmpty means that an object has no members. It is skipped.
	ObjectsCannotBeEmpty fhir.IssueCode = "JSON120"
	// ArraysCannotBeEmpty means that an array has no items. It is skipped.
	ArraysCannotBeEmpty fhir.IssueCode = "JSON121"
	// PrimitiveArraysOnlyNull means that all items of an array are null. They stay.
	PrimitiveArraysOnlyNull fhir.IssueCode = "JSON125"
	// DuplicateProperty means that a member came twice, or a choice in two
	// variants. They merge, and of two primitive values the first stays.
	DuplicateProperty fhir.IssueCode = "JSON129"
	// NestedArray means that an array holds an array. It is flattened.
	NestedArray fhir.IssueCode = "JSON130"
	// UnexpectedPrimitiveValueForNonPrimitive means that a primitive stands for an
	// object. It is kept in that element's overflow, under "value".
	UnexpectedPrimitiveValueForNonPrimitive fhir.IssueCode = "JSON131"
	// UnexpectedObjectValueForPrimitive means that an object stands for a
	// primitive. Members other than id and extension go to the primitive's overflow.
	UnexpectedObjectValueForPrimitive fhir.IssueCode = "JSON132"
	// UseOfUnderscoreWithNonPrimitive means that a complex element has a companion.
	// _x is read as x.
	UseOfUnderscoreWithNonPrimitive fhir.IssueCode = "JSON133"
	// UnderscoreShouldBeObject means that _x holds a primitive. That becomes the
	// value, if x gives none.
	UnderscoreShouldBeObject fhir.IssueCode = "JSON134"
	// PrimitiveValueSuppliedTwice means that both x and _x give a value. The first stays.
	PrimitiveValueSuppliedTwice fhir.IssueCode = "JSON135"
	// UnderscoreArrayMismatch means that only one of x and _x is an array. The
	// other merges with its first item.
	UnderscoreArrayMismatch fhir.IssueCode = "JSON136"
)
