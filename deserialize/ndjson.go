package deserialize

import (
	"bytes"
	"context"
	"io"
	"iter"

	"github.com/fhirkeep/fhirkeep/deserialize/internal/lines"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/pipeline"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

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
		splitter := lines.NewSplitter(input.NewReader(contextReader{ctx, r}), d.config.MaxSize)
		yieldRecords(ctx, d, pipeline.Pipeline[lines.Chunk, Record]{
			Next: func(chunk *lines.Chunk) (size int, err error) {
				*chunk, err = splitter.Next(chunk.Data)
				return len(chunk.Data), err
			},
			Work: func(chunk *lines.Chunk, emit func(Record) bool) { d.readLines(ctx, chunk, emit) },
		}, yield)
	}
}

// readLines passes the record of each line of a chunk to emit, until that returns false.
func (d *Deserializer) readLines(ctx context.Context, chunk *lines.Chunk, emit func(Record) bool) {
	origin := parse.Origin{Lines: chunk.First - 1}
	if chunk.Skipped && !emit(refusedRecord(d.config.TooLargeAt(chunk.First-1))) {
		return
	}
	for line := range bytes.Lines(chunk.Data) {
		// Files that were joined end to end have byte order marks in the middle.
		line = bytes.TrimPrefix(bytes.TrimRight(line, rules.Space), []byte("\uFEFF"))
		if len(line) > 0 && !emit(d.readRecord(ctx, line, origin)) {
			return
		}
		origin.Lines++
	}
}
