package txclient_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"time"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/txclient"
)

func Example() {
	// This stands in for a terminology server, and knows no code.
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `{"resourceType":"Parameters","parameter":[{"name":"result","valueBoolean":false}]}`)
	}))

	client, err := txclient.New(server.URL,
		txclient.WithHTTPClient(server.Client()), txclient.Timeout(5*time.Second), txclient.CacheSize(10_000))
	if err != nil {
		log.Fatal(err)
	}
	v, err := profile.New(r4.Model, r4core.Definitions, profile.WithTerminology(client))
	if err != nil {
		log.Fatal(err)
	}
	result, err := v.Validate(context.Background(), []byte(`{
	  "resourceType": "Observation",
	  "status": "final",
	  "code": {"coding": [{"system": "http://loinc.org", "code": "banana"}]}
	}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("valid:", result.Valid())
	if stats := client.Stats(); stats.Failures > 0 {
		fmt.Println("some codes went unchecked:", stats.LastFailure)
	}
	server.Close()
	// Output: valid: false
}
