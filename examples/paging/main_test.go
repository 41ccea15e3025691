package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/fhir"
)

func Example() {
	main()
	// Output:
	// Observation/k: patient "ada", code "2823-3", tube "serum", value "4.20"
	//   potassium; notify https://ward.example/fhir/Patient/ada
	// Observation/room: patient "", code "", tube "", value ""
}

func TestABadPageIsAnError(t *testing.T) {
	for page, want := range map[string]string{
		`{"error":"rate limited"}`: "JSON103",
		`{"resourceType":"Bundle","type":"searchset","link":[{"relation":"next","url":"http://%s/Flag"}]}`: "has been read",
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			fmt.Fprint(w, strings.ReplaceAll(page, "%s", r.Host))
		}))
		var last error
		for _, err := range search[fhir.Resource](t.Context(), server.URL, "Flag") {
			last = err
		}
		server.Close()
		assert.ErrorContains(t, last, want)
	}
}
