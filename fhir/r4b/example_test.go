package r4b_test

import (
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
)

// SubscriptionStatus is one of the resources that R4B adds.
func Example() {
	status, err := deserialize.Deserialize[r4b.SubscriptionStatus]([]byte(`{
		"resourceType": "SubscriptionStatus",
		"status": "active",
		"type": "heartbeat",
		"subscription": {"reference": "Subscription/admissions"}
	}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(status.Model().Name(), status.Subscription.Reference)
	fmt.Println(status.Status.Value() == r4b.SubscriptionStatusCodeActive)
	// Output:
	// R4B Subscription/admissions
	// true
}
