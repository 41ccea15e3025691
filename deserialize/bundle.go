package deserialize

import (
	"context"
	"errors"
	"io"
	"iter"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// An Entry is one entry of a streamed Bundle.
type Entry struct {
	// Index is the place of the entry in the input, from 0, and Line the line on
	// which it starts, from 1. An empty entry counts even where it is skipped.
	Index, Line int
	// Element is the whole entry, such as an *r4.BundleEntry. It is nil if nothing
	// of it could be read.
	Element fhir.Base
	// Resource is the entry's resource, or nil.
	Resource fhir.Resource
	// Issues are those that the filter left in this entry.
	Issues []fhir.Issue
}

// OK reports whether the entry passed. The zero Entry, which comes with an error, did not.
func (e Entry) OK() bool { return e.Element != nil && len(e.Issues) == 0 }

// A BundleStream reads a Bundle one entry at a time, so that its size does not
// matter. It is not safe for concurrent use.
type BundleStream struct {
	d      *Deserializer
	r      io.Reader
	bundle schema.Value
	used   bool
}

// StreamBundle returns a stream of the Bundle in r, in JSON or XML. Nothing is
// read until the loop over its entries starts.
func (d *Deserializer) StreamBundle(r io.Reader) *BundleStream { return &BundleStream{d: d, r: r} }

// Entries yields each entry with its own issues. It can be ranged over once.
//
// An error ends the stream. A *[DeserializationFailed] has the issues of the
// Bundle's other elements, and any fault, such as a file cut short, that kept it
// from being read to its end. Any other error is a failure of the reader or the
// end of ctx. A Read that blocks is not interrupted.
//
// With [Workers], the entries of JSON are read ahead and decoded in batches, and still
// come in their order.
func (b *BundleStream) Entries(ctx context.Context) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		wanted := true
		err := b.read(ctx, func(e Entry) bool {
			if ctx.Err() == nil {
				wanted = yield(e, nil)
			}
			return wanted && ctx.Err() == nil
		})
		if wanted && err != nil {
			yield(Entry{}, err)
		}
	}
}

// Bundle returns the Bundle without its entries. During the loop it has the
// elements that stood before the current entry, and after it all of them. It is
// nil if nothing has been read.
func (b *BundleStream) Bundle() fhir.Resource {
	bundle, _ := b.bundle.Interface().(fhir.Resource)
	return bundle
}

// read hands each entry to emit until that returns false, and returns the error that
// ends the stream.
func (b *BundleStream) read(ctx context.Context, emit func(Entry) bool) error {
	if b.d.config.Model == nil {
		return errNoModel
	}
	if b.used {
		return errors.New("deserialize: the entries of this Bundle have been read already")
	}
	b.used = true
	src := input.NewReader(contextReader{ctx, b.r})
	format, err := b.d.formatOfStream(src)
	if fault, isData := errors.AsType[*input.Error](err); isData {
		return failure(schema.Value{}, []fhir.Issue{parse.InputIssue(fault)})
	}
	if err != nil {
		return streamError(ctx, err)
	}

	s := parse.NewState(&b.d.config)
	defer s.Release()
	s.Watch(ctx)
	// A fault that stops the read within an entry is one of the whole Bundle too.
	var ending []fhir.Issue
	each := func(e parse.Entry) bool {
		b.bundle = e.Bundle
		if s.Stopped() {
			ending = unreadableOf(e.Issues)
		}
		entry := Entry{Index: e.Index, Line: e.Line, Issues: e.Issues}
		entry.Element, _ = e.Value.Interface().(fhir.Base)
		entry.Resource, _ = e.Value.Child("resource").Interface().(fhir.Resource)
		return emit(entry)
	}
	if format == input.JSON {
		b.bundle, err = parse.JSON.ReadBundle(s, src, b.d.workerCount(), each)
	} else {
		b.bundle, err = parse.XML.ReadBundle(s, src, each)
	}
	switch {
	case err != nil:
		return streamError(ctx, err)
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return failure(b.bundle, append(s.TakeIssues(), ending...))
}

// formatOfStream returns the format in which to read src. An *input.Error concerns the data.
func (d *Deserializer) formatOfStream(src *input.Reader) (input.Format, error) {
	format, err := src.Detect()
	if err != nil {
		return format, err
	}
	if fault := d.parsers().Check(format); fault != nil {
		return format, fault
	}
	return format, nil
}

// unreadableOf returns the issues that have a READ code.
func unreadableOf(issues []fhir.Issue) []fhir.Issue {
	var found []fhir.Issue
	for _, issue := range issues {
		if codes.Unreadable(string(issue.Code)) {
			found = append(found, issue)
		}
	}
	return found
}
