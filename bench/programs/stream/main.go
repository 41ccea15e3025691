// Command stream reads NDJSON or a Bundle from its standard input, and prints the
// peak of its resident memory. It links no peer, whose memory would count too.
//
// Usage: stream ndjson|bundle
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"regexp"
	"strconv"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func main() {
	ctx, d := context.Background(), deserialize.New(r4.Model, deserialize.Workers(0))
	if len(os.Args) > 1 && os.Args[1] == "ndjson" {
		for record, err := range d.NDJSON(ctx, os.Stdin) {
			if record.Resource == nil {
				log.Fatal(record.Issues, err)
			}
		}
	} else {
		for entry, err := range d.StreamBundle(os.Stdin).Entries(ctx) {
			if entry.Resource == nil {
				log.Fatal(entry.Issues, err)
			}
		}
	}
	fmt.Print(peak())
}

func peak() string {
	status, _ := os.ReadFile("/proc/self/status")
	match := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return "measured on Linux only"
	}
	kibibytes, _ := strconv.ParseFloat(string(match[1]), 64) // the pattern has made sure of digits
	return fmt.Sprintf("%.0f MB", kibibytes*1024/1e6)
}
