package tolerance_test

import (
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/tolerance"
	"github.com/fhirkeep/fhirkeep/validate"
)

// Rules can also judge issues that come from no read, such as those of validate.Struct.
func ExampleRules_Tolerates() {
	rules, err := tolerance.Parse([]byte("PVAL116 Patient.gender"))
	if err != nil {
		log.Fatal(err)
	}
	patient := &r4.Patient{Gender: fhir.NewEnum[r4.AdministrativeGender]("F"), BirthDate: fhir.NewDate("1.3.1970")}
	for _, issue := range validate.Struct(patient) {
		fmt.Println(issue.Place, rules.Tolerates(issue))
	}
	// Output:
	// Patient.gender true
	// Patient.birthDate false
}
