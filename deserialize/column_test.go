package deserialize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/modes"
)

func TestColumnKeepsImperfectData(t *testing.T) {
	stored := patientWith(`"gender":"F","ward":"7b"`)
	var column deserialize.Column[*r4.Patient]
	for _, src := range []any{stored, []byte(stored)} {
		require.NoError(t, column.Scan(src))
		value, err := column.Value()
		require.NoError(t, err)
		assert.Equal(t, stored, value)
	}

	require.NoError(t, column.Scan(nil))
	assert.Nil(t, column.V)
	value, err := column.Value()
	require.NoError(t, err)
	assert.Nil(t, value)
}

func TestColumnOfAnyResource(t *testing.T) {
	var column deserialize.Column[fhir.Resource]
	require.ErrorContains(t, column.Scan(smallPatient), "UsingModel")
	column.Options = []deserialize.Option{deserialize.UsingModel(r5.Model)}
	require.NoError(t, column.Scan(smallPatient))
	assert.IsType(t, &r5.Patient{}, column.V)
}

func TestColumnRefuses(t *testing.T) {
	var column deserialize.Column[*r4.Patient]
	require.ErrorContains(t, column.Scan(int64(7)), "int64")
	assert.True(t, failed(t, column.Scan(`{"resourceType":"Device"}`)).Has(deserialize.UnexpectedResourceType))
	assert.True(t, failed(t, column.Scan(patientWith(`"id":"a","id":"b"`))).Has("JSON129"))

	column.Options = []deserialize.Option{deserialize.UsingMode(modes.Default)}
	assert.True(t, failed(t, column.Scan(patientWith(`"gender":"F"`))).Has("PVAL116"))

	require.ErrorContains(t, new(deserialize.Column[fhir.Datatype]).Scan(`{"text":"a"}`), "must be a pointer")
}
