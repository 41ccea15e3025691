package validate_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate"
)

func TestAResourceOfAnotherReleaseIsAnError(t *testing.T) {
	bundle := &r4.Bundle{Type: fhir.NewEnum(r4.BundleTypeBatch), Entry: []r4.BundleEntry{{Resource: &r4.Patient{}}, {Resource: &r5.Patient{}}}}
	assert.Equal(t, "PVAL130 Bundle.entry[1].resource TYPE_NOT_ALLOWED", brief(validate.Struct(bundle)))

	patient := &r5.Patient{}
	patient.Contained = []fhir.Resource{&r4.Device{}}
	assert.Equal(t, "PVAL130 Patient.contained[0] TYPE_NOT_ALLOWED", brief(validate.Struct(patient)))
}

func TestANestedElementInAChoiceIsAnError(t *testing.T) {
	patient := &r4.Patient{Deceased: &r4.PatientContact{Name: r4.NewHumanName("A")}}
	patient.Extension = []fhir.Extension{fhir.NewExtension("u", &r4.TimingRepeat{Count: fhir.NewPositiveInt(1)})}
	assert.Equal(t, "PVAL101 Patient.extension[0].value TYPE_NOT_ALLOWED, PVAL101 Patient.deceased TYPE_NOT_ALLOWED", brief(validate.Struct(patient)))
}
