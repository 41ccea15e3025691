package jsonparse_test

import (
	"fmt"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/jsonparse"
)

// A sender that writes null for absent elements loses nothing by it.
func Example() {
	data := []byte(`{"resourceType":"Patient","active":null}`)

	_, issues, _ := deserialize.TryDeserialize[r4.Patient](data)
	fmt.Println(issues[0].Code == jsonparse.ExpectedPrimitiveNotNull)

	_, err := deserialize.Deserialize[r4.Patient](data, deserialize.Ignoring(jsonparse.ExpectedPrimitiveNotNull))
	fmt.Println(err)
	// Output:
	// true
	// <nil>
}

func ExampleParse() {
	data := []byte(`{
  "resourceType": "Patient",
  "active": null,
  "birthDate": "1974-12-25",
  "gender": "M"
}`)

	resource, issues := jsonparse.Parse(r4.Model, data)
	for _, issue := range issues {
		fmt.Println(issue.Line, issue.Code, issue.Path)
	}
	fmt.Println(resource.(*r4.Patient).BirthDate)
	// Output:
	// 3 JSON109 Patient.active
	// 5 PVAL116 Patient.gender
	// 1974-12-25
}
