package serialize_test

import (
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func ExampleAppendJSON() {
	var buffer []byte
	for _, resource := range []fhir.Resource{&r4.Patient{Active: fhir.NewBoolean(true)}, &r4.Device{}} {
		var err error
		buffer, err = serialize.AppendJSON(buffer[:0], resource)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s\n", buffer)
	}
	// Output:
	// {"resourceType":"Patient","active":true}
	// {"resourceType":"Device"}
}

// A bulk export that was asked for with _elements.
func ExampleElements() {
	w := serialize.NewNDJSONWriter(os.Stdout)
	w.SetOptions(serialize.Elements("birthDate"))
	err := w.Write(&r4.Patient{Name: []r4.HumanName{{Family: fhir.NewString("Example")}}, BirthDate: fhir.NewDate("1970")})
	if err != nil {
		log.Fatal(err)
	}
	if err := w.Flush(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"resourceType":"Patient","meta":{"tag":[{"system":"http://terminology.hl7.org/CodeSystem/v3-ObservationValue","code":"SUBSETTED"}]},"birthDate":"1970"}
}

// The total of a search stands before the entries, but is known only after them.
func ExampleBundleWriter_Spool() {
	spool, err := os.CreateTemp("", "entries")
	if err != nil {
		log.Fatal(err)
	}

	bundle := &r4.Bundle{Type: fhir.NewEnum(r4.BundleTypeSearchset)}
	w := serialize.NewXMLBundleWriter(os.Stdout, bundle)
	w.Spool(spool)
	if err := w.Write(&r4.BundleEntry{Resource: &r4.Patient{}}); err != nil {
		log.Fatal(err)
	}
	bundle.Total = fhir.NewUnsignedInt(1)
	if err := errors.Join(w.Close(), spool.Close(), os.Remove(spool.Name())); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <Bundle xmlns="http://hl7.org/fhir"><type value="searchset"/><total value="1"/><entry><resource><Patient/></resource></entry></Bundle>
}

func ExampleXML() {
	patient := &r4.Patient{
		Name:      []r4.HumanName{{Family: fhir.NewString("O'Hara & Sons")}},
		BirthDate: fhir.NewDate("1970-01"),
	}
	out, err := serialize.XML(patient, serialize.Indented())
	if err != nil {
		fmt.Println(err)
	}
	fmt.Println(string(out))
	// Output:
	// <Patient xmlns="http://hl7.org/fhir">
	//   <name>
	//     <family value="O'Hara &amp; Sons"/>
	//   </name>
	//   <birthDate value="1970-01"/>
	// </Patient>
}

func ExampleBundleWriter() {
	patients := []*r4.Patient{{Active: fhir.NewBoolean(true)}, {}}

	bundle := &r4.Bundle{Type: fhir.NewEnum(r4.BundleTypeCollection)}
	w := serialize.NewJSONBundleWriter(os.Stdout, bundle)
	for _, patient := range patients {
		if err := w.Write(&r4.BundleEntry{Resource: patient}); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"resourceType":"Bundle","type":"collection","entry":[{"resource":{"resourceType":"Patient","active":true}},{"resource":{"resourceType":"Patient"}}]}
}

func ExampleJSON() {
	observation := &r4.Observation{Value: &r4.Quantity{Value: fhir.NewDecimal("4.20"), Comparator: fhir.NewEnum[r4.QuantityComparator]("<")}}
	out, err := serialize.JSON(observation, serialize.Indented())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(out))
	// Output:
	// {
	//   "resourceType": "Observation",
	//   "valueQuantity": {
	//     "value": 4.20,
	//     "comparator": "<"
	//   }
	// }
}

func ExampleNDJSONWriter() {
	w := serialize.NewNDJSONWriter(os.Stdout)
	for _, resource := range []fhir.Resource{&r4.Patient{Active: fhir.NewBoolean(true)}, &r4.Device{}} {
		if err := w.Write(resource); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Flush(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"resourceType":"Patient","active":true}
	// {"resourceType":"Device"}
}

func ExampleSummary() {
	patient := &r4.Patient{
		BirthDate:     fhir.NewDate("1970-01"),
		MaritalStatus: &r4.CodeableConcept{Text: fhir.NewString("married")},
	}
	form, err := serialize.ParseSummary("true") // from the request's _summary
	if err != nil {
		log.Fatal(err)
	}
	out, err := serialize.JSON(patient, serialize.Summary(form))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(out))
	// Output:
	// {"resourceType":"Patient","meta":{"tag":[{"system":"http://terminology.hl7.org/CodeSystem/v3-ObservationValue","code":"SUBSETTED"}]},"birthDate":"1970-01"}
}
