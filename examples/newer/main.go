// Newer reads R5 data with the R4 model. What both releases have is in the typed
// fields, what R5 added is kept, and all of it is written back.
//
//	go run ./examples/newer
package main

import (
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// In R5 an Observation has triggeredBy, and there is a resource named Transport.
const fromR5 = `{"resourceType":"Bundle","type":"collection","entry":[` +
	`{"resource":{"resourceType":"Observation","status":"final","code":{"text":"Magnesium"},` +
	`"triggeredBy":[{"observation":{"reference":"Observation/potassium"},"type":"reflex"}]}},` +
	`{"resource":{"resourceType":"Transport","intent":"order",` +
	`"requestedLocation":{"display":"Laboratory"},"currentLocation":{"display":"Ward 4B"}}}]}`

func main() {
	// This mode tolerates only what another release may bring. Where an element
	// changed its type or its cardinality, it takes modes.Recoverable.
	bundle, err := deserialize.DeserializeString[r4.Bundle](fromR5,
		deserialize.UsingMode(modes.BackwardsCompatible),
		deserialize.OnIgnored(func(issue fhir.Issue) { fmt.Println("tolerated:", issue.Code, issue.Path) }))
	if err != nil {
		log.Fatal(err)
	}

	for _, entry := range bundle.Entry {
		switch resource := entry.Resource.(type) {
		case *r4.Observation:
			trigger := fhir.Get(resource, "triggeredBy")[0]
			fmt.Println(resource.Code.Text, "was triggered as a", fhir.Get(trigger, "type")[0])
		case *r4.DynamicResource:
			fmt.Println(resource.Type, "has the intent", fhir.Get(resource, "intent")[0])
		}
	}

	out, err := serialize.JSON(bundle)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("written back unchanged:", string(out) == fromR5)
}
