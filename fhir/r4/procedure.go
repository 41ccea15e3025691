package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Procedure is something done to or for a patient, from surgery to counseling.
// With the status not-done, it records that the thing did not happen.
//
// See https://hl7.org/fhir/R4/procedure.html.
type Procedure struct {
	DomainResource

	Identifier            []Identifier           `fhir:"identifier"`
	InstantiatesCanonical []fhir.Canonical       `fhir:"instantiatesCanonical"` // the protocol followed, if defined in FHIR
	InstantiatesURI       []fhir.URI             `fhir:"instantiatesUri"`       // the protocol followed, if defined elsewhere
	BasedOn               []Reference            `fhir:"basedOn"`               // CarePlan or ServiceRequest
	PartOf                []Reference            `fhir:"partOf"`                // Procedure, Observation or MedicationAdministration
	Status                fhir.Enum[EventStatus] `fhir:"status,required"`
	StatusReason          *CodeableConcept       `fhir:"statusReason"`
	Category              *CodeableConcept       `fhir:"category"`
	Code                  *CodeableConcept       `fhir:"code"`
	Subject               *Reference             `fhir:"subject,required"` // Patient or Group
	Encounter             *Reference             `fhir:"encounter"`
	Performed             fhir.Datatype          `fhir:"performed,choice=dateTime|Period|string|Age|Range"`
	Recorder              *Reference             `fhir:"recorder"` // who wrote it down
	Asserter              *Reference             `fhir:"asserter"` // who said so
	Performer             []ProcedurePerformer   `fhir:"performer"`
	Location              *Reference             `fhir:"location"`
	ReasonCode            []CodeableConcept      `fhir:"reasonCode"`
	ReasonReference       []Reference            `fhir:"reasonReference"`
	BodySite              []CodeableConcept      `fhir:"bodySite"`
	Outcome               *CodeableConcept       `fhir:"outcome"`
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

	Function   *CodeableConcept `fhir:"function"` // their part in it, such as surgeon
	Actor      *Reference       `fhir:"actor,required"`
	OnBehalfOf *Reference       `fhir:"onBehalfOf"` // an Organization
}

// ProcedureFocalDevice is a device that a procedure was about, such as an
// implant, as opposed to a tool that it used.
type ProcedureFocalDevice struct {
	fhir.BackboneElement `fhir:"Procedure.focalDevice"`

	Action      *CodeableConcept `fhir:"action"`
	Manipulated *Reference       `fhir:"manipulated,required"` // a Device
}
