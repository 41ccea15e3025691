package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// MedicationRequest is a prescription, or a proposal or plan for one. With
// DoNotPerform set, it forbids the medication instead.
//
// See https://hl7.org/fhir/R4/medicationrequest.html.
type MedicationRequest struct {
	DomainResource

	Identifier            []Identifier                       `fhir:"identifier"`
	Status                fhir.Enum[MedicationRequestStatus] `fhir:"status,required,summary,modifier"`
	StatusReason          *CodeableConcept                   `fhir:"statusReason"`
	Intent                fhir.Enum[MedicationRequestIntent] `fhir:"intent,required,summary,modifier"` // how much authority it carries
	Category              []CodeableConcept                  `fhir:"category"`
	Priority              fhir.Enum[RequestPriority]         `fhir:"priority,summary"`
	DoNotPerform          fhir.Boolean                       `fhir:"doNotPerform,summary,modifier"`
	Reported              fhir.Datatype                      `fhir:"reported,summary,choice=boolean|Reference"` // whether, or from whom, it is known at second hand
	Medication            fhir.Datatype                      `fhir:"medication,required,summary,choice=CodeableConcept|Reference"`
	Subject               *Reference                         `fhir:"subject,required,summary"` // Patient or Group
	Encounter             *Reference                         `fhir:"encounter"`
	SupportingInformation []Reference                        `fhir:"supportingInformation"`
	AuthoredOn            fhir.DateTime                      `fhir:"authoredOn,summary"`
	Requester             *Reference                         `fhir:"requester,summary"` // the prescriber
	Performer             *Reference                         `fhir:"performer"`         // who is to give the medication
	PerformerType         *CodeableConcept                   `fhir:"performerType,summary"`
	Recorder              *Reference                         `fhir:"recorder"` // who wrote it down for the prescriber
	ReasonCode            []CodeableConcept                  `fhir:"reasonCode"`
	ReasonReference       []Reference                        `fhir:"reasonReference"`               // Condition or Observation
	InstantiatesCanonical []fhir.Canonical                   `fhir:"instantiatesCanonical,summary"` // the protocol followed, if defined in FHIR
	InstantiatesURI       []fhir.URI                         `fhir:"instantiatesUri,summary"`       // the protocol followed, if defined elsewhere
	BasedOn               []Reference                        `fhir:"basedOn,summary"`
	GroupIdentifier       *Identifier                        `fhir:"groupIdentifier,summary"` // shared by requests that were signed together
	CourseOfTherapyType   *CodeableConcept                   `fhir:"courseOfTherapyType"`
	Insurance             []Reference                        `fhir:"insurance"` // Coverage or ClaimResponse
	Note                  []Annotation                       `fhir:"note"`
	DosageInstruction     []Dosage                           `fhir:"dosageInstruction"`
	DispenseRequest       *MedicationRequestDispenseRequest  `fhir:"dispenseRequest"`
	Substitution          *MedicationRequestSubstitution     `fhir:"substitution"`
	PriorPrescription     *Reference                         `fhir:"priorPrescription"` // the MedicationRequest that this one replaces
	DetectedIssue         []Reference                        `fhir:"detectedIssue"`
	EventHistory          []Reference                        `fhir:"eventHistory"` // Provenance
}

// MedicationRequestDispenseRequest tells a pharmacy how much to hand out, and
// how often.
type MedicationRequestDispenseRequest struct {
	fhir.BackboneElement `fhir:"MedicationRequest.dispenseRequest"`

	InitialFill            *MedicationRequestDispenseRequestInitialFill `fhir:"initialFill"`
	DispenseInterval       *Duration                                    `fhir:"dispenseInterval"` // the shortest wait for a refill
	ValidityPeriod         *Period                                      `fhir:"validityPeriod"`
	NumberOfRepeatsAllowed fhir.UnsignedInt                             `fhir:"numberOfRepeatsAllowed"` // not counting the first fill
	Quantity               *Quantity                                    `fhir:"quantity"`               // in each fill
	ExpectedSupplyDuration *Duration                                    `fhir:"expectedSupplyDuration"` // of each fill
	Performer              *Reference                                   `fhir:"performer"`              // the pharmacy, an Organization
}

// MedicationRequestDispenseRequestInitialFill is the size of the first fill,
// where that differs from the rest.
type MedicationRequestDispenseRequestInitialFill struct {
	fhir.BackboneElement `fhir:"MedicationRequest.dispenseRequest.initialFill"`

	Quantity *Quantity `fhir:"quantity"`
	Duration *Duration `fhir:"duration"`
}

// MedicationRequestSubstitution says whether a pharmacy may hand out another
// product, such as a generic.
type MedicationRequestSubstitution struct {
	fhir.BackboneElement `fhir:"MedicationRequest.substitution"`

	Allowed fhir.Datatype    `fhir:"allowed,required,choice=boolean|CodeableConcept"`
	Reason  *CodeableConcept `fhir:"reason"`
}
