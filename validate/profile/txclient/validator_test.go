package txclient_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/txclient"
)

const (
	findings = `{"resourceType":"ValueSet","url":"urn:findings","status":"active",
		"compose":{"include":[{"system":"http://snomed.info/sct","filter":[{"property":"concept","op":"is-a","value":"1"}]}]}}`
	boundProfile = `{"resourceType":"StructureDefinition","url":"urn:p","type":"Basic","kind":"resource","derivation":"constraint",
		"baseDefinition":"http://hl7.org/fhir/StructureDefinition/Basic",
		"differential":{"element":[{"path":"Basic.code","binding":{"strength":"required","valueSet":"urn:findings"}}]}}`
	record = `{"resourceType":"Basic","code":{"text":"private","coding":[{"system":"http://snomed.info/sct","code":"2","display":"private"}]}}`
)

// validateWith validates the record twice with a server that always gives one response.
func validateWith(t *testing.T, status int, parameters string) (codes []fhir.IssueCode, requests []string) {
	t.Helper()
	bodies := make(chan string, 16)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		bodies <- string(body)
		w.WriteHeader(status)
		_, _ = io.WriteString(w, `{"resourceType":"Parameters","parameter":[`+parameters+`]}`)
	}))
	defer server.Close()
	client, err := txclient.New(server.URL, txclient.WithHTTPClient(server.Client()))
	require.NoError(t, err)
	v, err := profile.New(r4.Model, r4core.Definitions, profile.WithCache(""), profile.WithTerminology(client), profile.Ignoring("dom-6"),
		profile.WithReader(strings.NewReader(findings)), profile.WithReader(strings.NewReader(boundProfile)))
	require.NoError(t, err)

	var result *profile.Result
	for range 2 {
		result, err = v.Validate(t.Context(), []byte(record), "urn:p")
		require.NoError(t, err)
	}
	for _, issue := range result.Issues {
		codes = append(codes, issue.Code)
	}
	for len(bodies) > 0 {
		requests = append(requests, <-bodies)
	}
	return codes, requests
}

func TestValidatorSendsCodesAndValueSetsOnly(t *testing.T) {
	codes, requests := validateWith(t, http.StatusOK, `{"name":"result","valueBoolean":true}`)
	assert.Empty(t, codes)
	require.Len(t, requests, 2)
	assert.JSONEq(t, `{"resourceType":"Parameters","parameter":[{"name":"valueSet","resource":`+findings+`},
		{"name":"system","valueUri":"http://snomed.info/sct"},{"name":"code","valueCode":"2"}]}`, requests[0])
	assert.NotContains(t, requests[1], "private")
}

func TestValidatorReportsWhatTheServerSays(t *testing.T) {
	const refusal = `{"name":"result","valueBoolean":false}`
	codes, _ := validateWith(t, http.StatusOK, refusal)
	assert.Equal(t, []fhir.IssueCode{profile.BindingRequired, profile.CodeUnknown}, codes)
	codes, _ = validateWith(t, http.StatusOK, `{"name":"result","valueBoolean":true},{"name":"inactive","valueBoolean":true}`)
	assert.Equal(t, []fhir.IssueCode{profile.CodeInactive}, codes)
	codes, _ = validateWith(t, http.StatusBadGateway, refusal)
	assert.Equal(t, []fhir.IssueCode{profile.BindingNotChecked}, codes)
}
