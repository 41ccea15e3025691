// Beam is an Apache Beam pipeline that sorts the lines of a bulk export into
// accepted resources, and rejected ones with their OperationOutcome.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/textio"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // unlike Prism, it opens no port
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/fhirkeep/fhirkeep/modes"
)

func main() {
	input := flag.String("input", "", "a pattern for the NDJSON files, plain or gzipped, such as 'export/*.ndjson*'")
	output := flag.String("output", "", "the folder for the accepted and the rejected lines")
	runner := flag.String("runner", "direct", "the Beam runner, such as prism")
	var mode modes.Mode
	flag.TextVar(&mode, "mode", modes.Default, "which issues reject a resource, such as recoverable")
	flag.Parse()
	beam.Init()
	if *input == "" || *output == "" {
		log.Fatal("--input and --output are needed")
	}

	total, err := run(context.Background(), *runner, *input, *output, mode)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d accepted, %d rejected\n", total.Accepted, total.Rejected)
}

// run builds the pipeline, waits for it, and returns the sum of its tallies.
func run(ctx context.Context, runner, input, output string, mode modes.Mode) (tally, error) {
	output = strings.TrimSuffix(output, "/") // It may be a URL, which path.Join would mangle.
	parts, err := listParts(ctx, input)
	if err != nil {
		return tally{}, err
	}
	if err := removeEarlierOutput(ctx, output, parts); err != nil {
		return tally{}, err
	}

	pipeline, scope := beam.NewPipelineWithRoot()
	spread := beam.Reshuffle(scope, beam.CreateList(scope, parts)) // Without it, one worker would get all the files.
	tallies := beam.ParDo(scope, &sortFn{Mode: mode, Output: output}, spread)
	textio.Write(scope, output+"/"+summaryName, tallies)

	// The counts come from the summary, since not every runner returns a result.
	if _, err := beam.Run(ctx, runner, pipeline); err != nil {
		return tally{}, err
	}
	return readSummary(ctx, output, len(parts))
}
