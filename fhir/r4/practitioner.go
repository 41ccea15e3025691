package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Practitioner is a person who works in care. What they do for a particular
// organization is a [PractitionerRole].
//
// See https://hl7.org/fhir/R4/practitioner.html.
type Practitioner struct {
	DomainResource

	Identifier    []Identifier                    `fhir:"identifier,summary"`
	Active        fhir.Boolean                    `fhir:"active,summary"` // of the record, not of the person
	Name          []HumanName                     `fhir:"name,summary"`
	Telecom       []ContactPoint                  `fhir:"telecom,summary"`
	Address       []Address                       `fhir:"address,summary"`
	Gender        fhir.Enum[AdministrativeGender] `fhir:"gender,summary"`
	BirthDate     fhir.Date                       `fhir:"birthDate,summary"`
	Photo         []Attachment                    `fhir:"photo"`
	Qualification []PractitionerQualification     `fhir:"qualification"`
	Communication []CodeableConcept               `fhir:"communication"` // languages spoken
}

// PractitionerQualification is a degree, license or certificate.
type PractitionerQualification struct {
	fhir.BackboneElement `fhir:"Practitioner.qualification"`

	Identifier []Identifier     `fhir:"identifier"`
	Code       *CodeableConcept `fhir:"code,required"`
	Period     *Period          `fhir:"period"`
	Issuer     *Reference       `fhir:"issuer"` // an Organization
}
