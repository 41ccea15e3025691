package main

import (
	"fmt"

	json "github.com/goccy/go-json"
	"github.com/google/fhir/go/fhirversion"
	"github.com/google/fhir/go/jsonformat"
	samply "github.com/samply/golang-fhir-models/fhir-models/fhir"
)

// A samplyResource is one resource under two types. The MarshalJSON method of the
// usual one goes through encoding/json; the bare one has no such method, so goccy
// writes it itself, without a resourceType.
type samplyResource struct{ usual, bare any }

func pair[Usual, Bare any](convert func(*Usual) *Bare) func() samplyResource {
	return func() samplyResource {
		resource := new(Usual)
		return samplyResource{resource, convert(resource)}
	}
}

// samplyTypes has the types that bulk exports commonly hold.
var samplyTypes = map[string]func() samplyResource{
	"AllergyIntolerance": pair(func(r *samply.AllergyIntolerance) *samply.OtherAllergyIntolerance {
		return (*samply.OtherAllergyIntolerance)(r)
	}),
	"CarePlan":  pair(func(r *samply.CarePlan) *samply.OtherCarePlan { return (*samply.OtherCarePlan)(r) }),
	"CareTeam":  pair(func(r *samply.CareTeam) *samply.OtherCareTeam { return (*samply.OtherCareTeam)(r) }),
	"Claim":     pair(func(r *samply.Claim) *samply.OtherClaim { return (*samply.OtherClaim)(r) }),
	"Condition": pair(func(r *samply.Condition) *samply.OtherCondition { return (*samply.OtherCondition)(r) }),
	"Coverage":  pair(func(r *samply.Coverage) *samply.OtherCoverage { return (*samply.OtherCoverage)(r) }),
	"Device":    pair(func(r *samply.Device) *samply.OtherDevice { return (*samply.OtherDevice)(r) }),
	"DiagnosticReport": pair(func(r *samply.DiagnosticReport) *samply.OtherDiagnosticReport {
		return (*samply.OtherDiagnosticReport)(r)
	}),
	"DocumentReference": pair(func(r *samply.DocumentReference) *samply.OtherDocumentReference {
		return (*samply.OtherDocumentReference)(r)
	}),
	"Encounter": pair(func(r *samply.Encounter) *samply.OtherEncounter { return (*samply.OtherEncounter)(r) }),
	"ExplanationOfBenefit": pair(func(r *samply.ExplanationOfBenefit) *samply.OtherExplanationOfBenefit {
		return (*samply.OtherExplanationOfBenefit)(r)
	}),
	"Goal":         pair(func(r *samply.Goal) *samply.OtherGoal { return (*samply.OtherGoal)(r) }),
	"ImagingStudy": pair(func(r *samply.ImagingStudy) *samply.OtherImagingStudy { return (*samply.OtherImagingStudy)(r) }),
	"Immunization": pair(func(r *samply.Immunization) *samply.OtherImmunization { return (*samply.OtherImmunization)(r) }),
	"Location":     pair(func(r *samply.Location) *samply.OtherLocation { return (*samply.OtherLocation)(r) }),
	"Medication":   pair(func(r *samply.Medication) *samply.OtherMedication { return (*samply.OtherMedication)(r) }),
	"MedicationAdministration": pair(func(r *samply.MedicationAdministration) *samply.OtherMedicationAdministration {
		return (*samply.OtherMedicationAdministration)(r)
	}),
	"MedicationDispense": pair(func(r *samply.MedicationDispense) *samply.OtherMedicationDispense {
		return (*samply.OtherMedicationDispense)(r)
	}),
	"MedicationRequest": pair(func(r *samply.MedicationRequest) *samply.OtherMedicationRequest {
		return (*samply.OtherMedicationRequest)(r)
	}),
	"MedicationStatement": pair(func(r *samply.MedicationStatement) *samply.OtherMedicationStatement {
		return (*samply.OtherMedicationStatement)(r)
	}),
	"Observation":  pair(func(r *samply.Observation) *samply.OtherObservation { return (*samply.OtherObservation)(r) }),
	"Organization": pair(func(r *samply.Organization) *samply.OtherOrganization { return (*samply.OtherOrganization)(r) }),
	"Patient":      pair(func(r *samply.Patient) *samply.OtherPatient { return (*samply.OtherPatient)(r) }),
	"Practitioner": pair(func(r *samply.Practitioner) *samply.OtherPractitioner { return (*samply.OtherPractitioner)(r) }),
	"PractitionerRole": pair(func(r *samply.PractitionerRole) *samply.OtherPractitionerRole {
		return (*samply.OtherPractitionerRole)(r)
	}),
	"Procedure":      pair(func(r *samply.Procedure) *samply.OtherProcedure { return (*samply.OtherProcedure)(r) }),
	"Provenance":     pair(func(r *samply.Provenance) *samply.OtherProvenance { return (*samply.OtherProvenance)(r) }),
	"RelatedPerson":  pair(func(r *samply.RelatedPerson) *samply.OtherRelatedPerson { return (*samply.OtherRelatedPerson)(r) }),
	"ServiceRequest": pair(func(r *samply.ServiceRequest) *samply.OtherServiceRequest { return (*samply.OtherServiceRequest)(r) }),
	"Specimen":       pair(func(r *samply.Specimen) *samply.OtherSpecimen { return (*samply.OtherSpecimen)(r) }),
	"SupplyDelivery": pair(func(r *samply.SupplyDelivery) *samply.OtherSupplyDelivery { return (*samply.OtherSupplyDelivery)(r) }),
}

// readSamply is told the type of the resource, which it cannot find out itself.
func readSamply(l line) (samplyResource, error) {
	create, ok := samplyTypes[l.resourceType]
	if !ok {
		return samplyResource{}, fmt.Errorf("the benchmark has no samply type for %q", l.resourceType)
	}
	resource := create()
	return resource, json.Unmarshal(l.text, resource.usual)
}

// newGoogle returns google/fhir's validating reader.
func newGoogle() (func(line) error, error) {
	unmarshaller, err := jsonformat.NewUnmarshaller("UTC", fhirversion.R4)
	return func(l line) error {
		_, err := unmarshaller.Unmarshal(l.text)
		return err
	}, err
}
