package profile_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

// BenchmarkBulk compares validating a bulk export against US Core with reading it.
func BenchmarkBulk(b *testing.B) {
	lines, v, d := fixture.Lines(b, "bulk.zip"), withUSCore(b), deserialize.New(r4.Model)
	run := func(name string, each func(i int) error) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(bytes.Join(lines, nil))))
			b.ReportAllocs()
			for b.Loop() {
				for i := range lines {
					if err := each(i); err != nil {
						b.Fatal(err)
					}
				}
			}
			b.ReportMetric(float64(b.N*len(lines))/b.Elapsed().Seconds(), "resources/s")
		})
	}
	run("deserialize", func(i int) error {
		_, err := d.Deserialize(lines[i])
		return err
	})
	run("validate", func(i int) error {
		_, err := v.Validate(b.Context(), lines[i])
		return err
	})
	resources := make([]fhir.Resource, len(lines))
	for i, line := range lines {
		resources[i], _, _ = d.TryDeserialize(line)
	}
	run("validate-struct", func(i int) error {
		_, err := v.ValidateResource(b.Context(), resources[i])
		return err
	})
}

// BenchmarkLinkedBundle shows that time grows with the entries, not faster.
func BenchmarkLinkedBundle(b *testing.B) {
	v := newValidator(b)
	for _, entries := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(entries), func(b *testing.B) {
			data := linkedBundle(entries)
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				result, err := v.Validate(b.Context(), data)
				require.NoError(b, err)
				require.True(b, result.Valid())
			}
		})
	}
}

// BenchmarkFirstResult measures a new validator up to its first verdict.
func BenchmarkFirstResult(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		v, err := profile.New(r4.Model, r4core.Definitions)
		require.NoError(b, err)
		_, err = v.Validate(b.Context(), []byte(`{"resourceType":"Patient","gender":"male","name":[{"family":"Okafor"}]}`))
		require.NoError(b, err)
	}
}

// linkedBundle returns a collection of Patients, each of which refers to the next.
func linkedBundle(entries int) []byte {
	data := []byte(`{"resourceType":"Bundle","type":"collection","entry":[`)
	for i := range entries {
		data = fmt.Appendf(data, `{"fullUrl":"http://example.org/Patient/%d","resource":{"resourceType":"Patient","id":"%[1]d",`+
			`"link":[{"other":{"reference":"Patient/%d"},"type":"seealso"}]}},`, i, (i+1)%entries)
	}
	return append(data[:len(data)-1], "]}"...)
}
