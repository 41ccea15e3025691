package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestValidateSamples(t *testing.T) {
	definition := sample("registered-patient.profile.json")
	for _, fhir := range []string{"r4", "r4b", "r5"} {
		got := call("validate", "--fhir", fhir, "--profile", definition, sample("patient.json"), sample("patient.xml"))
		assert.Equal(t, exitPassed, got.code, fhir)
		assert.Contains(t, got.stdout, "2 resources in 2 files: 2 passed, 0 failed\n", fhir)
	}
}

func TestValidateFlags(t *testing.T) {
	const url = "http://example.org/fhir/StructureDefinition/registered-patient"
	const unknown = `{"resourceType":"Patient","colour":"red"}`
	const noDate = `{"resourceType":"Patient","birthDate":"soon"}`
	definition := sample("registered-patient.profile.json")
	tests := []struct {
		input, flags string
		code         int
		want         string
	}{
		{clean, "", exitPassed, "warning CONSTRAINT_FAILED"},
		{clean, "--enforce dom-6", exitFailed, " [dom-6]\n"},
		{clean, "--enforce dom-6 --ignore dom-6", exitPassed, "1 passed"},
		{clean, "--ignore dom-6 --enforce dom-6", exitFailed, "1 failed"},
		{clean, "--profile " + definition, exitFailed, "error CARDINALITY_MIN Patient.identifier"},
		{clean, "--profile " + definition + " --ignore cardinality_min", exitPassed, "1 passed"},
		{clean, "--profile " + url + " --package " + definition, exitFailed, "CARDINALITY_MIN"},
		{clean, "--profile " + url, exitFailed, "PROFILE_UNKNOWN"},
		{clean, "--profile none.json", exitTrouble, "none.json"},
		{clean, "--package none.tgz", exitTrouble, "none.tgz"},
		{clean, "--ignore PVAL116", exitTrouble, "validate reports PVAL116 as BINDING_REQUIRED"},
		{clean, "--enforce pval105", exitTrouble, "validate reports PVAL105 as CARDINALITY_MIN"},
		{clean, "--ignore PVAL118", exitTrouble, "validate reports PVAL118 as dom-2"},
		{clean, "--ignore PVAL124", exitTrouble, "such as TYPE_INVALID_DATE"},
		{noDate, "--mode recoverable", exitFailed, "TYPE_INVALID_DATE"},
		{noDate, "--ignore TYPE_INVALID_DATE", exitPassed, "1 passed"},
		{clean, "--ignore nothing", exitTrouble, "such as BINDING_REQUIRED"},
		{unknown, "--ignore PVAL128", exitPassed, "1 passed"},
		{unknown, "", exitFailed, "PVAL128"},
		{unknown, "--mode backwards-compatible", exitPassed, "1 passed"},
		{cutShort, "--mode ostrich", exitFailed, "READ101"},
	}
	for _, test := range tests {
		got := pipe(test.input, strings.Fields("validate - "+test.flags)...)
		assert.Equal(t, test.code, got.code, test.flags)
		assert.Contains(t, got.stdout+got.stderr, test.want, test.flags)
	}
}

func TestValidateNDJSON(t *testing.T) {
	const unreachable = `{"resourceType":"Patient","contact":[{"gender":"other"}]}`
	got := pipe(lines(clean, "", unreachable, cleanXML, clean), "validate", "--ignore", "dom-6", "--output", "json", "-")
	require.Equal(t, []string{"-", "- CONSTRAINT_FAILED", "- READ101", "-"}, got.digest(t))
	issue := got.verdicts(t)[1].Issues[0]
	assert.Equal(t, []any{"pat-1", 3, 38}, []any{issue.Rule, issue.Line, issue.Column})
}
