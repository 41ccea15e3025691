package serialize

import (
	"io"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An NDJSONWriter writes resources as NDJSON, one on each line. It buffers, so
// call Flush at the end. It is not safe for concurrent use.
type NDJSONWriter struct {
	settings settings
	out      output
}

// NewNDJSONWriter returns a writer of NDJSON to w.
func NewNDJSONWriter(w io.Writer) *NDJSONWriter { return &NDJSONWriter{out: output{w: w}} }

// SetOptions sets the options, such as [Summary], for the lines to come. They
// replace those of an earlier call. [Indented] has no effect on NDJSON.
func (w *NDJSONWriter) SetOptions(options ...Option) {
	w.settings = settingsOf(options)
	w.settings.indented = false
}

// Write adds a line. A resource that JSON cannot carry is an error that leaves no
// trace in the output, and writing can go on. After a failure of the underlying
// writer, all calls return that.
func (w *NDJSONWriter) Write(resource fhir.Resource) error {
	if w.out.err != nil {
		return w.out.err
	}
	buf, err := encoder{formatJSON, w.settings}.append(w.out.buf, schema.ValueOf(resource))
	if err != nil {
		return err
	}
	buf = append(buf, '\n')
	w.out.buf = buf
	return w.out.flushIfFull()
}

// Flush writes the lines that have been gathered.
func (w *NDJSONWriter) Flush() error { return w.out.flush() }
