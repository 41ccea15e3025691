package fhir

import "github.com/fhirkeep/fhirkeep/internal/model/narrative"

// A String is text of up to 1,048,576 characters.
type String struct {
	primitive `fhir:"string"`
}

// NewString returns text as a String, which is absent if text is empty.
func NewString(text string) String { return String{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p String) Value() string { return p.text }

// Markdown is text that may be rendered as Markdown.
type Markdown struct {
	primitive `fhir:"markdown"`
}

// NewMarkdown returns text as Markdown, which is absent if text is empty.
func NewMarkdown(text string) Markdown { return Markdown{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p Markdown) Value() string { return p.text }

// A Code is a token from a set that is open, or too large to list. See also [Enum].
type Code struct {
	primitive `fhir:"code"`
}

// NewCode returns text as a Code, which is absent if text is empty.
func NewCode(text string) Code { return Code{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p Code) Value() string { return p.text }

// An ID is 1 to 64 letters, digits, hyphens and dots.
type ID struct {
	primitive `fhir:"id"`
}

// NewID returns text as an ID, which is absent if text is empty.
func NewID(text string) ID { return ID{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p ID) Value() string { return p.text }

// A URI identifies something, absolutely or relatively.
type URI struct {
	primitive `fhir:"uri"`
}

// NewURI returns text as a URI, which is absent if text is empty.
func NewURI(text string) URI { return URI{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p URI) Value() string { return p.text }

// A URL locates something, absolutely or relatively.
type URL struct {
	primitive `fhir:"url"`
}

// NewURL returns text as a URL, which is absent if text is empty.
func NewURL(text string) URL { return URL{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p URL) Value() string { return p.text }

// A Canonical is the URL of a definition, with an optional "|version".
type Canonical struct {
	primitive `fhir:"canonical"`
}

// NewCanonical returns text as a Canonical, which is absent if text is empty.
func NewCanonical(text string) Canonical { return Canonical{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p Canonical) Value() string { return p.text }

// An OID is an ISO object identifier in the form "urn:oid:1.2.3".
type OID struct {
	primitive `fhir:"oid"`
}

// NewOID returns text as an OID, which is absent if text is empty.
func NewOID(text string) OID { return OID{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p OID) Value() string { return p.text }

// A UUID is a lower-case UUID after "urn:uuid:".
type UUID struct {
	primitive `fhir:"uuid"`
}

// NewUUID returns text as a UUID, which is absent if text is empty.
func NewUUID(text string) UUID { return UUID{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p UUID) Value() string { return p.text }

// XHTML is the div of a narrative, markup included.
type XHTML struct {
	primitive `fhir:"xhtml"`
}

// NewXHTML returns text as XHTML, which is absent if text is empty.
func NewXHTML(text string) XHTML { return XHTML{primitive{text: text}} }

// Value returns the text, or "" if there is none.
func (p XHTML) Value() string { return p.text }

// PlainText returns what a reader would see, without markup: a line for each
// paragraph, heading, list item and table row, a tab between cells, and the
// alternative text of images. The div need not be well-formed.
func (p XHTML) PlainText() string { return narrative.Text(p.text) }
