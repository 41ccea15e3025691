package validate

import "github.com/fhirkeep/fhirkeep/fhir"

// The codes of the tag validator. All are errors, and mean what they mean in
// Firely's .NET SDK 6.
const (
	// ChoiceTypeNotAllowed means that the type of a choice is absent, unknown or
	// not allowed there.
	ChoiceTypeNotAllowed fhir.IssueCode = "PVAL101"
	// IncorrectCardinalityMin means that a list is shorter than its minimum.
	IncorrectCardinalityMin fhir.IssueCode = "PVAL102"
	// IncorrectCardinalityMax means that an element has more values than its maximum.
	IncorrectCardinalityMax fhir.IssueCode = "PVAL103"
	// RepeatingElementCannotContainNull means that a slot of a list is empty.
	RepeatingElementCannotContainNull fhir.IssueCode = "PVAL104"
	// MandatoryElementMustBePresent means that a required element is absent.
	MandatoryElementMustBePresent fhir.IssueCode = "PVAL105"
	// NarrativeXMLIsMalformed means that a narrative is not well-formed XML.
	NarrativeXMLIsMalformed fhir.IssueCode = "PVAL114"
	// NarrativeXMLIsInvalid means that a narrative breaks FHIR's rules for XHTML.
	NarrativeXMLIsInvalid fhir.IssueCode = "PVAL115"
	// InvalidCodedValue means that a code is outside its required value set.
	InvalidCodedValue fhir.IssueCode = "PVAL116"
	// ContainedResourcesCannotBeNested means that a contained resource contains others.
	ContainedResourcesCannotBeNested fhir.IssueCode = "PVAL118"
	// InvalidStringLength means that a string has over 1,048,576 characters.
	InvalidStringLength fhir.IssueCode = "PVAL119"
	// InvalidBase64Value means that a base64Binary is not base64.
	InvalidBase64Value fhir.IssueCode = "PVAL120"
	// IncorrectLiteralValueType means that a primitive has the wrong kind of
	// literal, such as "true" for a boolean or 1.5 for an integer.
	IncorrectLiteralValueType fhir.IssueCode = "PVAL123"
	// LiteralInvalid means that a primitive has the right kind of literal with the
	// wrong content, such as 30 February or an empty string.
	LiteralInvalid fhir.IssueCode = "PVAL124"
	// PositiveIntMustBePositive means that a positiveInt is zero or negative.
	PositiveIntMustBePositive fhir.IssueCode = "PVAL125"
	// UnsignedIntMustNotBeNegative means that an unsignedInt is negative.
	UnsignedIntMustNotBeNegative fhir.IssueCode = "PVAL126"
	// PropertyTypeMismatch means that an element has the wrong shape, such as a
	// list for one value. The data is in overflow.
	PropertyTypeMismatch fhir.IssueCode = "PVAL127"
	// UnknownElement means that a type has no element of that name. The data is
	// in overflow.
	UnknownElement fhir.IssueCode = "PVAL128"
	// ElementCannotBeEmpty means that an element has no value and no children.
	ElementCannotBeEmpty fhir.IssueCode = "PVAL129"
	// UnknownResourceType means that the model has no resource of that name. It is
	// kept as a dynamic resource. In a struct that was built in code, it also means
	// that a resource holds one of another release.
	UnknownResourceType fhir.IssueCode = "PVAL130"
	// WrongCasedElement means that a name differs from a known one only in letter
	// case. It is read as that element.
	WrongCasedElement fhir.IssueCode = "PVAL131"
	// WrongCasedResourceType means that a resource type differs from a known one
	// only in letter case. It is read as that type.
	WrongCasedResourceType fhir.IssueCode = "PVAL132"
)
