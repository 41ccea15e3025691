package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Condition is a diagnosis or an entry in a problem list. Read both statuses
// before relying on one: it may have been resolved, or refuted.
//
// See https://hl7.org/fhir/R4/condition.html.
type Condition struct {
	DomainResource

	Identifier         []Identifier        `fhir:"identifier,summary"`
	ClinicalStatus     *CodeableConcept    `fhir:"clinicalStatus,summary,modifier"`     // whether the patient still has it
	VerificationStatus *CodeableConcept    `fhir:"verificationStatus,summary,modifier"` // how sure the diagnosis is
	Category           []CodeableConcept   `fhir:"category"`
	Severity           *CodeableConcept    `fhir:"severity"`
	Code               *CodeableConcept    `fhir:"code,summary"`
	BodySite           []CodeableConcept   `fhir:"bodySite,summary"`
	Subject            *Reference          `fhir:"subject,required,summary"` // Patient or Group
	Encounter          *Reference          `fhir:"encounter,summary"`
	Onset              fhir.Datatype       `fhir:"onset,summary,choice=dateTime|Age|Period|Range|string"` // when it began
	Abatement          fhir.Datatype       `fhir:"abatement,choice=dateTime|Age|Period|Range|string"`     // when it ended or subsided
	RecordedDate       fhir.DateTime       `fhir:"recordedDate,summary"`
	Recorder           *Reference          `fhir:"recorder,summary"` // who wrote it down
	Asserter           *Reference          `fhir:"asserter,summary"` // who said so
	Stage              []ConditionStage    `fhir:"stage"`
	Evidence           []ConditionEvidence `fhir:"evidence"`
	Note               []Annotation        `fhir:"note"`
}

// ConditionStage says how far a condition has advanced.
type ConditionStage struct {
	fhir.BackboneElement `fhir:"Condition.stage"`

	Summary    *CodeableConcept `fhir:"summary"`
	Assessment []Reference      `fhir:"assessment"` // ClinicalImpression, DiagnosticReport or Observation
	Type       *CodeableConcept `fhir:"type"`       // how it was staged
}

// ConditionEvidence is a symptom or finding on which a diagnosis rests.
type ConditionEvidence struct {
	fhir.BackboneElement `fhir:"Condition.evidence"`

	Code   []CodeableConcept `fhir:"code,summary"`
	Detail []Reference       `fhir:"detail,summary"` // any resource
}
