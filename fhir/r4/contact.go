package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// HumanName is a person's name, in parts, as one text, or both.
type HumanName struct {
	fhir.Element

	Use    fhir.Enum[NameUse] `fhir:"use,summary,modifier"`
	Text   fhir.String        `fhir:"text,summary"` // the whole name, ready to show
	Family fhir.String        `fhir:"family,summary"`
	Given  []fhir.String      `fhir:"given,summary"` // first and middle names, in order
	Prefix []fhir.String      `fhir:"prefix,summary"`
	Suffix []fhir.String      `fhir:"suffix,summary"`
	Period *Period            `fhir:"period,summary"`
}

// Address is a place to send post to or to visit, in parts, as one text, or both.
type Address struct {
	fhir.Element

	Use        fhir.Enum[AddressUse]  `fhir:"use,summary,modifier"`
	Type       fhir.Enum[AddressType] `fhir:"type,summary"`
	Text       fhir.String            `fhir:"text,summary"` // the whole address, ready to show
	Line       []fhir.String          `fhir:"line,summary"` // all that comes before the city, in order
	City       fhir.String            `fhir:"city,summary"`
	District   fhir.String            `fhir:"district,summary"` // between city and state, such as a county
	State      fhir.String            `fhir:"state,summary"`
	PostalCode fhir.String            `fhir:"postalCode,summary"`
	Country    fhir.String            `fhir:"country,summary"` // a name or an ISO 3166 code
	Period     *Period                `fhir:"period,summary"`
}

// ContactPoint is a phone number, an email address or the like.
type ContactPoint struct {
	fhir.Element

	System fhir.Enum[ContactPointSystem] `fhir:"system,summary"` // what kind of thing Value is
	Value  fhir.String                   `fhir:"value,summary"`
	Use    fhir.Enum[ContactPointUse]    `fhir:"use,summary,modifier"`
	Rank   fhir.PositiveInt              `fhir:"rank,summary"` // try 1 first
	Period *Period                       `fhir:"period,summary"`
}
