package deserialize

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
	"runtime"

	"github.com/fhirkeep/fhirkeep/deserialize/internal/lines"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
	"github.com/fhirkeep/fhirkeep/jsonparse"
)

// A Record is the result of one line of NDJSON.
type Record struct {
	// Line is the number of the line, counted from 1, as in the issues.
	Line int
	// Resource is all that could be read of the line, or nil if nothing could.
	Resource fhir.Resource
	// Issues are those that the filter left.
	Issues []fhir.Issue
	// Raw is the text of a line that has issues, so that it can be set aside as it
	// came. It is nil for a line that was over MaxSize and, without [KeepRaw], for
	// one that passed.
	Raw []byte
}

// OK reports whether the line passed. The zero Record, which comes with an error, did not.
func (r Record) OK() bool { return r.Resource != nil && len(r.Issues) == 0 }

// NDJSON reads one resource from each line of r, in constant memory. Blank lines
// are skipped. A bad line gives a Record with its issues, and reading goes on.
//
// The error is never about the data: it is a failure of r or the end of ctx, and
// it ends the stream. When the loop ends, for whatever reason, no goroutine is
// left and r is not read again, though it may have been read ahead. A Read that
// blocks is not interrupted. With [Workers], records come in batches, so leave
// that out for a stream that trickles.
func (d *Deserializer) NDJSON(ctx context.Context, r io.Reader) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		if d.config.Model == nil {
			yield(Record{}, errNoModel)
			return
		}
		splitter := lines.NewSplitter(input.NewReader(contextReader{ctx, r}), d.config.MaxSize)
		emit := func(record Record) bool {
			if err := ctx.Err(); err != nil {
				yield(Record{}, err)
				return false
			}
			return yield(record, nil)
		}

		var err error
		if workers := orDefault(d.workers, runtime.GOMAXPROCS(0)); workers > 1 {
			err = d.decodeInParallel(splitter, workers, emit)
		} else {
			err = d.decodeInTurn(splitter, emit)
		}

		undecodable, isData := errors.AsType[*input.Error](err)
		switch {
		case isData:
			emit(Record{Line: undecodable.Line, Issues: []fhir.Issue{parse.InputIssue(undecodable)}})
		case err != nil && !input.IsEOF(err):
			yield(Record{}, streamError(ctx, err))
		}
	}
}

// decodeInTurn returns the error that ended the input, or nil if emit ended the loop.
func (d *Deserializer) decodeInTurn(splitter *lines.Splitter, emit func(Record) bool) (err error) {
	for chunk := (lines.Chunk{}); ; {
		if chunk, err = splitter.Next(chunk.Data); err != nil {
			return err
		}
		if !d.decodeChunk(chunk, emit) {
			return nil
		}
	}
}

// decodeChunk reports whether emit took all the records of a chunk.
func (d *Deserializer) decodeChunk(chunk lines.Chunk, emit func(Record) bool) bool {
	if chunk.Skipped && !emit(refusedLine(d.config.TooLargeAt(chunk.First-1))) {
		return false
	}
	number := chunk.First - 1
	for line := range bytes.Lines(chunk.Data) {
		number++
		// Files that were joined end to end have byte order marks in the middle.
		line = bytes.TrimPrefix(bytes.TrimRight(line, rules.Space), []byte("\uFEFF"))
		if len(line) > 0 && !emit(d.decodeLine(line, number)) {
			return false
		}
	}
	return true
}

func (d *Deserializer) decodeLine(line []byte, number int) Record {
	if len(line) > d.config.MaxSize {
		return refusedLine(d.config.TooLargeAt(number))
	}
	record := Record{Line: number}
	if fault := checkLine(line); fault != nil {
		fault.Line = number
		record = refusedLine(fault)
	} else {
		s := parse.NewState(&d.config)
		v := jsonparse.Internal.ReadLine(s, schema.View(line), parse.Origin{Lines: number - 1})
		record.Resource, _ = v.Interface().(fhir.Resource)
		record.Issues = s.TakeIssues()
		s.Release()
	}
	if d.keepRaw || !record.OK() {
		record.Raw = bytes.Clone(line)
	}
	return record
}

// checkLine says why a line cannot be given to the JSON parser.
func checkLine(line []byte) *input.Error {
	format, fault := input.Detect(line)
	if fault == nil && format != input.JSON {
		return parse.WrongFormat(input.JSON)
	}
	return fault
}

func refusedLine(fault *input.Error) Record {
	return Record{Line: fault.Line, Issues: []fhir.Issue{parse.InputIssue(fault)}}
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
