package deserialize_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate"
)

func Example() {
	data := []byte(`{"resourceType":"Patient","gender":"F","birthDate":"1970-03","ward":"7b"}`)

	// All of the data, and every issue.
	patient, issues, _ := deserialize.TryDeserialize[r4.Patient](data)
	for _, issue := range issues {
		fmt.Println(issue.Code, issue.Path)
	}
	out, _ := serialize.JSON(patient)
	fmt.Println(string(out))

	// Or fail only where data would be lost.
	patient, err := deserialize.Deserialize[r4.Patient](data, deserialize.UsingMode(modes.Recoverable))
	fmt.Println(patient.BirthDate.Value(), err)

	// Output:
	// PVAL116 Patient.gender
	// PVAL128 Patient.ward
	// {"resourceType":"Patient","gender":"F","birthDate":"1970-03","ward":"7b"}
	// 1970-03 <nil>
}

func ExampleDeserializationFailed() {
	d := deserialize.New(r4.Model,
		deserialize.UsingMode(modes.Recoverable),
		deserialize.Enforcing(validate.InvalidCodedValue))

	resource, err := d.DeserializeString(`{"resourceType":"Patient","gender":"F","ward":"7b"}`)
	if failed, ok := errors.AsType[*deserialize.DeserializationFailed](err); ok {
		for _, issue := range failed.Issues {
			fmt.Println(issue)
		}
		resource = failed.PartialResult
	}
	fmt.Println(resource.ResourceType())
	// Output:
	// 1:36: error PVAL116 Patient.gender: expected one of the codes male, female, other, unknown
	// Patient
}

func ExampleDeserializer_NDJSON() {
	ctx := context.Background()
	export := strings.NewReader(`{"resourceType":"Patient","id":"a"}
{"resourceType":"Patient","id":"b",}
{"resourceType":"Device","id":"c"}`)

	d := deserialize.New(r4.Model, deserialize.Workers(0)) // all cores
	for record, err := range d.NDJSON(ctx, export) {
		if err != nil {
			log.Fatal(err) // the reader or the context, never the data
		}
		fmt.Println(record.Line, record.OK())
	}
	// Output:
	// 1 true
	// 2 false
	// 3 true
}

func ExampleDeserializer_StreamBundle() {
	ctx := context.Background()
	file := strings.NewReader(`{"resourceType":"Bundle","entry":[
		{"resource":{"resourceType":"Patient"}},
		{"resource":{"resourceType":"Observation"}}],"type":"collection"}`)

	stream := deserialize.New(r4.Model).StreamBundle(file)
	for entry, err := range stream.Entries(ctx) {
		if err != nil {
			log.Fatal(err) // the Bundle's own issues, the reader or the context
		}
		fmt.Println(entry.Index, entry.OK())
	}
	fmt.Println(stream.Bundle().(*r4.Bundle).Type)
	// Output:
	// 0 true
	// 1 false
	// collection
}

type lenient struct{}

func (lenient) Options() []deserialize.Option {
	return []deserialize.Option{deserialize.UsingMode(modes.Recoverable)}
}

func ExampleField() {
	var message struct {
		Sender  string
		Patient deserialize.Field[*r4.Patient, lenient]
	}
	err := json.Unmarshal([]byte(`{"Sender":"lab","Patient":{"resourceType":"Patient","gender":"F"}}`), &message)
	fmt.Println(message.Patient.Value.Gender, err)
	// Output: F <nil>
}

func ExampleDeserializer_Many() {
	array := strings.NewReader(`[
  {"resourceType": "Patient"},
  {"resourceType": "Patient", "gender": "F"}
]`)
	for record, err := range deserialize.New(r4.Model).Many(context.Background(), array) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(record.Line, record.Column, record.OK())
	}
	// Output:
	// 2 3 true
	// 3 3 false
}

func ExampleRefuseNonFHIR() {
	reply := []byte(`{"error":"rate limited"}`)
	_, issues, _ := deserialize.TryDeserialize[r4.Bundle](reply, deserialize.UsingMode(modes.Ostrich), deserialize.RefuseNonFHIR())
	fmt.Println(issues[0].Code == deserialize.NotFHIR)
	// Output: true
}

// Each number stands where a large element belongs, so a little text asks for much memory.
func ExampleMaxExpansion() {
	data := []byte(`{"resourceType":"Patient","contact":[1` + strings.Repeat(",1", 100) + `]}`)
	for _, factor := range []int{8, 1000} {
		_, _, ok := deserialize.TryDeserialize[r4.Patient](data, deserialize.UsingMode(modes.Ostrich), deserialize.MaxExpansion(factor))
		fmt.Println(factor, ok)
	}
	// Output:
	// 8 false
	// 1000 true
}
