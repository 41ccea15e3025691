// Command consumer stands for a user's program in test-install.sh. It uses the
// embedded definitions, which a module zip must carry.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

func main() {
	data := []byte(`{"resourceType":"Patient","name":[{"family":"Example"}],"gender":"female"}`)
	patient, err := deserialize.Deserialize[r4.Patient](data)
	if err != nil {
		log.Fatal(err)
	}
	validator, err := profile.New(r4.Model, r4core.Definitions)
	if err != nil {
		log.Fatal(err)
	}
	if result, err := validator.Validate(context.Background(), data); err != nil || !result.Valid() {
		log.Fatal(result, err)
	}
	_, issues, _ := deserialize.TryDeserialize[r4.Observation]([]byte(`{"resourceType":"Observation"}`))
	fmt.Println(patient.Name[0].Family, patient.Gender, issues[0].Code)
}
