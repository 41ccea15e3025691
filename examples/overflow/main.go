// Overflow reads a Patient with members that FHIR does not define, finds them,
// moves one to where it belongs, and drops the rest.
//
//	go run ./examples/overflow
package main

import (
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

const received = `{
	"resourceType": "Patient",
	"name": [{"family": "Lindqvist", "given": ["Tomas"], "middleName": "Erik"}],
	"ward": {"floor": 4, "wing": "B"}
}`

func main() {
	patient, err := deserialize.DeserializeString[r4.Patient](received, deserialize.AcceptUnknownMembers())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("as read:", toJSON(patient))

	// Any element can have overflow.
	for path, element := range fhir.Walk(patient) {
		for member := range fhir.Members(element) {
			if member.Overflow {
				fmt.Printf("overflow: %s.%s = %s\n", path, member.Name, toJSON(member.Values[0]))
			}
		}
	}

	// Get finds a member by its name, in a field or in overflow.
	name := &patient.Name[0]
	for _, middle := range fhir.Get(name, "middleName") {
		if text, ok := middle.(*fhir.DynamicPrimitive); ok {
			name.Given = append(name.Given, fhir.NewString(text.Value()))
		}
	}
	fhir.ClearOverflow(patient)
	fmt.Println("cleaned:", toJSON(patient))
}

func toJSON(element fhir.Base) string {
	out, err := serialize.JSON(element)
	if err != nil {
		log.Fatal(err)
	}
	return string(out)
}
