package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Coding is one code from one code system.
type Coding struct {
	fhir.Element

	System       fhir.URI     `fhir:"system,summary"`
	Version      fhir.String  `fhir:"version,summary"` // of the system
	Code         fhir.Code    `fhir:"code,summary"`
	Display      fhir.String  `fhir:"display,summary"`      // for people; compare System and Code instead
	UserSelected fhir.Boolean `fhir:"userSelected,summary"` // picked by a person, rather than mapped from another code
}

// CodeableConcept is one idea, given as text, as codes from any number of
// systems, or as both. The order of the codes means nothing.
type CodeableConcept struct {
	fhir.Element

	Coding []Coding    `fhir:"coding,summary"`
	Text   fhir.String `fhir:"text,summary"`
}
