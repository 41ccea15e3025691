package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/goccy/go-json"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
)

const (
	clean     = `{"resourceType":"Patient","id":"a"}`
	last      = `{"resourceType":"Patient","id":"z"}`
	wrongCode = `{"resourceType":"Patient","gender":"M"}`
	cutShort  = `{"resourceType":"Pat`
	notUTF8   = "{\"resourceType\":\"Patient\",\"id\":\"\xE9\"}"
)

func TestMain(m *testing.M) {
	beam.Init()
	m.Run()
}

func TestPipeline(t *testing.T) {
	export := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(export, "a.ndjson"), []byte("\uFEFF"+clean+"\r\n\r\n"+wrongCode+"\r\n"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(export, "b.ndjson"), []byte(cutShort+"\n"+notUTF8+"\n"+last), 0o600))

	tests := []struct {
		mode               modes.Mode
		accepted, rejected []string
	}{
		{modes.Default, []string{clean, last}, []string{"a.ndjson PVAL116", "b.ndjson READ101", "b.ndjson READ103"}},
		{modes.Recoverable, []string{clean, wrongCode, last}, []string{"b.ndjson READ101", "b.ndjson READ103"}},
	}
	for _, test := range tests {
		t.Run(test.mode.String(), func(t *testing.T) {
			out := t.TempDir()
			accepted, rejected, err := run(t.Context(), "direct", filepath.Join(export, "*.ndjson"), out, test.mode)
			require.NoError(t, err)
			assert.EqualValues(t, len(test.accepted), accepted)
			assert.EqualValues(t, len(test.rejected), rejected)
			assert.ElementsMatch(t, test.accepted, linesOf(t, out, "accepted.ndjson"))

			var reasons []string
			for _, line := range linesOf(t, out, "rejected.ndjson") {
				var r rejection
				require.NoError(t, json.Unmarshal([]byte(line), &r))
				assert.Contains(t, r.Text, `{"resourceType":"Pat`)
				outcome, err := deserialize.Deserialize[r4.OperationOutcome](r.Outcome)
				require.NoError(t, err)
				reasons = append(reasons, filepath.Base(r.File)+" "+outcome.Issue[0].Details.Coding[0].Code.Value())
			}
			assert.ElementsMatch(t, test.rejected, reasons)
		})
	}
}

func linesOf(t *testing.T, dir, name string) []string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	require.NoError(t, err)
	return strings.Split(strings.TrimSuffix(string(data), "\n"), "\n")
}
