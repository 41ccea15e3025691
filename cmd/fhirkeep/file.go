package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/validate"
)

// A layout is how the resources stand in a file.
type layout uint8

const (
	oneDocument layout = iota
	ndjsonLines
	// manyResources is a JSON array, or objects in a row.
	manyResources
)

// A file is a source that is being read, with what is learned about it as a whole.
type file struct {
	source
	opts   *options
	reader *deserialize.Deserializer
	layout layout
	// resources counts those that have been reported.
	resources int
	hints     hints
	// tolerated counts the issues that the policy ignored, and lost those of them
	// with which data was dropped.
	tolerated, lost atomic.Int64
}

func (b *batch) newFile(s source) *file {
	f := &file{source: s, opts: b.opts}
	policy, model := b.opts.policy, b.opts.release.model
	if b.opts.command == "validate" {
		// The validator reads each resource again, and it is that reading which counts.
		// One short record can lack a dozen elements, which is too dear to report twice.
		f.reader = policy.uncounted().deserializer(model, deserialize.Workers(0), deserialize.KeepRaw(),
			deserialize.Ignoring(validate.MandatoryElementMustBePresent))
	} else {
		f.reader = policy.deserializer(model, deserialize.Workers(0), deserialize.OnIgnored(f.tolerate))
	}
	return f
}

func (f *file) tolerate(issue fhir.Issue) {
	f.tolerated.Add(1)
	if isFatal(issue) {
		f.lost.Add(1)
	}
}

func isFatal(issue fhir.Issue) bool { return issue.Severity == fhir.SeverityFatal }

// items yields the resources of a file that holds several, from r, which reads in.
func (f *file) items(ctx context.Context, in *content, r io.Reader) iter.Seq2[item, error] {
	records := f.reader.NDJSON
	if f.layout == manyResources {
		records = f.reader.Many
	}
	return func(yield func(item, error) bool) {
		number := 0
		for record, err := range records(ctx, r) {
			if err == nil && in.compressed {
				err = in.limit.charge(recordCost)
			}
			at := place{file: f, line: record.Line}
			if f.layout == manyResources {
				number++
				at.number = number
			}
			if !yield(item{at, record}, err) {
				return
			}
		}
	}
}

// A place is where a resource stands.
type place struct {
	file *file
	// line is where it starts. It is 0 if the file is one document.
	line int
	// number counts the resources from 1 where several may share a line, and is otherwise 0.
	number int
}

func (p place) String() string {
	switch {
	case p.number > 0:
		return fmt.Sprintf("%s#%d", p.file.name, p.number)
	case p.line > 0:
		return p.file.name + ":" + strconv.Itoa(p.line)
	}
	return p.file.name
}

// An item is one resource on its way to a command: a document that has yet to be
// read, or a record of a stream that has been.
type item struct {
	place
	deserialize.Record
}

// String names the item by its place. Its Record has a String too.
func (it item) String() string { return it.place.String() }

// read returns all that can be read of the item, and the issues that fail it. Once ctx
// has ended the result means nothing, and the batch drops it.
func (it item) read(ctx context.Context) (fhir.Resource, []fhir.Issue) {
	if it.line == 0 {
		it.Resource, it.Issues = readWhole(ctx, it.file.reader, it.Raw)
	}
	if !it.OK() {
		it.file.hints.consider(ctx, it)
	}
	return it.Resource, it.Issues
}

// positionInFile turns a position within the item's own text into one within its file.
// Line 0 means that there is no position.
func (it item) positionInFile(line, column int) (int, int) {
	if it.line == 0 || line == 0 {
		return line, column
	}
	if line == 1 && it.number > 0 { // It may have started in the middle of a line.
		column += it.Column - 1
	}
	return line + it.line - 1, column
}

// readWhole returns all that can be read of a document, and the issues that fail it.
func readWhole(ctx context.Context, d *deserialize.Deserializer, data []byte) (fhir.Resource, []fhir.Issue) {
	resource, err := d.DeserializeContext(ctx, data)
	if failed, ok := errors.AsType[*deserialize.DeserializationFailed](err); ok {
		return failed.PartialResult, failed.Issues
	}
	return resource, nil
}
