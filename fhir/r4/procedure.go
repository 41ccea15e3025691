package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Procedure is something done to or for a patient, from surgery to counseling.
// With the status not-done, it records that the thing did not happen.
//
// See https://hl7.org/fhir/R4/procedure.html.
type Procedure struct {
	DomainResource

	Identifier            []Identifier           `fhir:"identifier,summary"`
	InstantiatesCanonical []fhir.Canonical       `fhir:"instantiatesCanonical,summary"` // the protocol followed, if defined in FHIR
	InstantiatesURI       []fhir.URI             `fhir:"instantiatesUri,summary"`       // the protocol followed, if defined elsewhere
	BasedOn               []Reference            `fhir:"basedOn,summary"`               // CarePlan or ServiceRequest
	PartOf                []Reference            `fhir:"partOf,summary"`                // Procedure, Observation or MedicationAdministration
	Status                fhir.Enum[EventStatus] `fhir:"status,required,summary,modifier"`
	StatusReason          *CodeableConcept       `fhir:"statusReason,summary"`
	Category              *CodeableConcept       `fhir:"category,summary"`
	Code                  *CodeableConcept       `fhir:"code,summary"`
	Subject               *Reference             `fhir:"subject,required,summary"` // Patient or Group
	Encounter             *Reference             `fhir:"encounter,summary"`
	Performed             fhir.Datatype          `fhir:"performed,summary,choice=dateTime|Period|string|Age|Range"`
	Recorder              *Reference             `fhir:"recorder,summary"` // who wrote it down
	Asserter              *Reference             `fhir:"asserter,summary"` // who said so
	Performer             []ProcedurePerformer   `fhir:"performer,summary"`
	Location              *Reference             `fhir:"location,summary"`
	ReasonCode            []CodeableConcept      `fhir:"reasonCode,summary"`
	ReasonReference       []Reference            `fhir:"reasonReference,summary"`
	BodySite              []CodeableConcept      `fhir:"bodySite,summary"`
	Outcome               *CodeableConcept       `fhir:"outcome,summary"`
	Report                []Reference            `fhir:"report"` // DiagnosticReport, DocumentReference or Composition
	Complication          []CodeableConcept      `fhir:"complication"`
	ComplicationDetail    []Reference            `fhir:"complicationDetail"` // Condition
	FollowUp              []CodeableConcept      `fhir:"followUp"`
	Note                  []Annotation           `fhir:"note"`
	FocalDevice           []ProcedureFocalDevice `fhir:"focalDevice"`
	UsedReference         []Reference            `fhir:"usedReference"` // Device, Medication or Substance
	UsedCode              []CodeableConcept      `fhir:"usedCode"`
}

// ProcedurePerformer is a member of the team that carried out a procedure.
type ProcedurePerformer struct {
	fhir.BackboneElement `fhir:"Procedure.performer"`

	Function   *CodeableConcept `fhir:"function,summary"` // their part in it, such as surgeon
	Actor      *Reference       `fhir:"actor,required,summary"`
	OnBehalfOf *Reference       `fhir:"onBehalfOf"` // an Organization
}

// ProcedureFocalDevice is a device that a procedure was about, such as an
// implant, as opposed to a tool that it used.
type ProcedureFocalDevice struct {
	fhir.BackboneElement `fhir:"Procedure.focalDevice"`

	Action      *CodeableConcept `fhir:"action"`
	Manipulated *Reference       `fhir:"manipulated,required"` // a Device
}
