package profile_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing/fstest"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

func Example() {
	v, err := profile.New(r4.Model, r4core.Definitions)
	if err != nil {
		log.Fatal(err)
	}
	result, err := v.Validate(context.Background(), []byte(`{
  "resourceType": "Patient",
  "gender": "f",
  "telecom": [{"value": "555-0100"}]
}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("valid:", result.Valid())
	for _, issue := range result.Issues {
		fmt.Println(issue)
	}
	// Output:
	// valid: false
	// 3:13: error BINDING_REQUIRED Patient.gender: expected one of the codes male, female, other, unknown
	// 1:1: warning CONSTRAINT_FAILED Patient: a resource should have a narrative [dom-6]
	// 4:15: error CONSTRAINT_FAILED Patient.telecom[0]: a contact point with a value needs a system [cpt-2]
}

func ExampleValidator_ValidateResource() {
	const registered = `{
  "resourceType": "StructureDefinition", "url": "http://example.org/registered",
  "kind": "resource", "type": "Patient", "derivation": "constraint",
  "baseDefinition": "http://hl7.org/fhir/StructureDefinition/Patient",
  "differential": {"element": [{"path": "Patient.identifier", "min": 1}]}
}`
	v, err := profile.New(r4.Model, r4core.Definitions, profile.WithReader(strings.NewReader(registered)), profile.Ignoring("dom-6"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := v.ValidateResource(context.Background(), &r4.Patient{}, "http://example.org/registered")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Issues[0].Phase, result.Issues[0])
	// Output:
	// cardinality error CARDINALITY_MIN Patient.identifier: the required element identifier is missing (http://example.org/registered)
}

func ExampleWithPhase() {
	noPhotos := func(_ context.Context, e profile.Element) error {
		if a, ok := e.Value().(*r4.Attachment); ok && a.Data.Value() != "" {
			e.Report(fhir.Issue{Code: "INLINE_DATA", Message: "upload the data, and give its URL"})
		}
		return nil
	}
	v, err := profile.New(r4.Model, r4core.Definitions, profile.Without(profile.Constraint), profile.WithPhase("policy", noPhotos))
	if err != nil {
		log.Fatal(err)
	}
	result, err := v.Validate(context.Background(), []byte(`{"resourceType":"Patient","photo":[{"data":"YWJj"}]}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Issues[0].Phase, result.Issues[0])
	// Output:
	// policy 1:36: error INLINE_DATA Patient.photo[0]: upload the data, and give its URL
}

func ExampleValidator_MemberOf() {
	v, err := profile.New(r4.Model, r4core.Definitions)
	if err != nil {
		log.Fatal(err)
	}
	expression, err := fhirpath.Compile("'female'.memberOf('http://hl7.org/fhir/ValueSet/administrative-gender')")
	if err != nil {
		log.Fatal(err)
	}
	ctx, patient := context.Background(), &r4.Patient{}
	items, err := expression.Evaluate(ctx, patient, fhirpath.WithMemberOf(v.MemberOf), fhirpath.WithConformsTo(v.ConformsTo))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(items)
	// Output: [true]
}

// A report can leave out advice and what only follows from an error, and should say
// what was not checked.
func ExampleResult() {
	v, err := profile.New(r4.Model, r4core.Definitions)
	if err != nil {
		log.Fatal(err)
	}
	result, err := v.Validate(context.Background(), []byte(`{
	  "resourceType": "Observation",
	  "meta": {"profile": ["https://example.org/StructureDefinition/not-loaded"]},
	  "code": {"text": "weight"}
	}`))
	if err != nil {
		log.Fatal(err)
	}
	for _, issue := range result.Issues {
		if !issue.BestPractice && !issue.Consequence {
			fmt.Println(issue.Severity, issue.Path)
		}
	}
	for _, unchecked := range result.Unchecked {
		fmt.Println("not checked:", unchecked.Kind, unchecked.Name)
	}
	// Output:
	// warning Observation.meta.profile[0]
	// error Observation.status
	// not checked: profile https://example.org/StructureDefinition/not-loaded
}

func ExampleValidator_Notes() {
	folder := fstest.MapFS{
		"colours.json": {Data: []byte(`{"resourceType":"ValueSet","url":"https://example.org/ValueSet/colours"}`)},
		"shapes.json":  {Data: []byte(`{"resourceType":"ValueSet"}`)},
	}
	v, err := profile.New(r4.Model, r4core.Definitions, profile.WithFS(folder))
	if err != nil {
		log.Fatal(err)
	}
	for _, note := range v.Notes() {
		fmt.Println(note.Text)
	}
	// Output: shapes.json: a ValueSet was skipped: it has no url
}
