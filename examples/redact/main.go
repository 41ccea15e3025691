// Redact removes names, addresses and the like from a resource that was read
// leniently, and cuts its dates down to the year. It shows how to reach all of
// the data. Which data must go is for your own rules to say.
//
//	go run ./examples/redact
package main

import (
	"fmt"
	"log"
	"time"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// The name should be a list, so it is kept in overflow. The field Name is nil
// already, and assigning nil to it would remove nothing.
const received = `{
	"resourceType": "Patient",
	"name": {"family": "Lindqvist"},
	"nickname": "Tom",
	"gender": "male",
	"birthDate": "1970-03-04",
	"_birthDate": {"extension": [{"url": "http://example.org/estimated", "valueBoolean": true}]},
	"deceasedDateTime": "4 March 2020",
	"contact": [{"name": "Eva Lindqvist", "telecom": [{"value": "555 0100"}]}]
}`

func main() {
	patient, err := deserialize.New(r4.Model, deserialize.UsingMode(modes.Recoverable)).DeserializeString(received)
	if err != nil {
		log.Fatal(err)
	}
	redact(patient)

	out, err := serialize.JSON(patient)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(out))
}

// A date is a *fhir.Date, a *fhir.DateTime or a *fhir.Instant.
type date interface {
	Time() (time.Time, error)
	HasValue() bool
	SetText(string)
}

// redact works on a resource of any type and release, and on those within it.
func redact(resource fhir.Resource) {
	fhir.DeleteFunc(resource, func(_ string, element fhir.Base) bool {
		switch element := element.(type) {
		case *fhir.DynamicElement, *fhir.DynamicPrimitive:
			return true // nothing is known about it, so it may be anything
		case *fhir.Instant:
			return true // an instant cannot be less precise than a second
		case date:
			return !cutToYear(element)
		}
		switch fhir.TypeName(element) {
		case "HumanName", "Address", "ContactPoint", "Identifier", "Attachment", "Annotation", "Narrative":
			return true
		}
		return false
	})
}

// cutToYear reports whether d is now safe to keep. An invalid date is not.
func cutToYear(d date) bool {
	t, err := d.Time()
	if err != nil {
		return !d.HasValue()
	}
	d.SetText(t.Format("2006")) // unlike an assignment, this keeps the extensions
	return true
}
