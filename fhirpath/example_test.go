package fhirpath_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhirpath"
)

func examplePatient() *r4.Patient {
	patient, err := deserialize.DeserializeString[r4.Patient](`{
		"resourceType": "Patient",
		"name": [
			{"use": "official", "family": "Okafor", "given": ["Ada", "Ngozi"]},
			{"use": "nickname", "given": ["Addy"]}
		],
		"birthDate": "2008-03-14"
	}`)
	if err != nil {
		log.Fatal(err)
	}
	return patient
}

func Example() {
	ctx, patient := context.Background(), examplePatient()

	official := fhirpath.MustCompile("name.where(use = 'official').given")
	given, err := fhirpath.Select[string](ctx, official, patient)
	fmt.Println(given, err)
	// Output: [Ada Ngozi] <nil>
}

func ExampleSelect() {
	ctx, patient := context.Background(), examplePatient()

	names, err := fhirpath.Select[*r4.HumanName](ctx, fhirpath.MustCompile("name.where(family.exists())"), patient)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(names[0].Family.Value(), names[0] == &patient.Name[0])
	// Output: Okafor true
}

func ExampleExpression_Evaluate() {
	x := fhirpath.MustCompile("name.use | name.given.count() | birthDate + 18 years | 1 'kg' + 250 'g'")
	items, err := x.Evaluate(context.Background(), examplePatient())
	if err != nil {
		log.Fatal(err)
	}
	for _, item := range items {
		fmt.Println(item.Type(), item)
	}
	// Output:
	// code official
	// code nickname
	// integer 3
	// date 2026-03-14
	// Quantity 1250 'g'
}

func ExampleExpression_Bool() {
	oldEnough := fhirpath.MustCompile("birthDate + %age * 1 year <= today()")
	ok, err := oldEnough.Bool(context.Background(), examplePatient(),
		fhirpath.WithVariable("age", 16),
		fhirpath.WithClock(func() time.Time { return time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC) }))
	fmt.Println(ok, err)
	// Output: true <nil>
}

func ExampleExpression_Check() {
	fmt.Println(fhirpath.MustCompile("name.famly").Check(r4.Model, "Patient"))
	fmt.Println(fhirpath.MustCompile("valueQuantity.unit").Check(r4.Model, "Observation"))
	// Output:
	// fhirpath: column 6: HumanName has no element "famly"; did you mean family?
	// fhirpath: column 1: a choice has no suffix in FHIRPath: write value.ofType(Quantity) for valueQuantity
}

func ExampleCompile() {
	_, err := fhirpath.Compile("name.where(use = 'official'")
	fmt.Println(err)
	// Output: fhirpath: column 28: expected ")", found the end of the expression
}
