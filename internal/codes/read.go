package codes

import "strings"

// The codes for input that cannot be read, which package deserialize publishes.
const (
	MalformedJSON          = "READ101"
	MalformedXML           = "READ102"
	InvalidEncoding        = "READ103"
	NotFHIR                = "READ104"
	UnexpectedResourceType = "READ105"
	LimitExceeded          = "READ106"
	UnknownModifier        = "READ107"
)

// Unreadable reports whether code is one that no filter may hide.
func Unreadable(code string) bool { return strings.HasPrefix(code, "READ") }

var readCodes = []Entry{
	{
		Code: MalformedJSON, Name: "MALFORMED_JSON",
		Severity: Fatal, Type: "structure", Label: "malformed JSON",
		Doc: "The input is not JSON, or text follows the resource.",
	},
	{
		Code: MalformedXML, Name: "MALFORMED_XML",
		Severity: Fatal, Type: "structure", Label: "malformed XML",
		Doc: "The input is not well-formed XML, or has a DOCTYPE.",
	},
	{
		Code: InvalidEncoding, Name: "INVALID_ENCODING",
		Severity: Fatal, Type: "structure", Label: "invalid encoding",
		Doc: "Bytes are not valid in their encoding, or the encoding is unknown.",
	},
	{
		Code: NotFHIR, Name: "NOT_FHIR",
		Severity: Fatal, Type: "structure", Label: "not a FHIR document",
		Doc: "The input is empty, an HTML page, or has a root that is not an object. With RefuseNonFHIR, also a root that names no resource type of the model.",
	},
	{
		Code: UnexpectedResourceType, Name: "UNEXPECTED_RESOURCE_TYPE",
		Severity: Fatal, Type: "invalid", Label: "unexpected resource type",
		Doc: "The input holds another resource type than the caller asked for. That resource is the partial result.",
	},
	{
		Code: LimitExceeded, Name: "LIMIT_EXCEEDED",
		Severity: Fatal, Type: "too-costly", Label: "limit exceeded",
		Doc: "The input is nested too deeply, is too large, has too many issues, or would take too much memory for its size.",
	},
	{
		Code: UnknownModifier, Name: "UNKNOWN_MODIFIER",
		Severity: Fatal, Type: "extension", Label: "unknown modifier extension",
		Doc: "Only with RefuseUnknownModifiers: a modifier extension is not among those that the caller named. All the data is kept.",
	},
}
