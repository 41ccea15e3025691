package xmlparse_test

import (
	"fmt"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/xmlparse"
)

func Example() {
	data := []byte(`<Patient xmlns="http://hl7.org/fhir">
  <gender value="female"/>
  <active value="true"/>
</Patient>`)

	_, err := deserialize.Deserialize[r4.Patient](data)
	fmt.Println(err)

	patient, err := deserialize.Deserialize[r4.Patient](data, deserialize.Ignoring(xmlparse.ElementOutOfOrder))
	fmt.Println(patient.Active.Value(), err)
	// Output:
	// deserialization failed: 3:3: error XML109 Patient.active: expected active before gender
	// true <nil>
}

func ExampleParse() {
	data := []byte(`<Patient xmlns="http://hl7.org/fhir">
  <birthDate value="1974-12-25"/>
  <gender value="M"/>
</Patient>`)

	resource, issues := xmlparse.Parse(r4.Model, data)
	for _, issue := range issues {
		fmt.Println(issue.Line, issue.Code, issue.Path)
	}
	fmt.Println(resource.(*r4.Patient).BirthDate)
	// Output:
	// 3 XML109 Patient.gender
	// 3 PVAL116 Patient.gender
	// 1974-12-25
}
