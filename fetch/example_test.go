package fetch_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/fetch"
)

// This example needs the network, so the tests compile it but do not run it.
func Example() {
	fetcher, err := fetch.New()
	if err != nil {
		log.Fatal(err)
	}
	for p, err := range fetcher.Fetch(context.Background(), "hl7.fhir.us.core#6.1.0") {
		if err != nil {
			fmt.Println("not fetched:", err) // The other packages still come.
			continue
		}
		fmt.Println("in the cache:", p.ID)
	}
}
