// Compare maps a row of an older system to a Patient, and shows how that differs
// from what was expected. Its test makes the same comparison in the ways that a
// test would.
//
//	go run ./examples/compare
package main

import (
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

const expected = `{"resourceType":"Patient","name":[{"family":"Okafor","given":["Ada"]}],"birthDate":"1970-03-04"}`

// A row is a patient in the older system.
type row struct {
	family, born string
	given        []string
}

func (r row) patient() *r4.Patient {
	return &r4.Patient{Name: []r4.HumanName{*r4.NewHumanName(r.family, r.given...)}, BirthDate: fhir.NewDate(r.born)}
}

func main() {
	want, err := deserialize.DeserializeString[r4.Patient](expected)
	if err != nil {
		log.Fatal(err)
	}
	got := row{family: "Okafor", given: []string{"Ada", "Ngozi"}, born: "1970-04-03"}.patient()

	for _, difference := range fhir.Diff(want, got) {
		fmt.Println(difference)
	}
}
