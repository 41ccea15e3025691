package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func TestCreatePatient(t *testing.T) {
	const json, xml = "application/fhir+json", "application/fhir+xml"
	tests := []struct {
		name, mediaType, body string
		status                int
		want                  string
	}{
		{"JSON", json + "; charset=utf-8", `{"resourceType":"Patient","gender":"other"}`, 201, `"gender":"other"`},
		{"XML", xml, `<Patient xmlns="http://hl7.org/fhir"><gender value="other"/></Patient>`, 201, `<gender value="other"/>`},
		{"wrong code", json, `{"resourceType":"Patient","gender":"M"}`, 422, `"PVAL116"`},
		{"wrong code in XML", xml, `<Patient xmlns="http://hl7.org/fhir"><gender value="M"/></Patient>`, 422, `value="PVAL116"`},
		{"cut short", json, `{"resourceType":"Patient",`, 400, `"READ101"`},
		{"empty", json, ``, 400, `"READ104"`},
		{"another type", json, `{"resourceType":"Parameters"}`, 400, `"READ105"`},
		{"too large", json, strings.Repeat(" ", maxBody+1), 413, `"too-long"`},
		{"another media type", "text/csv", `a,b`, 415, `"not-supported"`},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			request := httptest.NewRequest(http.MethodPost, "/Patient", strings.NewReader(test.body))
			request.Header.Set("Content-Type", test.mediaType)
			request.Header.Set("Accept", test.mediaType)
			response := httptest.NewRecorder()
			routes().ServeHTTP(response, request)

			assert.Equal(t, test.status, response.Code)
			assert.Contains(t, response.Body.String(), test.want)
			resource, err := deserialize.New(r4.Model).DeserializeReader(response.Body)
			require.NoError(t, err)
			if test.status == http.StatusCreated {
				assert.Equal(t, "/Patient/"+resource.ResourceID(), response.Header().Get("Location"))
			} else {
				assert.IsType(t, &r4.OperationOutcome{}, resource)
			}
		})
	}
}
