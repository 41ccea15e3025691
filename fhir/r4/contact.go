package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// HumanName is a person's name, in parts, as one text, or both.
type HumanName struct {
	fhir.Element

	Use    fhir.Enum[NameUse] `fhir:"use"`
	Text   fhir.String        `fhir:"text"` // the whole name, ready to show
	Family fhir.String        `fhir:"family"`
	Given  []fhir.String      `fhir:"given"` // first and middle names, in order
	Prefix []fhir.String      `fhir:"prefix"`
	Suffix []fhir.String      `fhir:"suffix"`
	Period *Period            `fhir:"period"`
}

// Address is a place to send post to or to visit, in parts, as one text, or both.
type Address struct {
	fhir.Element

	Use        fhir.Enum[AddressUse]  `fhir:"use"`
	Type       fhir.Enum[AddressType] `fhir:"type"`
	Text       fhir.String            `fhir:"text"` // the whole address, ready to show
	Line       []fhir.String          `fhir:"line"` // all that comes before the city, in order
	City       fhir.String            `fhir:"city"`
	District   fhir.String            `fhir:"district"` // between city and state, such as a county
	State      fhir.String            `fhir:"state"`
	PostalCode fhir.String            `fhir:"postalCode"`
	Country    fhir.String            `fhir:"country"` // a name or an ISO 3166 code
	Period     *Period                `fhir:"period"`
}

// ContactPoint is a phone number, an email address or the like.
type ContactPoint struct {
	fhir.Element

	System fhir.Enum[ContactPointSystem] `fhir:"system"` // what kind of thing Value is
	Value  fhir.String                   `fhir:"value"`
	Use    fhir.Enum[ContactPointUse]    `fhir:"use"`
	Rank   fhir.PositiveInt              `fhir:"rank"` // try 1 first
	Period *Period                       `fhir:"period"`
}
