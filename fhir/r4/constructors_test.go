package r4_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func TestConstructors(t *testing.T) {
	for _, tc := range []struct {
		value fhir.Datatype
		want  string
	}{
		{r4.NewCoding("urn:s", "c", "d"), `{"system":"urn:s","code":"c","display":"d"}`},
		{r4.NewCoding("", "c", ""), `{"code":"c"}`},
		{r4.NewCodeableConcept("urn:s", "c", "d"), `{"coding":[{"system":"urn:s","code":"c","display":"d"}]}`},
		{r4.NewIdentifier("urn:s", "7"), `{"system":"urn:s","value":"7"}`},
		{r4.NewReference("Patient/7"), `{"reference":"Patient/7"}`},
		{r4.NewHumanName("Okafor", "Ada", "", "Ngozi"), `{"family":"Okafor","given":["Ada","Ngozi"]}`},
		{r4.NewHumanName("", "Ada"), `{"given":["Ada"]}`},
		{r4.NewQuantity("4.20", "mg"), `{"value":4.20,"unit":"mg","system":"http://unitsofmeasure.org","code":"mg"}`},
		{r4.NewQuantity("3", ""), `{"value":3}`},
	} {
		got, err := serialize.JSON(tc.value)
		require.NoError(t, err)
		assert.Equal(t, tc.want, string(got))
	}
}
