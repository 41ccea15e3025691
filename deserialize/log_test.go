package deserialize_test

import (
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func TestResultsLogWithoutPatientData(t *testing.T) {
	patient := patientWith(`"id":"secret","gender":"secret"`)
	d := deserialize.New(r4.Model)
	_, err := d.DeserializeString(patient)
	values := []any{err, *failed(t, err)}
	for record, err := range d.NDJSON(t.Context(), strings.NewReader(patient)) {
		require.NoError(t, err)
		values = append(values, record, &record)
	}
	for entry, err := range d.StreamBundle(strings.NewReader(bundleOf(`{"resource":` + patient + `}`))).Entries(t.Context()) {
		require.NoError(t, err)
		values = append(values, entry, &entry)
	}
	require.Len(t, values, 6)

	var out strings.Builder
	for _, handler := range []slog.Handler{slog.NewTextHandler(&out, nil), slog.NewJSONHandler(&out, nil)} {
		for _, value := range values {
			out.Reset()
			slog.New(handler).Info("read", "result", value)
			assert.Contains(t, out.String(), "PVAL116")
			assert.NotContains(t, out.String(), "secret")
			assert.NotContains(t, out.String(), "Raw")
		}
	}
}

func TestListsOfResultsPrintWithoutPatientData(t *testing.T) {
	var records []deserialize.Record
	for record, err := range deserialize.New(r4.Model).NDJSON(t.Context(), strings.NewReader(patientWith(`"gender":"secret"`)+"\nsecret")) {
		require.NoError(t, err)
		records = append(records, record)
	}
	require.Len(t, records, 2)

	for _, value := range []any{records, records[0].Issues, struct{ Last deserialize.Record }{records[0]}} {
		var out strings.Builder
		slog.New(slog.NewTextHandler(&out, nil)).Info("read", "results", value)
		assert.Contains(t, out.String(), "PVAL116")
		assert.NotContains(t, out.String(), "secret")
		assert.NotContains(t, out.String(), "115 101 99", "the bytes of Raw")
	}
}
