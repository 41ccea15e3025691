package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Annotation is a note, with its author and time.
type Annotation struct {
	fhir.Element

	Author fhir.Datatype `fhir:"author,choice=Reference|string"`
	Time   fhir.DateTime `fhir:"time"`
	Text   fhir.Markdown `fhir:"text,required"`
}

// Attachment is a file, held in Data, found at URL, or both.
type Attachment struct {
	fhir.Element

	ContentType fhir.Code         `fhir:"contentType"` // a MIME type
	Language    fhir.Code         `fhir:"language"`
	Data        fhir.Base64Binary `fhir:"data"`
	URL         fhir.URL          `fhir:"url"`
	Size        fhir.UnsignedInt  `fhir:"size"` // in bytes, once decoded
	Hash        fhir.Base64Binary `fhir:"hash"` // SHA-1 of the decoded bytes
	Title       fhir.String       `fhir:"title"`
	Creation    fhir.DateTime     `fhir:"creation"`
}

// Signature records that someone signed, with a cryptographic signature or a
// picture of a written one. Nothing in this module verifies it.
type Signature struct {
	fhir.Element

	Type         []Coding          `fhir:"type,required"` // in what capacity: as author, as witness…
	When         fhir.Instant      `fhir:"when,required"`
	Who          *Reference        `fhir:"who,required"`
	OnBehalfOf   *Reference        `fhir:"onBehalfOf"`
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

	VersionID   fhir.ID          `fhir:"versionId"` // opaque: a later version need not sort after an earlier one
	LastUpdated fhir.Instant     `fhir:"lastUpdated"`
	Source      fhir.URI         `fhir:"source"`
	Profile     []fhir.Canonical `fhir:"profile"` // claims only; reading a resource does not check them
	Security    []Coding         `fhir:"security"`
	Tag         []Coding         `fhir:"tag"`
}
