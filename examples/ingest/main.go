// Ingest reads the NDJSON files of a bulk export on all cores, and tallies the
// resources by type and the issues by code.
//
//	go run ./examples/ingest testdata/export.ndjson
package main

import (
	"context"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: ingest FILE.ndjson...")
	}
	if err := run(context.Background(), os.Args[1:]...); err != nil {
		log.Fatal(err)
	}
}

type tally struct {
	accepted, issues map[string]int
	rejected         int
}

func run(ctx context.Context, files ...string) error {
	d := deserialize.New(r4.Model, deserialize.Workers(0))
	t := tally{accepted: map[string]int{}, issues: map[string]int{}}
	for _, name := range files {
		if err := t.ingest(ctx, d, name); err != nil {
			return err
		}
	}
	printCounts("Accepted:", t.accepted)
	printCounts(fmt.Sprintf("Rejected %d, for:", t.rejected), t.issues)
	return nil
}

func (t *tally) ingest(ctx context.Context, d *deserialize.Deserializer, name string) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()

	for record, err := range d.NDJSON(ctx, file) {
		if err != nil {
			return err // the file failed; a fault in the data is never an error here
		}
		if record.OK() {
			t.accepted[record.Resource.ResourceType()]++
			continue
		}
		t.rejected++ // record.Raw has the line, should you want to set it aside
		for _, issue := range record.Issues {
			t.issues[fmt.Sprintf("%s %s", issue.Code, issue.Label)]++
		}
	}
	return nil
}

func printCounts(title string, counts map[string]int) {
	fmt.Println(title)
	for _, key := range slices.Sorted(maps.Keys(counts)) {
		fmt.Printf("%6d %s\n", counts[key], key)
	}
}
