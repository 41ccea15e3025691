// Operation answers CodeSystem/$lookup. Its arguments and its results are structs,
// which package parameters takes out of a Parameters and puts into one.
//
//	go run ./examples/operation
package main

import (
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/parameters"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

type arguments struct {
	Coding     *r4.Coding  `fhir:"coding,required"`
	Properties []fhir.Code `fhir:"property"`
}

type results struct {
	Name       fhir.String `fhir:"name,required"`
	Display    fhir.String `fhir:"display,required"`
	Properties []property  `fhir:"property"`
}

// A property is a parameter that has parts.
type property struct {
	Code  fhir.Code     `fhir:"code,required"`
	Value fhir.Datatype `fhir:"value"`
}

const (
	good = `{"resourceType":"Parameters","parameter":[
		{"name":"coding","valueCoding":{"system":"urn:wards","code":"4b"}},
		{"name":"property","valueCode":"floor"}]}`
	bad = `{"resourceType":"Parameters","parameter":[{"name":"coding","valueString":"4b"}]}`
)

func main() {
	for _, body := range []string{good, bad} {
		answer, err := serve([]byte(body))
		if err != nil {
			log.Fatal(err)
		}
		out, err := serialize.JSON(answer)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(string(out))
	}
}

// serve returns the results as a Parameters, or else an OperationOutcome.
func serve(body []byte) (fhir.Resource, error) {
	request, issues, ok := deserialize.TryDeserialize[r4.Parameters](body)
	if !ok {
		return r4.Model.OperationOutcome(issues), nil
	}
	var in arguments
	if issues := parameters.Read(request, &in); len(issues) > 0 {
		return r4.Model.OperationOutcome(issues), nil
	}
	out, found := lookup(in)
	if !found {
		return r4.Model.OperationOutcome([]fhir.Issue{{Type: "not-found", Message: "the code is unknown"}}), nil
	}
	return parameters.Write(r4.Model, out)
}

// lookup knows one code.
func lookup(in arguments) (out results, found bool) {
	if in.Coding.System.Value() != "urn:wards" || in.Coding.Code.Value() != "4b" {
		return results{}, false
	}
	out = results{Name: fhir.NewString("Wards"), Display: fhir.NewString("Ward 4B")}
	for _, code := range in.Properties {
		if code.Value() == "floor" {
			out.Properties = append(out.Properties, property{Code: code, Value: new(fhir.NewInteger(4))})
		}
	}
	return out, true
}
