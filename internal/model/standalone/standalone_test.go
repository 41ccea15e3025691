package standalone_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate"
)

// This test links R5 alone, and those of the other packages link R4 as well.
func TestVerdictsDoNotDependOnWhatIsLinked(t *testing.T) {
	const onlyInR4 = "10:00:00.1234567890" // R5 allows nine digits
	assert.Empty(t, validate.Struct(new(fhir.NewTime(onlyInR4))))
	_, err := deserialize.DeserializeString[fhir.Time](`"` + onlyInR4 + `"`)
	require.NoError(t, err)

	_, err = deserialize.DeserializeString[fhir.Time](`"`+onlyInR4+`"`, deserialize.UsingModel(r5.Model))
	require.Error(t, err)
	require.Error(t, fhir.Set(new(fhir.Extension), "valueContributor", new(fhir.NewString("only R4 has the type"))))
}

func TestAComplexValueGetsTheStructOfALinkedRelease(t *testing.T) {
	extension, err := deserialize.DeserializeString[fhir.Extension](`{"url":"u","valueCoding":{"code":"c"}}`)
	require.NoError(t, err)
	assert.Equal(t, r5.NewCoding("", "c", ""), extension.Value)
}
