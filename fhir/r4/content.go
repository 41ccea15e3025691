package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Annotation is a note, with its author and time.
type Annotation struct {
	fhir.Element

	Author fhir.Datatype `fhir:"author,summary,choice=Reference|string"`
	Time   fhir.DateTime `fhir:"time,summary"`
	Text   fhir.Markdown `fhir:"text,required,summary"`
}

// Attachment is a file, held in Data, found at URL, or both.
type Attachment struct {
	fhir.Element

	ContentType fhir.Code         `fhir:"contentType,summary"` // a MIME type
	Language    fhir.Code         `fhir:"language,summary"`
	Data        fhir.Base64Binary `fhir:"data"`
	URL         fhir.URL          `fhir:"url,summary"`
	Size        fhir.UnsignedInt  `fhir:"size,summary"` // in bytes, once decoded
	Hash        fhir.Base64Binary `fhir:"hash,summary"` // SHA-1 of the decoded bytes
	Title       fhir.String       `fhir:"title,summary"`
	Creation    fhir.DateTime     `fhir:"creation,summary"`
}

// Signature records that someone signed, with a cryptographic signature or a
// picture of a written one. Nothing in this module verifies it.
type Signature struct {
	fhir.Element

	Type         []Coding          `fhir:"type,required,summary"` // in what capacity: as author, as witness…
	When         fhir.Instant      `fhir:"when,required,summary"`
	Who          *Reference        `fhir:"who,required,summary"`
	OnBehalfOf   *Reference        `fhir:"onBehalfOf,summary"`
	TargetFormat fhir.Code         `fhir:"targetFormat"` // the MIME type of what was signed
	SigFormat    fhir.Code         `fhir:"sigFormat"`    // the MIME type of Data
	Data         fhir.Base64Binary `fhir:"data"`
}

// Narrative is a resource rendered for people to read.
type Narrative struct {
	fhir.Element

	Status fhir.Enum[NarrativeStatus] `fhir:"status,required"` // whether Div says more than the other elements do
	Div    fhir.XHTML                 `fhir:"div,required"`
}

// Meta is a server's bookkeeping about a resource.
type Meta struct {
	fhir.Element

	VersionID   fhir.ID          `fhir:"versionId,summary"` // opaque: a later version need not sort after an earlier one
	LastUpdated fhir.Instant     `fhir:"lastUpdated,summary"`
	Source      fhir.URI         `fhir:"source,summary"`
	Profile     []fhir.Canonical `fhir:"profile,summary"` // claims only; reading a resource does not check them
	Security    []Coding         `fhir:"security,summary"`
	Tag         []Coding         `fhir:"tag,summary"`
}
