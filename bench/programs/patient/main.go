// Command patient is the smallest program that reads a Patient.
package main

import (
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func main() {
	patient, err := deserialize.DeserializeString[r4.Patient](
		`{"resourceType":"Patient","name":[{"family":"Example"}],"gender":"unknown","deceasedBoolean":false}`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(patient.Name[0].Family)
}
