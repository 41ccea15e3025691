package locate_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/locate"
)

func TestTheScanAgreesWithTheParser(t *testing.T) {
	d, compared := deserialize.New(r4.Model, deserialize.AnnotateLineInfo()), 0
	for i, file := range fixture.Archive(t, "r4-json.zip") {
		if i%10 != 0 || len(file.Data) > 1<<16 {
			continue
		}
		resource, err := d.Deserialize(file.Data)
		if err != nil {
			continue
		}
		root := schema.ValueOf(resource)
		var paths []schema.Path
		schema.Walk(root, func(path schema.Path, v schema.Value) bool {
			if !v.HasValue() || !v.HasChildren() { // such a primitive stands in two places
				paths = append(paths, slices.Clone(path[1:]), slices.Concat(path[1:], schema.Path{{Name: "absent", Index: schema.NoIndex}}))
			}
			return true
		})
		for i, got := range locate.InJSON(nil, file.Data, root, paths) {
			if want := locate.InAnnotated(root, paths[i]); want != got {
				require.Equal(t, want, got, "%s: %s", file.Name, paths[i])
			}
			compared++
		}
	}
	require.Greater(t, compared, 10_000)
}
