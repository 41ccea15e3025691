package main

import (
	"context"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/goccy/go-json"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// namespace is that of the pipeline's counters.
const namespace = "fhirkeep"

// Beam finds the function by its registered name on each worker.
func init() {
	register.DoFn5x1[context.Context, string, string, func(string), func(string), error](&sortFn{})
	register.Emitter1[string]()
}

// sortFn sends each line to one of two outputs. Beam ships its exported fields to
// the workers, and calls Setup on each.
type sortFn struct {
	Mode modes.Mode

	reader *deserialize.Deserializer
}

// A rejection is one line of rejected.ndjson.
type rejection struct {
	File string `json:"file"`
	// Text is the line as it came, in a string since it may not be JSON.
	Text    string          `json:"text"`
	Outcome json.RawMessage `json:"outcome"`
}

func (fn *sortFn) Setup() {
	fn.reader = deserialize.New(r4.Model, deserialize.UsingMode(fn.Mode), deserialize.UsingFormat(deserialize.JSON))
}

// ProcessElement returns no error for bad data, since that would fail the job.
func (fn *sortFn) ProcessElement(ctx context.Context, file, line string, accept, reject func(string)) error {
	if line = strings.Trim(line, " \t\r\uFEFF"); line == "" {
		return nil
	}
	_, issues, ok := fn.reader.TryDeserialize([]byte(line))
	if ok {
		beam.NewCounter(namespace, "accepted").Inc(ctx, 1)
		accept(line)
		return nil
	}

	outcome, err := serialize.JSON(r4.Model.OperationOutcome(issues))
	if err != nil {
		return err
	}
	text, err := json.Marshal(rejection{file, line, outcome})
	if err != nil {
		return err
	}
	beam.NewCounter(namespace, "rejected").Inc(ctx, 1)
	reject(string(text))
	return nil
}
