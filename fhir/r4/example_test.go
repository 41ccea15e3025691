package r4_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func Example() {
	observation := &r4.Observation{
		Status:    fhir.NewEnum(r4.ObservationStatusFinal),
		Code:      r4.NewCodeableConcept("http://loinc.org", "2823-3", ""),
		Subject:   r4.NewReference("Patient/7"),
		Effective: new(fhir.NewDateTime("2024-03-01")),
		Value:     r4.NewQuantity("4.20", "mmol/L"),
	}
	observation.ID = fhir.NewID("potassium")

	out, err := serialize.JSON(observation)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(out))
	// Output:
	// {"resourceType":"Observation","id":"potassium","status":"final","code":{"coding":[{"system":"http://loinc.org","code":"2823-3"}]},"subject":{"reference":"Patient/7"},"effectiveDateTime":"2024-03-01","valueQuantity":{"value":4.20,"unit":"mmol/L","system":"http://unitsofmeasure.org","code":"mmol/L"}}
}

// Nested resources and choices are read with type switches.
func ExampleBundle() {
	bundle, err := deserialize.Deserialize[r4.Bundle]([]byte(`{
		"resourceType": "Bundle",
		"type": "collection",
		"entry": [
			{"resource": {"resourceType": "Patient", "gender": "female", "name": [{"family": "Okafor"}]}},
			{"resource": {"resourceType": "Observation", "status": "final", "code": {"text": "Weight"},
				"valueQuantity": {"value": 61.50, "unit": "kg"}}}
		]
	}`))
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range bundle.Entry {
		switch resource := entry.Resource.(type) {
		case *r4.Patient:
			fmt.Println(resource.Name[0].Family, resource.Gender.Value() == r4.AdministrativeGenderFemale)
		case *r4.Observation:
			if quantity, ok := resource.Value.(*r4.Quantity); ok {
				fmt.Println(resource.Code.Text, quantity.Value, quantity.Unit)
			}
		}
	}
	// Output:
	// Okafor true
	// Weight 61.50 kg
}

func ExampleDomainResource_FindExtension() {
	const birthPlace = "http://hl7.org/fhir/StructureDefinition/patient-birthPlace"
	var patient r4.Patient
	patient.Extension = append(patient.Extension, fhir.NewExtension(birthPlace, &r4.Address{City: fhir.NewString("Enugu")}))

	if extension := patient.FindExtension(birthPlace); extension != nil {
		fmt.Println(extension.Value.(*r4.Address).City)
	}
	// Output: Enugu
}

// The structs can be part of any JSON document.
func Example_encodingJSON() {
	var event struct {
		Ward    string     `json:"ward"`
		Patient r4.Patient `json:"patient"`
	}
	data := `{"ward": "4B", "patient": {"resourceType": "Patient", "birthDate": "1974-12"}}`
	if err := json.Unmarshal([]byte(data), &event); err != nil {
		log.Fatal(err)
	}
	event.Patient.Name = append(event.Patient.Name, *r4.NewHumanName("Okafor", "Ada"))

	out, err := json.Marshal(event)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(out))
	// Output:
	// {"ward":"4B","patient":{"resourceType":"Patient","name":[{"family":"Okafor","given":["Ada"]}],"birthDate":"1974-12"}}
}

func ExampleAdministrativeGender_Codes() {
	fmt.Println(r4.AdministrativeGender("").Codes())
	// Output: [male female other unknown]
}
