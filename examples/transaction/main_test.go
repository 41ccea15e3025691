package main

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func Example() {
	main()
	// Output:
	// {"resourceType":"Flag","id":"1","meta":{"versionId":"1","lastUpdated":"2025-03-01T09:30:00Z"},"status":"active","code":{"text":"Fall risk"},"subject":{"reference":"Patient/2"}}
	// {"resourceType":"Patient","id":"2","meta":{"versionId":"1","lastUpdated":"2025-03-01T09:30:00Z","source":"urn:ward:4b"}}
	// {"resourceType":"Bundle","type":"transaction-response","entry":[{"response":{"status":"201 Created","location":"Flag/1/_history/1"}},{"response":{"status":"201 Created","location":"Patient/2/_history/1"}}]}
}

func TestARefusedTransactionStoresNothing(t *testing.T) {
	const fullURL = `"fullUrl":"urn:uuid:0c3151bd-1cbf-4d64-b04d-cd9187a4c6e0",`
	for _, c := range []struct{ old, replacement, want string }{
		{`"transaction"`, `"batch"`, "expected a transaction"},
		{`"POST"`, `"DELETE"`, "expected a POST with a resource"},
		{fullURL, ``, "a reference names no entry"},
		{`"resource":`, fullURL + `"resource":`, "an earlier entry has the same fullUrl"},
	} {
		transaction, err := deserialize.DeserializeString[r4.Bundle](strings.Replace(received, c.old, c.replacement, 1))
		require.NoError(t, err)
		var s store
		outcome, refused := s.transact(transaction, time.Now()).(*r4.OperationOutcome)
		require.True(t, refused, c.want)
		assert.Equal(t, c.want, outcome.Issue[0].Details.Text.Value())
		assert.Empty(t, s.resources)
	}
}
