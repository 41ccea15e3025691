// Search works out the index entries of a resource from the expressions of search
// parameters. It loads no other resource: where an expression asks what a reference
// points to, the reference itself tells.
//
//	go run ./examples/search
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhirpath"
)

const received = `{
	"resourceType": "Observation", "id": "o1", "status": "final",
	"code": {"coding": [{"system": "http://loinc.org", "code": "29463-7"}]},
	"subject": {"reference": "Patient/p1"},
	"performer": [{"reference": "Practitioner/d1"}, {"reference": "Organization/lab"}],
	"effectiveDateTime": "2024-05-17",
	"valueQuantity": {"value": 72.5, "system": "http://unitsofmeasure.org", "code": "kg"}
}`

// A server compiles its search parameters once, from SearchParameter.expression.
var parameters = []struct {
	name       string
	expression *fhirpath.Expression
}{
	{"code", fhirpath.MustCompile("Condition.code | Observation.code")},
	{"date", fhirpath.MustCompile("Observation.effective")},
	{"patient", fhirpath.MustCompile("Observation.subject.where(resolve() is Patient)")},
	{"group", fhirpath.MustCompile("Observation.subject.where(resolve() is Group)")},
	{"practitioner", fhirpath.MustCompile("Observation.performer.where(resolve() is Practitioner)")},
	{"value-quantity", fhirpath.MustCompile("Observation.value as Quantity")},
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	resource, err := deserialize.DeserializeString[r4.Observation](received)
	if err != nil {
		return err
	}
	for _, parameter := range parameters {
		items, err := parameter.expression.Evaluate(ctx, resource, fhirpath.WithPlaceholders(r4.Model))
		if err != nil {
			return err
		}
		for _, item := range items {
			for _, key := range keys(item) {
				fmt.Println(parameter.name, key)
			}
		}
	}
	return nil
}

// keys returns the texts under which an item is indexed.
func keys(item fhirpath.Item) []string {
	switch element := item.Element().(type) {
	case *r4.CodeableConcept:
		var tokens []string
		for _, coding := range element.Coding {
			tokens = append(tokens, coding.System.Value()+"|"+coding.Code.Value())
		}
		return tokens
	case *r4.Reference:
		return []string{element.Reference.Value()}
	case *r4.Quantity:
		return []string{element.Value.String() + "|" + element.System.Value() + "|" + element.Code.Value()}
	}
	return []string{item.String()}
}
