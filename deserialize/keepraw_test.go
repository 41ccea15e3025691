package deserialize_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func TestKeepRaw(t *testing.T) {
	const line = `{ "resourceType": "Patient" }`
	rawLines := func(options ...deserialize.Option) (raw []string) {
		for record, err := range deserialize.New(r4.Model, options...).NDJSON(t.Context(), strings.NewReader(line+"\r\n")) {
			require.NoError(t, err)
			raw = append(raw, string(record.Raw))
		}
		return raw
	}
	assert.Equal(t, []string{""}, rawLines())
	assert.Equal(t, []string{line}, rawLines(deserialize.KeepRaw()))
}
