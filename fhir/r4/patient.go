package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Patient says who a person or animal in care is, and how to reach them.
// Clinical facts are in other resources, which point here.
//
// See https://hl7.org/fhir/R4/patient.html.
type Patient struct {
	DomainResource

	Identifier           []Identifier                    `fhir:"identifier,summary"`
	Active               fhir.Boolean                    `fhir:"active,summary,modifier"` // of the record, not of the person
	Name                 []HumanName                     `fhir:"name,summary"`
	Telecom              []ContactPoint                  `fhir:"telecom,summary"`
	Gender               fhir.Enum[AdministrativeGender] `fhir:"gender,summary"`
	BirthDate            fhir.Date                       `fhir:"birthDate,summary"` // may be just a year, or a year and month
	Deceased             fhir.Datatype                   `fhir:"deceased,summary,modifier,choice=boolean|dateTime"`
	Address              []Address                       `fhir:"address,summary"`
	MaritalStatus        *CodeableConcept                `fhir:"maritalStatus"`
	MultipleBirth        fhir.Datatype                   `fhir:"multipleBirth,choice=boolean|integer"` // an integer is the place in the birth order
	Photo                []Attachment                    `fhir:"photo"`
	Contact              []PatientContact                `fhir:"contact"`
	Communication        []PatientCommunication          `fhir:"communication"`
	GeneralPractitioner  []Reference                     `fhir:"generalPractitioner"`          // Organization, Practitioner or PractitionerRole
	ManagingOrganization *Reference                      `fhir:"managingOrganization,summary"` // the Organization that keeps this record
	Link                 []PatientLink                   `fhir:"link,summary,modifier"`
}

// PatientContact is someone to get in touch with about a patient, such as the
// next of kin.
type PatientContact struct {
	fhir.BackboneElement `fhir:"Patient.contact"`

	Relationship []CodeableConcept               `fhir:"relationship"`
	Name         *HumanName                      `fhir:"name"`
	Telecom      []ContactPoint                  `fhir:"telecom"`
	Address      *Address                        `fhir:"address"`
	Gender       fhir.Enum[AdministrativeGender] `fhir:"gender"`
	Organization *Reference                      `fhir:"organization"`
	Period       *Period                         `fhir:"period"`
}

// PatientCommunication is a language that a patient understands.
type PatientCommunication struct {
	fhir.BackboneElement `fhir:"Patient.communication"`

	Language  *CodeableConcept `fhir:"language,required"`
	Preferred fhir.Boolean     `fhir:"preferred"`
}

// PatientLink points to another record of the same person, as after a merge of
// duplicates.
type PatientLink struct {
	fhir.BackboneElement `fhir:"Patient.link"`

	Other *Reference          `fhir:"other,required,summary"` // Patient or RelatedPerson
	Type  fhir.Enum[LinkType] `fhir:"type,required,summary"`  // tells which of the two records to use
}
