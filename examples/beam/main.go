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

	"github.com/fhirkeep/fhirkeep/modes"
)

func main() {
	input := flag.String("input", "", "a pattern for the NDJSON files, such as 'export/*.ndjson'")
	output := flag.String("output", "", "the folder for accepted.ndjson and rejected.ndjson")
	runner := flag.String("runner", "direct", "the Beam runner")
	var mode modes.Mode
	flag.TextVar(&mode, "mode", modes.Default, "which issues reject a resource, such as recoverable")
	flag.Parse()
	beam.Init()
	if *input == "" || *output == "" {
		log.Fatal("--input and --output are needed")
	}

	accepted, rejected, err := run(context.Background(), *runner, *input, *output, mode)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d accepted, %d rejected\n", accepted, rejected)
}

// run builds the pipeline, waits for it, and returns its counters.
func run(ctx context.Context, runner, input, output string, mode modes.Mode) (accepted, rejected int64, err error) {
	pipeline, scope := beam.NewPipelineWithRoot()
	lines := textio.ReadWithFilename(scope, input)
	good, bad := beam.ParDo2(scope, &sortFn{Mode: mode}, lines)
	output = strings.TrimSuffix(output, "/") // it may be a URL, which path.Join would mangle
	textio.Write(scope, output+"/accepted.ndjson", good)
	textio.Write(scope, output+"/rejected.ndjson", bad)

	result, err := beam.Run(ctx, runner, pipeline)
	if err != nil {
		return 0, 0, err
	}
	counts := map[string]int64{}
	for _, counter := range result.Metrics().AllMetrics().Counters() {
		if counter.Namespace() == namespace {
			counts[counter.Name()] += counter.Result()
		}
	}
	return counts["accepted"], counts["rejected"], nil
}
