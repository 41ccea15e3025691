package xmlparse

import "github.com/fhirkeep/fhirkeep/fhir"

const (
	// EmptyElementNamespace means that an element has no namespace. It is read as
	// if it had FHIR's.
	EmptyElementNamespace fhir.IssueCode = "XML101"
	// ChoiceElementMustHaveSuffix means that a choice does not name its type. The
	// value is kept under a dynamic type.
	ChoiceElementMustHaveSuffix fhir.IssueCode = "XML105"
	// IncorrectXHTMLNamespace means that a narrative's div is not in the XHTML
	// namespace. The narrative is kept.
	IncorrectXHTMLNamespace fhir.IssueCode = "XML107"
	// ElementOutOfOrder means that an element comes after one that should follow
	// it. It is read as usual.
	ElementOutOfOrder fhir.IssueCode = "XML109"
	// MultipleElementsInResourceContainer means that a container holds more than
	// one element. The first is the resource, and the others are lost.
	MultipleElementsInResourceContainer fhir.IssueCode = "XML110"
	// NoAttributesAllowedOnResourceContainer means that a container has an
	// attribute, which is lost.
	NoAttributesAllowedOnResourceContainer fhir.IssueCode = "XML111"
	// IncorrectElementNamespace means that an element is in another namespace than
	// FHIR's. It is read by its local name.
	IncorrectElementNamespace fhir.IssueCode = "XML112"
	// DisallowedNodeType means that text or CDATA stands among FHIR elements. It is lost.
	DisallowedNodeType fhir.IssueCode = "XML113"
	// IncorrectAttributeNamespace means that an attribute is in a namespace. It is
	// read by its local name.
	IncorrectAttributeNamespace fhir.IssueCode = "XML114"
	// ElementNotInSequence means that a repeating element resumes after others. The
	// later run is appended.
	ElementNotInSequence fhir.IssueCode = "XML116"
	// SchemaLocationDisallowed is a warning about an attribute such as
	// xsi:schemaLocation, raised only with deserialize.DisallowXsiAttributesOnRoot.
	// The attribute is ignored either way.
	SchemaLocationDisallowed fhir.IssueCode = "XML117"
	// EmptyResourceContainer means that a container holds no resource.
	EmptyResourceContainer fhir.IssueCode = "XML122"
	// ElementShouldHaveBeenAnAttribute means that a value, an element's id or an
	// extension's url came as an element. Its content is used.
	ElementShouldHaveBeenAnAttribute fhir.IssueCode = "XML124"
	// AttributeShouldHaveBeenAnElement means that an element came as an attribute.
	// Its content is used.
	AttributeShouldHaveBeenAnElement fhir.IssueCode = "XML125"
	// StringShouldNotHaveLeadingOrTrailingWhitespace is a warning that a value
	// starts or ends with white space. It is trimmed.
	StringShouldNotHaveLeadingOrTrailingWhitespace fhir.IssueCode = "XML126"
)
