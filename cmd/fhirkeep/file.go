package main

import (
	"fmt"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
)

// A file is a source that is being read, with what is learned about it as a whole.
type file struct {
	source
	opts   *options
	reader *deserialize.Deserializer
	// lines is set for NDJSON.
	lines bool
	// resources counts those that have been reported.
	resources int
	hint      releaseHint
	// tolerated counts the issues that the policy ignored, and lost those of them
	// with which data was dropped.
	tolerated, lost atomic.Int64
}

func newFile(s source, opts *options) *file {
	f := &file{source: s, opts: opts}
	settings := []deserialize.Option{deserialize.Workers(0), deserialize.OnIgnored(f.tolerate)}
	if opts.command == "validate" {
		settings = []deserialize.Option{deserialize.Workers(0), deserialize.KeepRaw()}
	}
	f.reader = opts.policy.deserializer(opts.release.model, settings...)
	return f
}

func (f *file) tolerate(issue fhir.Issue) {
	f.tolerated.Add(1)
	if issue.Severity == fhir.SeverityFatal {
		f.lost.Add(1)
	}
}

// A place is where a resource stands.
type place struct {
	file *file
	// line is 0 unless the file is NDJSON.
	line int
}

func (p place) String() string {
	if p.line == 0 {
		return p.file.name
	}
	return fmt.Sprintf("%s:%d", p.file.name, p.line)
}

// An item is one resource on its way to a command: a document that has yet to be
// read, or a line of NDJSON that has been.
type item struct {
	place
	deserialize.Record
}

// read returns all that can be read of the item, and the issues that fail it.
func (it item) read() (fhir.Resource, []fhir.Issue) {
	f := it.file
	if !f.lines {
		it.Resource, it.Issues, _ = f.reader.TryDeserialize(it.Raw)
	}
	if !it.OK() {
		f.hint.try(f.opts.release, it.Issues, func(other release) bool {
			_, _, ok := f.opts.policy.deserializer(other.model).TryDeserialize(it.Raw)
			return ok
		})
	}
	return it.Resource, it.Issues
}

// A verdict is what is reported of one resource.
type verdict struct {
	place
	ok     bool
	issues []fhir.Issue
}

// judge returns the verdict on a resource that any issue fails.
func (p place) judge(issues []fhir.Issue) verdict { return verdict{p, len(issues) == 0, issues} }

// failure returns the verdict on a resource that was read, but on which the command
// failed. Its issue has no code, since it finds no fault with the data.
func (p place) failure(err error) verdict {
	return p.judge([]fhir.Issue{{Severity: fhir.SeverityError, Type: "processing", Message: err.Error()}})
}
