package serialize

import (
	"errors"
	"fmt"
	"io"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/jsonwrite"
)

// An NDJSONWriter writes resources as NDJSON, one on each line. It buffers, so
// call Flush at the end. It is not safe for concurrent use.
type NDJSONWriter struct {
	w   io.Writer
	buf []byte
	err error // of w
}

// NewNDJSONWriter returns a writer of NDJSON to w.
func NewNDJSONWriter(w io.Writer) *NDJSONWriter { return &NDJSONWriter{w: w} }

// flushAt is how much an NDJSONWriter gathers before it writes.
const flushAt = 64 << 10

// Write adds a line. A resource that JSON cannot carry is an error that leaves no
// trace in the output, and writing can go on. After a failure of the underlying
// writer, all calls return that.
func (w *NDJSONWriter) Write(resource fhir.Resource) error {
	if w.err != nil {
		return w.err
	}
	v := schema.ValueOf(resource)
	if v.IsZero() {
		return errors.New("serialize: cannot write JSON: the resource is nil")
	}
	line, err := jsonwrite.Append(w.buf, v)
	if err != nil {
		return fmt.Errorf("serialize: cannot write JSON: %w", err)
	}
	w.buf = line
	if w.buf = append(w.buf, '\n'); len(w.buf) >= flushAt {
		return w.Flush()
	}
	return nil
}

// Flush writes the lines that have been gathered.
func (w *NDJSONWriter) Flush() error {
	if w.err != nil || len(w.buf) == 0 {
		return w.err
	}
	if _, err := w.w.Write(w.buf); err != nil {
		w.err = fmt.Errorf("serialize: writing the output: %w", err)
	}
	if w.buf = w.buf[:0]; cap(w.buf) > maxPooled {
		w.buf = nil
	}
	return w.err
}
