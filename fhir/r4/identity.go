package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Identifier is a key that something has outside FHIR, such as a medical record
// number. It stays the same when a resource moves to another server, which the
// resource's id need not.
type Identifier struct {
	fhir.Element

	Use      fhir.Enum[IdentifierUse] `fhir:"use,summary,modifier"`
	Type     *CodeableConcept         `fhir:"type,summary"`
	System   fhir.URI                 `fhir:"system,summary"` // Value is unique only together with this
	Value    fhir.String              `fhir:"value,summary"`
	Period   *Period                  `fhir:"period,summary"`
	Assigner *Reference               `fhir:"assigner,summary"` // an Organization
}

// Reference points to another resource, by its address or by an identifier.
type Reference struct {
	fhir.Element

	Reference  fhir.String `fhir:"reference,summary"`  // "Patient/7", an absolute URL, "urn:uuid:…" in a Bundle, or "#id" if contained
	Type       fhir.URI    `fhir:"type,summary"`       // the target's type, such as "Patient"
	Identifier *Identifier `fhir:"identifier,summary"` // for a target whose address is not known
	Display    fhir.String `fhir:"display,summary"`
}
