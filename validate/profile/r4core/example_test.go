package r4core_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

func Example() {
	validator, err := profile.New(r4.Model, r4core.Definitions)
	if err != nil {
		log.Fatal(err)
	}
	for _, gender := range []string{"female", "F"} {
		result, err := validator.Validate(context.Background(), fmt.Appendf(nil, `{"resourceType":"Patient","gender":%q}`, gender))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(gender, result.Valid())
	}
	// Output:
	// female true
	// F false
}
