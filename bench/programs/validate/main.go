// Command validate validates the lines of its standard input ten times over. It
// uses only what the first release has, so that it can be built against that too.
//
// Usage: validate [PACKAGE]
package main

import (
	"bytes"
	"context"
	"io"
	"log"
	"os"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

func main() {
	var options []profile.Option
	for _, guide := range os.Args[1:] {
		options = append(options, profile.WithPackage(guide))
	}
	validator, err := profile.New(r4.Model, r4core.Definitions, options...)
	if err != nil {
		log.Fatal(err)
	}
	data, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	for range 10 {
		for line := range bytes.Lines(data) {
			if _, err := validator.Validate(context.Background(), line); err != nil {
				log.Fatal(err)
			}
		}
	}
}
