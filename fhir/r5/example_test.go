package r5_test

import (
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// In R5 a CodeableReference stands where R4 has a choice of code or reference.
func Example() {
	request := &r5.MedicationRequest{
		Status:     fhir.NewEnum(r5.MedicationRequestStatusActive),
		Intent:     fhir.NewEnum(r5.MedicationRequestIntentOrder),
		Medication: &r5.CodeableReference{Reference: r5.NewReference("Medication/3")},
		Subject:    r5.NewReference("Patient/7"),
	}
	out, err := serialize.JSON(request)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(out))
	// Output:
	// {"resourceType":"MedicationRequest","status":"active","intent":"order","medication":{"reference":{"reference":"Medication/3"}},"subject":{"reference":"Patient/7"}}
}

// An integer64 is a string in JSON, so that no reader rounds it.
func ExampleAttachment() {
	out, err := serialize.JSON(&r5.Attachment{Size: fhir.NewInteger64(1 << 60)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(out))
	// Output: {"size":"1152921504606846976"}
}
