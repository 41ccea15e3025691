package deserialize_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func BenchmarkReadJSON(b *testing.B) {
	for _, archive := range []string{"bulk.zip", "bundles.zip", "r4-json.zip"} {
		b.Run(archive, func(b *testing.B) {
			files, d := documents(b, archive), inMode(modes.Default)
			b.SetBytes(totalSize(files))
			for b.Loop() {
				for _, file := range files {
					d.TryDeserialize(file.Data)
				}
			}
		})
	}
}

func BenchmarkWriteJSON(b *testing.B) {
	files := documents(b, "bulk.zip")
	var resources []fhir.Resource
	for _, file := range files {
		resource, err := inMode(modes.Default).Deserialize(file.Data)
		require.NoError(b, err)
		resources = append(resources, resource)
	}
	b.SetBytes(totalSize(files))
	for b.Loop() {
		for _, resource := range resources {
			if _, err := serialize.JSON(resource); err != nil {
				b.Fatal(err)
			}
		}
	}
}

func totalSize(files []fixture.File) (size int64) {
	for _, file := range files {
		size += int64(len(file.Data))
	}
	return size
}
