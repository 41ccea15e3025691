package serialize_test

import (
	"bytes"
	"encoding/json"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A format has the functions that write JSON, or those that write XML.
type format struct {
	write           func(fhir.Base, ...serialize.Option) ([]byte, error)
	newBundleWriter func(io.Writer, fhir.Resource, ...serialize.Option) *serialize.BundleWriter
}

var formats = map[string]format{
	"JSON": {serialize.JSON, serialize.NewJSONBundleWriter},
	"XML":  {serialize.XML, serialize.NewXMLBundleWriter},
}

func TestAppendJSON(t *testing.T) {
	patient := &r4.Patient{Name: []r4.HumanName{*r4.NewHumanName("a", "b")}}
	for _, options := range [][]serialize.Option{nil, {serialize.Indented()}} {
		want, err := serialize.JSON(patient, options...)
		require.NoError(t, err)
		got, err := serialize.AppendJSON([]byte("before"), patient, options...)
		require.NoError(t, err)
		assert.Equal(t, "before"+string(want), string(got))

		got, err = serialize.AppendJSON([]byte("before"), r4.NewHumanName("\xFF"), options...)
		require.Error(t, err)
		assert.Equal(t, "before", string(got))
	}
}

// Text is copied in a different way for each range of lengths.
func TestJSONEscapesAtEveryPlaceOfEveryLength(t *testing.T) {
	for size := 1; size <= 70; size++ {
		for place := range size {
			for _, odd := range []string{"x", `"`, `\`, "\n", "é"} {
				text := strings.Repeat("a", place) + odd + strings.Repeat("b", size-place-1)
				quoted, err := json.Marshal(text)
				require.NoError(t, err)
				got, err := serialize.JSON(&r4.HumanName{Family: fhir.NewString(text)})
				require.NoError(t, err)
				require.Equal(t, `{"family":`+string(quoted)+`}`, string(got))
			}
		}
	}
}

func TestIndentedJSONIsAsEncodingJSONWritesIt(t *testing.T) {
	resource := read(t, `{"resourceType":{"a":[],"b":{}},"c":["\\","\"{[,:]}","\\\"",{"d":null,"e":[1,null]}]}`)
	compact, err := serialize.JSON(resource)
	require.NoError(t, err)
	var want bytes.Buffer
	require.NoError(t, json.Indent(&want, compact, "", "  "))
	got, err := serialize.JSON(resource, serialize.Indented())
	require.NoError(t, err)
	assert.Equal(t, want.String(), string(got))
}

func TestNestedElementInChoice(t *testing.T) {
	for _, f := range formats {
		_, err := f.write(&r4.Patient{Deceased: &r4.PatientContact{Name: r4.NewHumanName("a")}})
		require.ErrorContains(t, err, "Patient.deceased: a choice cannot hold a nested element")
	}
}

// allocated returns the number of bytes that f allocates.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestElementThatContainsItself(t *testing.T) {
	const size = 100_000
	large := fhir.NewString(strings.Repeat("a", size))

	twice := &r4.Patient{}
	twice.Meta, twice.Contained = &r4.Meta{Element: fhir.Element{ID: large}}, []fhir.Resource{twice, twice}
	reference := &r4.Reference{}
	reference.Identifier = &r4.Identifier{Value: large, Assigner: reference}
	bundle := &r4.Bundle{}
	bundle.Entry = []r4.BundleEntry{{Resource: bundle}, {Resource: bundle}}
	throughCompanion := &r4.HumanName{Given: make([]fhir.String, 1)}
	throughCompanion.Given[0].SetExtensions(fhir.Extension{Value: throughCompanion})

	for _, x := range []fhir.Resource{twice, bundle, &r4.Observation{Subject: reference}, &r4.Patient{Name: []r4.HumanName{*throughCompanion}}} {
		for _, f := range formats {
			for _, form := range []serialize.SummaryForm{serialize.SummaryFalse, serialize.SummaryData, serialize.SummaryTrue} {
				if x == twice && form == serialize.SummaryTrue {
					continue // it leaves the cycle out
				}
				var err error
				assert.Less(t, allocated(func() { _, err = f.write(x, serialize.Summary(form)) }), uint64(100*size))
				require.ErrorContains(t, err, "the element contains itself")
				assert.Less(t, len(err.Error()), 1000)
			}
		}
	}
}

func TestElementsNestedTooDeeply(t *testing.T) {
	reference := &r4.Reference{Display: fhir.NewString("a")}
	for range 10_000 {
		reference = &r4.Reference{Identifier: &r4.Identifier{Assigner: reference}}
	}
	for _, f := range formats {
		_, err := f.write(reference)
		require.ErrorContains(t, err, "elements are nested over 20000 deep")
		assert.Less(t, len(err.Error()), 1000)
	}
}

func TestOutputStaysInProportion(t *testing.T) {
	const items = 2000
	list := "[" + strings.Repeat(`"item",`, items) + `"item"]`
	deep := read(t, patientJSON(strings.Repeat(`"a":{`, 500)+`"b":`+list+strings.Repeat("}", 500)))
	for name, f := range formats {
		out, err := f.write(deep, serialize.Indented())
		require.NoError(t, err)
		assert.Less(t, len(out), 100*(items+1000), name)
		assert.True(t, fhir.Equal(deep, read(t, string(out))), name)
	}

	_, err := serialize.XML(read(t, patientJSON(`"`+strings.Repeat("a", 1000)+`":`+list)))
	require.NoError(t, err)
	_, err = serialize.XML(read(t, patientJSON(`"`+strings.Repeat("a", 10_000)+`":`+list)))
	require.ErrorContains(t, err, "XML would repeat names")
}
