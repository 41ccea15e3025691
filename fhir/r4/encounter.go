package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Encounter is one visit, stay or remote consultation. Its booking is an
// [Appointment].
//
// See https://hl7.org/fhir/R4/encounter.html.
type Encounter struct {
	DomainResource

	Identifier      []Identifier               `fhir:"identifier,summary"`
	Status          fhir.Enum[EncounterStatus] `fhir:"status,required,summary,modifier"`
	StatusHistory   []EncounterStatusHistory   `fhir:"statusHistory"`
	Class           *Coding                    `fhir:"class,required,summary"` // the setting: inpatient, ambulatory, emergency…
	ClassHistory    []EncounterClassHistory    `fhir:"classHistory"`
	Type            []CodeableConcept          `fhir:"type,summary"`
	ServiceType     *CodeableConcept           `fhir:"serviceType,summary"`
	Priority        *CodeableConcept           `fhir:"priority"`
	Subject         *Reference                 `fhir:"subject,summary"` // Patient or Group
	EpisodeOfCare   []Reference                `fhir:"episodeOfCare,summary"`
	BasedOn         []Reference                `fhir:"basedOn"` // ServiceRequest, such as a referral
	Participant     []EncounterParticipant     `fhir:"participant,summary"`
	Appointment     []Reference                `fhir:"appointment,summary"`
	Period          *Period                    `fhir:"period"`
	Length          *Duration                  `fhir:"length"` // shorter than Period if the patient was on leave
	ReasonCode      []CodeableConcept          `fhir:"reasonCode,summary"`
	ReasonReference []Reference                `fhir:"reasonReference,summary"` // Condition, Procedure, Observation or ImmunizationRecommendation
	Diagnosis       []EncounterDiagnosis       `fhir:"diagnosis,summary"`
	Account         []Reference                `fhir:"account"`
	Hospitalization *EncounterHospitalization  `fhir:"hospitalization"`
	Location        []EncounterLocation        `fhir:"location"`
	ServiceProvider *Reference                 `fhir:"serviceProvider"` // an Organization
	PartOf          *Reference                 `fhir:"partOf"`          // the enclosing Encounter
}

// EncounterStatusHistory is a status that an encounter has had.
type EncounterStatusHistory struct {
	fhir.BackboneElement `fhir:"Encounter.statusHistory"`

	Status fhir.Enum[EncounterStatus] `fhir:"status,required"`
	Period *Period                    `fhir:"period,required"`
}

// EncounterClassHistory is a class that an encounter has had, as when an
// emergency visit turned into a stay.
type EncounterClassHistory struct {
	fhir.BackboneElement `fhir:"Encounter.classHistory"`

	Class  *Coding `fhir:"class,required"`
	Period *Period `fhir:"period,required"`
}

// EncounterParticipant is someone other than the patient who took part.
type EncounterParticipant struct {
	fhir.BackboneElement `fhir:"Encounter.participant"`

	Type       []CodeableConcept `fhir:"type,summary"`
	Period     *Period           `fhir:"period"`
	Individual *Reference        `fhir:"individual,summary"` // Practitioner, PractitionerRole or RelatedPerson
}

// EncounterDiagnosis is a diagnosis that bears on an encounter.
type EncounterDiagnosis struct {
	fhir.BackboneElement `fhir:"Encounter.diagnosis"`

	Condition *Reference       `fhir:"condition,required,summary"` // Condition or Procedure
	Use       *CodeableConcept `fhir:"use"`                        // at admission, at discharge, for billing…
	Rank      fhir.PositiveInt `fhir:"rank"`                       // among those with the same Use
}

// EncounterHospitalization describes how a stay began and ended, and what the
// patient needed during it.
type EncounterHospitalization struct {
	fhir.BackboneElement `fhir:"Encounter.hospitalization"`

	PreAdmissionIdentifier *Identifier       `fhir:"preAdmissionIdentifier"`
	Origin                 *Reference        `fhir:"origin"` // Location or Organization
	AdmitSource            *CodeableConcept  `fhir:"admitSource"`
	ReAdmission            *CodeableConcept  `fhir:"reAdmission"`
	DietPreference         []CodeableConcept `fhir:"dietPreference"`
	SpecialCourtesy        []CodeableConcept `fhir:"specialCourtesy"`
	SpecialArrangement     []CodeableConcept `fhir:"specialArrangement"`
	Destination            *Reference        `fhir:"destination"` // Location or Organization
	DischargeDisposition   *CodeableConcept  `fhir:"dischargeDisposition"`
}

// EncounterLocation is a place where the patient is, was or will be.
type EncounterLocation struct {
	fhir.BackboneElement `fhir:"Encounter.location"`

	Location     *Reference                         `fhir:"location,required"`
	Status       fhir.Enum[EncounterLocationStatus] `fhir:"status"`
	PhysicalType *CodeableConcept                   `fhir:"physicalType"` // ward, room, bed…
	Period       *Period                            `fhir:"period"`
}
