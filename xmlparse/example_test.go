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
