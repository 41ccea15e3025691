// Profile validates resources against a profile, offline.
//
//	go run ./examples/profile testdata/registered-patient.profile.json testdata/patient.json testdata/imperfect-patient.json
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

func main() {
	if len(os.Args) < 3 {
		log.Fatal("usage: profile STRUCTUREDEFINITION FILE...")
	}
	if err := run(context.Background(), os.Args[1], os.Args[2:]...); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, definition string, files ...string) error {
	// Make one Validator and share it. profile.WithPackage would add a whole guide.
	validator, err := profile.New(r4.Model, r4core.Definitions,
		profile.WithProfile(definition),
		profile.Ignoring("dom-6")) // the advice that a resource should have a narrative
	if err != nil {
		return err
	}

	for _, name := range files {
		data, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		result, err := validator.Validate(ctx, data)
		if err != nil {
			return err // the run failed; what is wrong with the resource is in the result
		}
		fmt.Printf("%s: valid: %t\n", filepath.Base(name), result.Valid())
		for _, issue := range result.Issues {
			fmt.Printf("  line %d: %s %s %s (%s)\n", issue.Line, issue.Severity, issue.Code, issue.Path, issue.Phase)
		}
	}
	return nil
}
