package deserialize

import (
	"bytes"
	"context"
	"errors"
	"io"
	"runtime"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/pipeline"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// A Record is the result of one line of [Deserializer.NDJSON], or of one value of
// [Deserializer.Many].
type Record struct {
	// Line is the number of the line on which it starts, counted from 1, as in the issues.
	Line int
	// Resource is all that could be read, or nil if nothing could.
	Resource fhir.Resource
	// Issues are those that the filter left.
	Issues []fhir.Issue
	// Raw is the text of a record that has issues, so that it can be set aside as it
	// came. It is nil for one that was over MaxSize and, without [KeepRaw], for one
	// that passed.
	Raw []byte
	// Column is where it starts in its line, counted in characters from 1.
	Column int
}

// OK reports whether the record passed. The zero Record, which comes with an error, did not.
func (r Record) OK() bool { return r.Resource != nil && len(r.Issues) == 0 }

// yieldRecords runs a pipeline that has all but its Emit, and passes its records
// and its error to the loop of the caller.
func yieldRecords[B any](ctx context.Context, d *Deserializer, p pipeline.Pipeline[B, Record], yield func(Record, error) bool) {
	if d.config.Model == nil {
		yield(Record{}, errNoModel)
		return
	}
	p.Emit = func(record Record) bool {
		// The end of ctx may have cut this record short, so it is not passed on.
		if err := ctx.Err(); err != nil {
			yield(Record{}, err)
			return false
		}
		return yield(record, nil)
	}
	err := p.Run(d.workerCount())

	fault, concernsData := errors.AsType[*input.Error](err)
	switch {
	case concernsData:
		p.Emit(refusedRecord(fault))
	case err != nil && !input.IsEOF(err):
		yield(Record{}, streamError(ctx, err))
	}
}

// workerCount returns the number of goroutines on which a stream is decoded.
func (d *Deserializer) workerCount() int { return orDefault(d.workers, runtime.GOMAXPROCS(0)) }

// readRecord reads one resource in JSON, which starts at origin in its stream.
func (d *Deserializer) readRecord(ctx context.Context, text []byte, origin parse.Origin) Record {
	record := Record{Line: origin.Lines + 1, Column: origin.Columns + 1}
	if len(text) > d.config.MaxSize {
		return refusedRecord(d.config.TooLargeAt(record.Line))
	}
	if fault := checkJSON(text); fault != nil {
		fault.Line = record.Line
		fault.Column += origin.Columns
		record.Issues = []fhir.Issue{parse.InputIssue(fault)}
	} else {
		s := parse.NewState(&d.config)
		s.Watch(ctx)
		v := parse.JSON.ReadLine(s, schema.View(text), origin)
		record.Resource, _ = v.Interface().(fhir.Resource)
		record.Issues = s.TakeIssues()
		s.Release()
	}
	if d.keepRaw || !record.OK() {
		record.Raw = bytes.Clone(text)
	}
	return record
}

// checkJSON says why text cannot be given to the JSON parser.
func checkJSON(text []byte) *input.Error {
	format, fault := input.Detect(text)
	if fault == nil && format != input.JSON {
		return parse.WrongFormat(input.JSON)
	}
	return fault
}

// refusedRecord is the record for input of which nothing is kept.
func refusedRecord(fault *input.Error) Record {
	return Record{Line: fault.Line, Column: fault.Column, Issues: []fhir.Issue{parse.InputIssue(fault)}}
}

// A contextReader fails once its context has ended.
type contextReader struct {
	ctx context.Context
	r   io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}

// streamError returns the context's own error as it is, and wraps any other.
func streamError(ctx context.Context, err error) error {
	if ended := ctx.Err(); ended != nil && errors.Is(err, ended) {
		return ended
	}
	return readError(err)
}
