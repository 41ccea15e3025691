package fhir_test

import (
	"encoding/xml"
	"path"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
)

func TestPublicExamplesSurviveCloningAndEncodingXML(t *testing.T) {
	const maxSize = 16 << 10 // the larger files would take most of the time
	d, checked := deserialize.New(r4.Model), 0
	for _, file := range fixture.Archive(t, "r4-xml.zip") {
		if len(file.Data) > maxSize || path.Ext(file.Name) != ".xml" {
			continue
		}
		want, _, valid := d.TryDeserialize(file.Data)
		if !valid {
			continue
		}
		require.Empty(t, fhir.Diff(want, fhir.Clone(want)), file.Name)

		// First from the file, then from what encoding/xml has written.
		text := file.Data
		for range 2 {
			got := reflect.New(reflect.TypeOf(want).Elem()).Interface().(fhir.Resource)
			require.NoError(t, xml.Unmarshal(text, got), file.Name)
			require.Empty(t, fhir.Diff(want, got), file.Name)
			var err error
			text, err = xml.Marshal(got)
			require.NoError(t, err, file.Name)
		}
		checked++
	}
	require.Greater(t, checked, 400)
}
