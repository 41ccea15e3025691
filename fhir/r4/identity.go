package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Identifier is a key that something has outside FHIR, such as a medical record
// number. It stays the same when a resource moves to another server, which the
// resource's id need not.
type Identifier struct {
	fhir.Element

	Use      fhir.Enum[IdentifierUse] `fhir:"use"`
	Type     *CodeableConcept         `fhir:"type"`
	System   fhir.URI                 `fhir:"system"` // Value is unique only together with this
	Value    fhir.String              `fhir:"value"`
	Period   *Period                  `fhir:"period"`
	Assigner *Reference               `fhir:"assigner"` // an Organization
}

// Reference points to another resource, by its address or by an identifier.
type Reference struct {
	fhir.Element

	Reference  fhir.String `fhir:"reference"`  // "Patient/7", an absolute URL, "urn:uuid:…" in a Bundle, or "#id" if contained
	Type       fhir.URI    `fhir:"type"`       // the target's type, such as "Patient"
	Identifier *Identifier `fhir:"identifier"` // for a target whose address is not known
	Display    fhir.String `fhir:"display"`
}
