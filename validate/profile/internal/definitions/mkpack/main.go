// Command mkpack writes the packs of definitions that are embedded: one for each
// release, and one of HL7's terminology. Run it from the root of the module:
//
//	go run ./validate/profile/internal/definitions/mkpack -packages .cache/hl7
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A recipe names the source and the destination of one pack.
type recipe struct {
	model     *fhir.Model
	archive   string
	folder    string // under validate/profile
	selection func(*definitions.Set) definitions.Selection
}

func recipes() []recipe {
	return []recipe{
		{r4.Model, "hl7.fhir.r4.examples-4.0.1.tgz", "r4core", selectCore},
		{r4b.Model, "hl7.fhir.r4b.core-4.3.0.tgz", "r4bcore", selectCore},
		{r5.Model, "hl7.fhir.r5.core-5.0.0.tgz", "r5core", selectCore},
		{r4.Model, "hl7.terminology.r4-7.0.1.tgz", "internal/terminology", selectTerminology},
	}
}

func (r recipe) packFile(moduleRoot string) string {
	return filepath.Join(moduleRoot, "validate", "profile", r.folder, "definitions.pack")
}

func main() {
	packages := flag.String("packages", filepath.Join(".cache", "hl7"), "the `folder` that holds HL7's packages")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	for _, r := range recipes() {
		pack, err := r.build(filepath.Join(*packages, r.archive))
		if err == nil {
			err = os.WriteFile(r.packFile("."), pack, 0o644)
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, "mkpack:", err)
			os.Exit(1)
		}
	}
}

// build returns the pack for the definitions at source.
func (r recipe) build(source string) ([]byte, error) {
	loader, err := definitions.NewLoader(r.model, definitions.EmptyPack((*schema.Model)(r.model).Version()))
	if err != nil {
		return nil, err
	}
	loader.CacheDir = ""
	if _, err := loader.Add(source); err != nil {
		return nil, err
	}
	set, err := loader.Set()
	if err != nil {
		return nil, err
	}
	return definitions.WritePack(set, r.selection(set))
}

// selectCore takes all the definitions of a release but its examples.
func selectCore(*definitions.Set) definitions.Selection {
	return definitions.Selection{
		Omit: isExample,
		Partial: []string{
			// HL7's copy is from the year of the release, and DICOM has grown since.
			"http://dicom.nema.org/resources/ontology/DCM",
			// These come in several versions, of which a pack holds the latest.
			hl7Systems + "v2-0006", hl7Systems + "v2-0360", hl7Systems + "v2-0391",
		},
	}
}

// isExample tells the resources that only illustrate the specification. They
// must not pass for core definitions, least of all the sketch of SNOMED CT.
func isExample(url string) bool {
	switch url {
	case "http://snomed.info/sct", "http://hl7.org/fhir/bundle-type-de", "http://hl7.org/fhir/CodeSystem/summary",
		"http://hl7.org/fhir/ValueSet/inactive":
		return true
	}
	for _, resourceType := range []string{"StructureDefinition", "ValueSet", "CodeSystem"} {
		id, ok := strings.CutPrefix(url, "http://hl7.org/fhir/"+resourceType+"/")
		if ok && (id == "example" || strings.HasPrefix(id, "example-")) {
			return true
		}
	}
	return false
}
