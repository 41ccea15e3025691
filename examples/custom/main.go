// Custom adds a resource of its own to R4. The tags of the struct are all that the
// parsers, the validator, the writers and FHIRPath need.
//
//	go run ./examples/custom
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A ParkingPermit lets a patient park at the hospital.
type ParkingPermit struct {
	r4.DomainResource

	Holder *r4.Reference `fhir:"holder,required"`
	Plate  []fhir.String `fhir:"plate,max=2"`
	Valid  fhir.Datatype `fhir:"valid,choice=date|Period"`
}

// ResourceType implements fhir.Resource.
func (*ParkingPermit) ResourceType() string { return "ParkingPermit" }

const (
	good = `{"resourceType":"ParkingPermit","holder":{"reference":"Patient/ada"},"plate":["KX 4021"],"validDate":"2025-06-01"}`
	bad  = `{"resourceType":"ParkingPermit","plate":["A","B","C"],"validBoolean":true}`
)

func main() {
	model, err := r4.Model.With(&ParkingPermit{})
	if err != nil {
		log.Fatal(err)
	}
	d := deserialize.New(model)

	resource, err := d.DeserializeString(good)
	if err != nil {
		log.Fatal(err)
	}
	permit := resource.(*ParkingPermit)
	fmt.Println("plate:", permit.Plate[0])

	holder, err := fhirpath.MustCompile("holder.reference").Text(context.Background(), permit)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("holder:", holder)

	xml, err := serialize.XML(permit)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(xml))

	_, issues, _ := d.TryDeserialize([]byte(bad))
	for _, issue := range issues {
		fmt.Println(issue.Code, issue.Path)
	}
}
