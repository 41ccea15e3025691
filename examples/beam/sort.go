package main

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/goccy/go-json"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// Beam finds the function by its registered name on each worker.
func init() { register.DoFn2x2[context.Context, part, string, error](&sortFn{}) }

// sortFn sorts the lines of one input file into two output files. Beam ships its
// exported fields to the workers, and calls Setup on each.
type sortFn struct {
	Mode   modes.Mode
	Output string

	reader *deserialize.Deserializer
}

// A tally is one line of the summary.
type tally struct {
	File     string `json:"file"`
	Accepted int64  `json:"accepted"`
	Rejected int64  `json:"rejected"`
}

// A rejection is one line of a file of rejected lines.
type rejection struct {
	File string `json:"file"`
	Line int    `json:"line"`
	// Text is the line as it came, in a string since it may not be JSON.
	Text    string          `json:"text"`
	Outcome json.RawMessage `json:"outcome"`
}

func (fn *sortFn) Setup() {
	fn.reader = deserialize.New(r4.Model, deserialize.UsingMode(fn.Mode), deserialize.KeepRaw())
}

// ProcessElement returns the file's tally as JSON. If Beam runs it again after a
// failure, it writes the same two files anew, so no line is there twice.
func (fn *sortFn) ProcessElement(ctx context.Context, p part) (string, error) {
	t := tally{File: p.File}
	err := withInput(ctx, p.File, func(input io.Reader) error {
		return withOutput(ctx, fmt.Sprintf("%s/accepted-%05d.ndjson", fn.Output, p.Number), func(accepted io.Writer) error {
			return withOutput(ctx, fmt.Sprintf("%s/rejected-%05d.ndjson", fn.Output, p.Number), func(rejected io.Writer) error {
				return fn.sort(ctx, input, accepted, rejected, &t)
			})
		})
	})
	if err != nil {
		return "", fmt.Errorf("%s: %w", p.File, err)
	}
	line, err := json.Marshal(t)
	return string(line), err
}

// sort treats a bad line as output. It fails only if lines would go unaccounted
// for, as in a gzip file that was cut short.
func (fn *sortFn) sort(ctx context.Context, input io.Reader, accepted, rejected io.Writer, t *tally) error {
	for record, err := range fn.reader.NDJSON(ctx, input) {
		switch {
		case err != nil:
			return err
		case record.OK():
			t.Accepted++
			_, err = fmt.Fprintf(accepted, "%s\n", record.Raw)
		case record.Raw == nil && record.Issues[0].Code == deserialize.InvalidEncoding:
			// This is no line: the file itself cannot be decoded beyond this point.
			return errors.New(record.Issues[0].String())
		default:
			t.Rejected++
			err = reject(rejected, t.File, record)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func reject(w io.Writer, file string, record deserialize.Record) error {
	outcome, err := serialize.JSON(r4.Model.OperationOutcome(record.Issues))
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(rejection{file, record.Line, string(record.Raw), outcome})
}

// withInput calls use with the content of a file, which may be gzipped whatever its name.
func withInput(ctx context.Context, name string, use func(io.Reader) error) error {
	fs, err := filesystem.New(ctx, name)
	if err != nil {
		return err
	}
	defer fs.Close()
	file, err := fs.OpenRead(ctx, name)
	if err != nil {
		return err
	}
	defer file.Close()

	buffered := bufio.NewReader(file)
	magic, err := buffered.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if string(magic) != "\x1F\x8B" {
		return use(buffered)
	}
	unzipped, err := gzip.NewReader(buffered)
	if err != nil {
		return err
	}
	return use(unzipped)
}

// withOutput calls use with a writer that replaces a file.
func withOutput(ctx context.Context, name string, use func(io.Writer) error) error {
	fs, err := filesystem.New(ctx, name)
	if err != nil {
		return err
	}
	defer fs.Close()
	file, err := fs.OpenWrite(ctx, name)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	return errors.Join(use(buffered), buffered.Flush(), file.Close())
}
