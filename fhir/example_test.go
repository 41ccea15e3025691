package fhir_test

import (
	"fmt"
	"log"
	"os"
	"text/template"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func Example() {
	observation := &r4.Observation{
		Status: fhir.NewEnum(r4.ObservationStatusFinal),
		Code:   r4.NewCodeableConcept("http://loinc.org", "2823-3", "Potassium"),
		Value:  r4.NewQuantity("4.20", "mmol/L"),
	}
	observation.Effective = new(fhir.NewDateTime("2024-01"))

	switch value := observation.Value.(type) {
	case *r4.Quantity:
		fmt.Println(value.Value, value.Code)
	case *fhir.String:
		fmt.Println(value.Value())
	}
	// Output: 4.20 mmol/L
}

func ExampleGet() {
	patient, err := deserialize.DeserializeString[r4.Patient](
		`{"resourceType":"Patient","id":"p","colour":"red"}`, deserialize.AcceptUnknownMembers())
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println(patient.HasOverflow(), fhir.Get(patient, "colour"))
	fhir.ClearOverflow(patient)
	out, _ := serialize.JSON(patient)
	fmt.Println(string(out))
	// Output:
	// true [red]
	// {"resourceType":"Patient","id":"p"}
}

func ExampleWalk() {
	patient := &r4.Patient{Name: []r4.HumanName{*r4.NewHumanName("Family", "Given")}}
	for path, element := range fhir.Walk(patient) {
		fmt.Println(path, fhir.TypeName(element))
	}
	// Output:
	// Patient Patient
	// Patient.name[0] HumanName
	// Patient.name[0].family string
	// Patient.name[0].given[0] string
}

func ExampleResolver() {
	patient := &r4.Patient{}
	bundle := &r4.Bundle{Entry: []r4.BundleEntry{{FullURL: fhir.NewURI("http://example.org/Patient/7"), Resource: patient}}}

	target := fhir.NewResolver(bundle).Resolve(nil, "http://example.org/Patient/7")
	fmt.Println(target == patient)
	// Output: true
}

// In a template, Get picks one type of a choice.
func ExampleGet_template() {
	const text = `{{range get . "valueQuantity"}}{{.Unit}}{{end}}{{if .Issued.HasValue}}, issued{{end}};`
	page := template.Must(template.New("").Funcs(template.FuncMap{"get": fhir.Get}).Parse(text))

	for _, value := range []fhir.Datatype{r4.NewQuantity("4.2", "mmol/L"), new(fhir.NewString("high"))} {
		if err := page.Execute(os.Stdout, &r4.Observation{Value: value}); err != nil {
			log.Fatal(err)
		}
	}
	// Output: mmol/L;;
}

func ExampleParseReference() {
	parts := fhir.ParseReference("https://example.org/fhir/Patient/7/_history/2")
	fmt.Println(parts.Base, parts.Type, parts.ID, parts.Version)

	parts.Base, parts.Version = "", ""
	fmt.Println(parts)
	// Output:
	// https://example.org/fhir Patient 7 2
	// Patient/7
}
