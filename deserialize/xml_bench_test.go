package deserialize_test

import (
	"bytes"
	"encoding/xml"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// BenchmarkReadXML sets the whole validating read beside a loop over the standard
// library's tokens that builds nothing.
func BenchmarkReadXML(b *testing.B) {
	files, _ := xmlExamples(b)
	b.Run("fhirkeep", func(b *testing.B) {
		d := inMode(modes.Default)
		b.SetBytes(totalSize(files))
		for b.Loop() {
			for _, file := range files {
				d.TryDeserialize(file.Data)
			}
		}
	})
	b.Run("encoding-xml-tokens", func(b *testing.B) {
		b.SetBytes(totalSize(files))
		for b.Loop() {
			for _, file := range files {
				var err error
				for d := xml.NewDecoder(bytes.NewReader(file.Data)); err == nil; {
					_, err = d.Token()
				}
				require.ErrorIs(b, err, io.EOF)
			}
		}
	})
}

func BenchmarkWriteXML(b *testing.B) {
	files, _ := xmlExamples(b)
	var resources []fhir.Resource
	var size int
	for _, file := range files {
		resource, err := inMode(modes.Recoverable).Deserialize(file.Data)
		require.NoError(b, err)
		resources, size = append(resources, resource), size+len(asXML(b, resource))
	}
	b.SetBytes(int64(size))
	for b.Loop() {
		for _, resource := range resources {
			if _, err := serialize.XML(resource); err != nil {
				b.Fatal(err)
			}
		}
	}
}
