package deserialize

import (
	"context"
	"io"
	"iter"

	"github.com/fhirkeep/fhirkeep/deserialize/internal/values"
	"github.com/fhirkeep/fhirkeep/internal/pipeline"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// Many is [Deserializer.NDJSON] for resources in a JSON array, or for objects in a
// row with any white space in and between them, as jq and databases write them.
// Several arrays may follow each other. A fault in an array's own punctuation, such
// as a missing end, is a Record with a [MalformedJSON].
//
// Many finds the end of a resource by its brackets, so one that lacks a bracket
// takes the next ones with it. Use NDJSON where each has a line of its own.
func (d *Deserializer) Many(ctx context.Context, r io.Reader) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		splitter := values.NewSplitter(input.NewReader(contextReader{ctx, r}), d.config.MaxSize)
		yieldRecords(ctx, d, pipeline.Pipeline[values.Chunk, Record]{
			Next: func(chunk *values.Chunk) (size int, err error) {
				err = splitter.Next(chunk)
				return len(chunk.Data), err
			},
			Work: func(chunk *values.Chunk, emit func(Record) bool) {
				for _, item := range chunk.Items {
					if !emit(d.readItem(ctx, chunk, item)) {
						return
					}
				}
			},
		}, yield)
	}
}

func (d *Deserializer) readItem(ctx context.Context, chunk *values.Chunk, item values.Item) Record {
	if item.Fault != nil {
		return refusedRecord(item.Fault)
	}
	return d.readRecord(ctx, chunk.Data[item.Start:item.End], item.Origin)
}
