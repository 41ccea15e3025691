package fhir_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate"
)

func TestResources(t *testing.T) {
	first, second, permit := &r5.Patient{}, &r5.Patient{}, &custom{}
	bundle := &r5.Bundle{Entry: []r5.BundleEntry{{Resource: first}, {}, {Resource: permit}, {Resource: second}}}

	patients := slices.Collect(fhir.Resources[*r5.Patient](bundle))
	require.Len(t, patients, 2)
	assert.Same(t, second, patients[1])
	assert.Len(t, slices.Collect(fhir.Resources[*custom](bundle)), 1)
	assert.Len(t, slices.Collect(fhir.Resources[fhir.Resource](bundle)), 3)
	assert.Empty(t, slices.Collect(fhir.Resources[fhir.Resource]((*r5.Bundle)(nil))))

	misshapen := read[r4.Bundle](t, `{"entry":{"resource":[{"resourceType":"Patient"},{"resourceType":"Patient"}]}}`)
	assert.Len(t, slices.Collect(fhir.Resources[*r4.Patient](misshapen)), 2)
}

func TestSetVersion(t *testing.T) {
	noon := time.Date(2025, 1, 2, 12, 0, 0, 0, time.UTC)
	for _, resource := range []fhir.Resource{&r4.Patient{}, &r4b.Parameters{}, &r5.Patient{}, &custom{}} {
		require.NoError(t, fhir.SetVersion(resource, "2", noon))
		assertJSON(t, `{"versionId":"2","lastUpdated":"2025-01-02T12:00:00Z"}`, fhir.Get(resource, "meta")[0])
		assert.Empty(t, validate.Struct(resource))
		require.NoError(t, fhir.SetVersion(resource, "", time.Time{}))
		assert.Empty(t, fhir.Get(resource, "meta"))
	}

	patient := read[r4.Patient](t, `{"meta":[{"versionId":["1"],"source":"s"}]}`)
	require.NoError(t, fhir.SetVersion(patient, "2", time.Time{}))
	assertJSON(t, `{"resourceType":"Patient","meta":{"versionId":"2","source":"s"}}`, patient)

	require.ErrorContains(t, fhir.SetVersion(read[r4.Patient](t, `{"meta":[{"source":"a"},{"source":"b"}]}`), "2", noon), "more than one")
	require.ErrorContains(t, fhir.SetVersion((*r4.Patient)(nil), "2", noon), "nil")
}

func TestExtensionValue(t *testing.T) {
	patient := read[r4.Patient](t, `{"_gender":{"extension":[{"url":"a","valueBoolean":false}]},"extension":[
		{"url":"a","extension":[{"url":"b","valueString":"text"}]},
		{"url":"a","extension":[{"url":"b","valueCoding":{"code":"c"}}]}]}`)

	assert.Equal(t, "text", fhir.ExtensionValue[fhir.String](patient, "a", "b").Value())
	assert.Equal(t, "c", fhir.ExtensionValue[r4.Coding](patient, "a", "b").Code.Value())
	assert.Equal(t, fhir.NewBoolean(false), fhir.ExtensionValue[fhir.Boolean](&patient.Gender, "a"))
	assert.Zero(t, fhir.ExtensionValue[fhir.String](patient, "a"))
	assert.Zero(t, fhir.ExtensionValue[fhir.String](patient, "a", "b", "c"))
	assert.Zero(t, fhir.ExtensionValue[fhir.Code](patient, "a", "b"))
	assert.Zero(t, fhir.ExtensionValue[r4.Coding](patient.MaritalStatus, "a"))
}

func TestAccessorsAreSafeOnNil(t *testing.T) {
	var observation r5.Observation
	assert.Zero(t, observation.Subject.Parts())
	assert.Empty(t, observation.Code.CodeIn("s"))
	assert.False(t, observation.Code.HasCode("s", "c"))
	assert.Empty(t, (*r4b.Bundle)(nil).LinkURL("next"))
	assert.Empty(t, fhir.OrEmpty(observation.Meta).VersionID.Value())
	assert.Nil(t, r4.ReferenceTo(nil))
	assert.Nil(t, r4.ReferenceTo((*r4.Patient)(nil)))
	assert.Nil(t, r4.ReferenceTo(&r4.Patient{}))
}

func TestAccessors(t *testing.T) {
	concept := read[r5.CodeableConcept](t, `{"coding":[{"system":"t","code":"a"},{"system":"s"},{"system":"s","code":"b"},{"system":"s","code":"c"}]}`)
	assert.Equal(t, "b", concept.CodeIn("s"))
	assert.True(t, concept.HasCode("s", "c"))
	assert.False(t, concept.HasCode("s", "a"))

	bundle := read[r5.Bundle](t, `{"id":"b","link":[{"relation":"self","url":"1"},{"relation":"next","url":"2"}]}`)
	assert.Equal(t, "2", bundle.LinkURL("next"))
	assert.Equal(t, fhir.ReferenceParts{Type: "Bundle", ID: "b"}, r5.ReferenceTo(bundle).Parts())
}

func TestExtensionValueTakesACodeAsAnEnum(t *testing.T) {
	patient := read[r4.Patient](t, `{"extension":[{"url":"a","valueString":"other"},{"url":"a","valueCode":"male"}]}`)
	patient.Extension = append(patient.Extension, fhir.NewExtension("b", new(fhir.NewEnum(r4.AdministrativeGenderFemale))))

	assert.Equal(t, r4.AdministrativeGenderMale, fhir.ExtensionValue[fhir.Enum[r4.AdministrativeGender]](patient, "a").Value())
	assert.Equal(t, "female", fhir.ExtensionValue[fhir.Code](patient, "b").Value())
}

func TestAccessorsSeeDataThatCameInTheWrongShape(t *testing.T) {
	bundle := read[r4b.Bundle](t, `{"link":{"relation":"next","url":["2"]}}`)
	assert.Equal(t, "2", bundle.LinkURL("next"))

	observation := read[r5.Observation](t, `{"code":{"coding":{"system":"s","code":"c"}},"subject":"Patient/7","encounter":{"reference":["Encounter/1"]}}`)
	assert.Equal(t, "c", observation.Code.CodeIn("s"))
	assert.True(t, observation.Code.HasCode("s", "c"))
	assert.Equal(t, "7", observation.Subject.Parts().ID)
	assert.Equal(t, "1", observation.Encounter.Parts().ID)
}

func TestResourcesYieldsEntriesFromTheFieldAndFromOverflow(t *testing.T) {
	bundle := read[r4.Bundle](t, `{"entry":{"resource":{"resourceType":"Patient"}}}`)
	bundle.Entry = append(bundle.Entry, r4.BundleEntry{Resource: &r4.Patient{}})
	assert.Len(t, slices.Collect(fhir.Resources[*r4.Patient](bundle)), 2)
}
