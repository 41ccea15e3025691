// Quirks ingests an export from a sender whose faults are on record in a tolerance
// file. Exactly those pass. For any new fault, it prints the rule that would let it in.
//
//	go run ./examples/quirks testdata/sender.tolerances testdata/export.ndjson
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/tolerance"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: quirks TOLERANCES FILE.ndjson")
	}
	if err := run(context.Background(), os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, tolerances, name string) error {
	export, err := os.Open(name)
	if err != nil {
		return err
	}
	defer export.Close()

	file, err := os.ReadFile(tolerances)
	if err != nil {
		return err
	}
	rules, err := tolerance.Parse(file)
	if err != nil {
		return err
	}
	d := deserialize.New(r4.Model, deserialize.Tolerating(rules), deserialize.RefuseUnknownModifiers())

	var missing tolerance.Draft
	for record, err := range d.NDJSON(ctx, export) {
		if err != nil {
			return err // The file failed. A fault in the data is never an error here.
		}
		if record.OK() {
			fmt.Printf("line %d: accepted, %s\n", record.Line, record.Resource.ResourceType())
			continue
		}
		fmt.Printf("line %d: set aside, %d bytes\n", record.Line, len(record.Raw))
		missing.Add(record.Issues...)
	}

	for _, rule := range rules.Unused() {
		fmt.Println("matched nothing:", rule)
	}
	_, err = missing.WriteTo(os.Stdout)
	return err
}
