package main

import (
	"context"
	"log"
)

func Example() {
	const dir = "../../testdata/"
	err := run(context.Background(), dir+"registered-patient.profile.json", dir+"patient.json", dir+"imperfect-patient.json")
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// patient.json: valid: true
	// imperfect-patient.json: valid: false
	//   line 8: error PVAL128 Patient.nickname (structural)
	//   line 1: error CARDINALITY_MIN Patient.identifier (cardinality)
	//   line 4: error TYPE_INVALID_BOOLEAN Patient.active (primitive)
	//   line 7: error TYPE_INVALID_DATE Patient.birthDate (primitive)
	//   line 6: error BINDING_REQUIRED Patient.gender (binding)
}
