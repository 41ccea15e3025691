// Package rules decides what text each FHIR primitive type accepts. The
// parsers, both validators and the conversions of package fhir share it.
package rules

// A Type is a FHIR primitive type.
type Type uint8

// The primitive types. Any stands for a primitive of unknown type.
const (
	Any Type = iota
	Boolean
	Integer
	Integer64
	PositiveInt
	UnsignedInt
	Decimal
	String
	Markdown
	Code
	ID
	URI
	URL
	Canonical
	OID
	UUID
	Date
	DateTime
	Instant
	Time
	Base64Binary
	XHTML
)

// A Literal is one of JSON's kinds of primitive.
type Literal uint8

// The kinds of literal. Untyped is for text from XML or from Go code.
const (
	Untyped Literal = iota
	StringLiteral
	NumberLiteral
	BooleanLiteral
)

func (l Literal) String() string {
	return [...]string{"text", "string", "number", "boolean"}[l]
}

// A Dialect is the set of rules of some releases.
type Dialect uint8

// The dialects. R4B follows R4's rules.
const (
	R4 Dialect = iota
	R5
)

const uriForm = "text without white space; after urn:uuid: a lower-case UUID, after urn:oid: numbers joined by dots"

var types = [...]struct {
	name, base string
	literal    Literal
	rule, form string
}{
	Any:          {"", "", StringLiteral, "", ""},
	Boolean:      {"boolean", "", BooleanLiteral, "TYPE_INVALID_BOOLEAN", "true or false"},
	Integer:      {"integer", "", NumberLiteral, "TYPE_INVALID_INTEGER", "a whole number that fits in 32 bits"},
	Integer64:    {"integer64", "", StringLiteral, "TYPE_INVALID_INTEGER", "a whole number that fits in 64 bits"},
	PositiveInt:  {"positiveInt", "integer", NumberLiteral, "TYPE_INVALID_POSITIVE_INT", "a whole number from 1 to 2147483647"},
	UnsignedInt:  {"unsignedInt", "integer", NumberLiteral, "TYPE_INVALID_UNSIGNED_INT", "a whole number from 0 to 2147483647"},
	Decimal:      {"decimal", "", NumberLiteral, "TYPE_INVALID_DECIMAL", "digits with an optional minus sign, decimal point and exponent"},
	String:       {"string", "", StringLiteral, "TYPE_INVALID_STRING", "at least one character"},
	Markdown:     {"markdown", "string", StringLiteral, "TYPE_INVALID_STRING", "at least one character"},
	Code:         {"code", "string", StringLiteral, "TYPE_INVALID_CODE", "words with single spaces between them and none around them"},
	ID:           {"id", "string", StringLiteral, "TYPE_INVALID_ID", "1 to 64 letters, digits, hyphens and dots"},
	URI:          {"uri", "", StringLiteral, "TYPE_INVALID_URI", uriForm},
	URL:          {"url", "uri", StringLiteral, "TYPE_INVALID_URL", uriForm},
	Canonical:    {"canonical", "uri", StringLiteral, "TYPE_INVALID_URI", uriForm},
	OID:          {"oid", "uri", StringLiteral, "TYPE_INVALID_OID", "urn:oid: and numbers joined by dots, without leading zeros"},
	UUID:         {"uuid", "uri", StringLiteral, "TYPE_INVALID_UUID", "urn:uuid: and a lower-case UUID"},
	Date:         {"date", "", StringLiteral, "TYPE_INVALID_DATE", "YYYY, YYYY-MM or a day of the calendar as YYYY-MM-DD"},
	DateTime:     {"dateTime", "", StringLiteral, "TYPE_INVALID_DATETIME", "YYYY, YYYY-MM, a day of the calendar as YYYY-MM-DD, or YYYY-MM-DDThh:mm:ss with a zone (Z or +hh:mm)"},
	Instant:      {"instant", "", StringLiteral, "TYPE_INVALID_INSTANT", "YYYY-MM-DDThh:mm:ss with a zone (Z or +hh:mm)"},
	Time:         {"time", "", StringLiteral, "TYPE_INVALID_TIME", "hh:mm:ss without a zone"},
	Base64Binary: {"base64Binary", "", StringLiteral, "TYPE_INVALID_BASE64", "groups of four characters of the base64 alphabet, the last padded with ="},
	XHTML:        {"xhtml", "", StringLiteral, "TYPE_INVALID_STRING", "a div element"},
}

// TypeNamed returns the primitive type with a FHIR name, such as "dateTime".
func TypeNamed(name string) (Type, bool) {
	for t := Boolean; int(t) < len(types); t++ {
		if types[t].name == name {
			return t, true
		}
	}
	return Any, false
}

// String returns the type's FHIR name.
func (t Type) String() string { return types[t].name }

// Base returns the name of the primitive type that t specializes, or "".
func (t Type) Base() string { return types[t].base }

// Literal returns the kind of JSON literal in which t is written.
func (t Type) Literal() Literal { return types[t].literal }

// Rule returns the name of the type's rule, such as TYPE_INVALID_DATE.
func (t Type) Rule() string { return types[t].rule }
