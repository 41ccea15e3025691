package deserialize

import "github.com/fhirkeep/fhirkeep/fhir"

// The codes for input that cannot be read. All are fatal, and no mode or
// [Ignoring] hides them. What was read before the fault is the partial result.
const (
	// MalformedJSON means that the input is not JSON, or that text follows the resource.
	MalformedJSON fhir.IssueCode = "READ101"
	// MalformedXML means that the input is not well-formed XML, or has a DOCTYPE.
	MalformedXML fhir.IssueCode = "READ102"
	// InvalidEncoding means that bytes are not valid in their encoding, or that the
	// encoding is unknown.
	InvalidEncoding fhir.IssueCode = "READ103"
	// NotFHIR means that the input is no FHIR document: it is empty, an HTML page,
	// or has a root that is not an object. See also [RefuseNonFHIR].
	NotFHIR fhir.IssueCode = "READ104"
	// UnexpectedResourceType means that the input holds another resource type than
	// the caller asked for.
	UnexpectedResourceType fhir.IssueCode = "READ105"
	// LimitExceeded means that the input passed [MaxDepth], [MaxSize], [MaxIssues] or
	// [MaxExpansion].
	LimitExceeded fhir.IssueCode = "READ106"
	// UnknownModifier means that a modifier extension is not among those that were
	// named in [RefuseUnknownModifiers].
	UnknownModifier fhir.IssueCode = "READ107"
)
