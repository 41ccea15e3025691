package validate_test

import (
	"fmt"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate"
)

func ExampleStruct() {
	observation := &r4.Observation{Status: fhir.NewEnum(r4.ObservationStatusFinal)}
	for _, issue := range validate.Struct(observation) {
		fmt.Println(issue)
	}
	// Output: error PVAL105 Observation.code: the required element code is missing
}

// A validator of your own can wrap the standard one. It works the same with
// deserialize.UsingValidator.
func ExampleFunc() {
	identified := validate.Func(func(c *validate.Context, element fhir.Base) {
		validate.Tags{}.Validate(c, element)
		if patient, ok := element.(*r4.Patient); ok && len(patient.Identifier) == 0 {
			c.Report(validate.Finding{Code: "NO_MRN", Member: "identifier", Message: "expected a record number"})
		}
	})
	fmt.Println(validate.Struct(&r4.Patient{}, validate.UsingValidator(identified)))
	// Output: [error NO_MRN Patient.identifier: expected a record number]
}
