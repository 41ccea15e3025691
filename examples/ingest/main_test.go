package main

import (
	"context"
	"log"
)

func Example() {
	if err := run(context.Background(), "../../testdata/export.ndjson"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Accepted:
	//      1 Observation
	//      2 Patient
	// Rejected 2, for:
	//      2 PVAL116 code is not in its value set
	//      1 PVAL124 invalid value
}
