package fhir_test

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
)

var secretIssue = fhir.Issue{
	Code: "PVAL124", Rule: "r", Severity: fhir.SeverityError, Type: "value", Path: "Patient.birthDate", Place: "p",
	Line: 1, Column: 2, Label: "l", Message: "m", Value: "SECRET",
}

func TestLogsHoldNoPatientData(t *testing.T) {
	issues := []fhir.Issue{secretIssue}
	difference := fhir.Difference{Path: secretIssue.Path, A: new(fhir.NewDate("SECRET"))}
	var out bytes.Buffer
	text, asJSON := slog.New(slog.NewTextHandler(&out, nil)), slog.New(slog.NewJSONHandler(&out, nil))
	assertSafe := func(logger *slog.Logger, x any) {
		out.Reset()
		logger.Info("refused", "x", x)
		assert.Contains(t, out.String(), "Patient.birthDate", "%T", x)
		assert.NotContains(t, out.String(), "SECRET", "%T", x)
	}

	for _, x := range []any{secretIssue, &secretIssue, fhir.Issues(issues), struct{ fhir.Issue }{secretIssue}, difference} {
		assertSafe(text, x)
		assertSafe(asJSON, x)
	}
	for _, x := range []any{issues, &issues, []*fhir.Issue{&secretIssue}, struct{ Issues []fhir.Issue }{issues}} {
		assertSafe(text, x)
	}
	assert.Equal(t, "SECRET", issues[0].Value)
}

func TestAnIssueLogsAsItsJSONFormWithoutValue(t *testing.T) {
	var out bytes.Buffer
	slog.New(slog.NewJSONHandler(&out, nil)).Info("refused", "issue", secretIssue)
	var record struct{ Issue fhir.Issue }
	require.NoError(t, json.Unmarshal(out.Bytes(), &record))

	want := secretIssue
	want.Value = ""
	assert.Equal(t, want, record.Issue)
}
