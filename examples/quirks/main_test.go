package main

import (
	"context"
	"log"
)

func Example() {
	if err := run(context.Background(), "../../testdata/sender.tolerances", "../../testdata/export.ndjson"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// line 1: accepted, Patient
	// line 2: accepted, Observation
	// line 3: accepted, Patient
	// line 4: set aside, 185 bytes
	// line 5: accepted, Patient
	// matched nothing: TYPE_INVALID_ID *.id
	// PVAL116                Observation.status     # 1 time: code is not in its value set
	// TYPE_INVALID_DATETIME  Observation.effective  # 1 time: invalid value
}
