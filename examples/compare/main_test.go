package main

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func Example() {
	main()
	// Output:
	// Patient.name[0].given[1]: absent != "Ngozi"
	// Patient.birthDate: "1970-03-04" != "1970-04-03"
}

func TestPatient(t *testing.T) {
	want, err := deserialize.DeserializeString[r4.Patient](expected)
	if err != nil {
		t.Fatal(err)
	}
	got := row{family: "Okafor", given: []string{"Ada"}, born: "1970-03-04"}.patient()

	for _, difference := range fhir.Diff(want, got) {
		t.Error(difference)
	}

	// go-cmp needs no options, and also serves where resources are within other values.
	if diff := cmp.Diff(map[string]*r4.Patient{"ada": want}, map[string]*r4.Patient{"ada": got}); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}
