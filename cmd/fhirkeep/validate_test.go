package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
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
		{clean, "", exitPassed, "--verbose: 1 remark or best-practice warning.\n"},
		{clean, "--verbose", exitPassed, "warning CONSTRAINT_FAILED"},
		{clean, "--fail-on warning", exitFailed, "warning CONSTRAINT_FAILED"},
		{clean, "--fail-on warning --ignore dom-6", exitPassed, "1 passed"},
		{clean, "--fail-on warning --output json", exitFailed, `"type":"invariant","phase":"constraint"}`},
		{clean, "--profile RegisteredPatient --package " + definition, exitFailed, "CARDINALITY_MIN"},
		{clean, "--tx localhost", exitTrouble, "--tx: "},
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

// observation returns an Observation with one code of a system.
func observation(system string) string {
	return `{"resourceType":"Observation","status":"final","code":{"coding":[{"system":"` + system + `","code":"1"}]}}`
}

func TestValidateSaysWhatWasNotChecked(t *testing.T) {
	input := lines(observation("http://loinc.org"), observation("http://loinc.org"), `{"resourceType":"Patient","meta":{"profile":["urn:p"]}}`)
	for i := range uncheckedShown + 1 {
		input += lines(observation(fmt.Sprint("urn:s", i)))
	}
	got := pipe(input, "validate", "-")
	assert.Equal(t, exitPassed, got.code)
	assert.Regexp(t, `
Not checked:
  2 codes of http://loinc.org
(  1 code of urn:s\d
){4}  2 codes of other systems
  1 use of the profile urn:p
$`, got.stdout)
	assert.Contains(t, pipe(input, "validate", "--verbose", "-").stdout, "1 code of urn:s5\n")
	assert.Contains(t, pipe(input, "validate", "--output", "json", "-").stdout, `"unchecked":[{"kind":"codes","name":"http://loinc.org","count":1}]`)
	assert.Contains(t, pipe(clean, "validate", "--package", sample("registered-patient.profile.json"), "-").stdout,
		"1 resource of type Patient, to which no loaded guide applied\n")
}

func TestValidateListsTheCauseFirst(t *testing.T) {
	const profile = `{"resource":{"resourceType":"StructureDefinition","url":"urn:%[1]s","name":"P","status":"draft","kind":"resource","abstract":false,` +
		`"type":"%[1]s","baseDefinition":"http://hl7.org/fhir/StructureDefinition/%[1]s","derivation":"constraint","differential":{"element":[%[2]s]}}}`
	files{"p.json": `{"resourceType":"Bundle","type":"collection","entry":[` +
		fmt.Sprintf(profile, "Device", `{"id":"Device.lotNumber","path":"Device.lotNumber","min":1}`) + "," +
		fmt.Sprintf(profile, "Bundle", `{"id":"Bundle.entry","path":"Bundle.entry","slicing":{"discriminator":[{"type":"profile","path":"resource"}],"rules":"closed"}},`+
			`{"id":"Bundle.entry:d","path":"Bundle.entry","sliceName":"d","min":1},`+
			`{"id":"Bundle.entry:d.resource","path":"Bundle.entry.resource","type":[{"code":"Device","profile":["urn:Device"]}]}`) + `]}`,
	}.enter(t)
	const input = `{"resourceType":"Bundle","meta":{"profile":["urn:Bundle"]},"type":"collection",` +
		`"entry":[{"fullUrl":"urn:a","resource":{"resourceType":"Device","meta":{"profile":["urn:Device"]}}}]}`

	got := pipe(input, "validate", "--package", "p.json", "-")
	assert.Regexp(t, `^-:1:\d+: error CARDINALITY_MIN Bundle.entry\[0\].resource.lotNumber: .*\n\n`, got.stdout)
	assert.Contains(t, got.stdout, "2 consequences of other errors.\n")
	assert.Regexp(t, `^.* error CARDINALITY_MIN .*\n(.* error SLICE_.*\n){2}.* warning `, pipe(input, "validate", "--package", "p.json", "--verbose", "-").stdout)
}

func TestValidateWithATerminologyServer(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, "/broken") {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		_, _ = io.WriteString(w, `{"resourceType":"Parameters","parameter":[{"name":"result","valueBoolean":false}]}`)
	}))
	defer server.Close()
	input := observation("http://loinc.org")

	got := pipe(input, "validate", "--tx", server.URL, "-")
	assert.Equal(t, exitFailed, got.code)
	assert.Contains(t, got.stdout, "error CODE_UNKNOWN")
	assert.NotContains(t, got.stdout, "could not check")

	got = pipe(input, "validate", "--tx", server.URL+"/broken", "-")
	assert.Equal(t, exitPassed, got.code)
	assert.Regexp(t, "1 code of http://loinc.org\nThe terminology server could not check .*403", got.stdout)
}

func TestValidatePrintsNotesOnDefinitions(t *testing.T) {
	files{"a.json": `{"resourceType":"NamingSystem","name":"A"}`}.enter(t)
	got := pipe(clean, "validate", "--package", "a.json", "-")
	assert.Equal(t, exitPassed, got.code)
	assert.Regexp(t, "^fhirkeep: note: .*a.json", got.stderr)
}
