package serialize_test

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/jsonparse"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/serialize/internal/jsonwrite"
	"github.com/fhirkeep/fhirkeep/serialize/internal/xmlwrite"
)

// FuzzWriters writes whatever can be read. It holds the writers' programs to the
// plain way, and checks that reading the JSON back loses nothing.
func FuzzWriters(f *testing.F) {
	for _, members := range []string{
		`"id":"a\"b","active":true,"name":[{"id":"n","given":["a","longer than a word","é"]},{"period":{}}],"multipleBirthInteger":2`,
		`"name":[{"given":["a",null],"_given":[null,{"id":"i"}],"_id":{"id":"j"}}],"_deceasedBoolean":{"id":"k"}`,
		`"extension":[{"url":"u","valueQuantity":{"value":1.0}},{"url":"v","valueCoding":"a"},{"valueOn":1}],"maritalStatus":"M"`,
		`"text":{"div":"<div xmlns=\"http://www.w3.org/1999/xhtml\">a</div>"},"contained":[{"resourceType":"Device","x":[1,{"y":2}]}]`,
	} {
		f.Add([]byte(patientJSON(members)))
	}
	f.Add([]byte(patientXML(`<name><given/><given value="&lt;"/></name><deceasedBoolean/><extension url="u"><valuePeriod/></extension>`)))
	f.Fuzz(checkWriters)
}

func TestWritersOnTheBulkExport(t *testing.T) {
	for _, file := range fixture.Archive(t, "bulk.zip") {
		for line := range bytes.Lines(file.Data) {
			checkWriters(t, line)
		}
	}
}

func checkWriters(t *testing.T, data []byte) { //nolint:thelper // it is the body of a test
	d := deserialize.New(r4.Model)
	resource, _, _ := d.TryDeserialize(data)
	if resource == nil {
		return
	}
	v := schema.ValueOf(resource)

	got, err := xmlwrite.Append(nil, v, true)
	want, wantErr := xmlwrite.AppendPlainly(nil, v, true)
	require.Equal(t, wantErr, err)
	require.Equal(t, want, got)

	got, err = jsonwrite.Append(nil, v)
	want, wantErr = jsonwrite.AppendPlainly(nil, v)
	require.Equal(t, wantErr, err)
	require.Equal(t, want, got)
	if err != nil {
		return
	}

	indented, err := serialize.JSON(resource, serialize.Indented())
	require.NoError(t, err)
	var compact bytes.Buffer
	require.NoError(t, json.Compact(&compact, indented))
	require.Equal(t, got, compact.Bytes())

	_, issues, _ := d.TryDeserialize(got)
	require.NotContains(t, fixture.Codes(issues), jsonparse.DuplicateProperty, "%s", got)
	require.NotContains(t, fixture.Codes(issues), jsonparse.PrimitiveValueSuppliedTwice, "%s", got)
}
