// Package serialize writes resources and datatypes as FHIR JSON, XML and NDJSON.
//
// Elements come in the order of the specification. Nothing is validated or
// repaired: overflow and invalid values are written in the shape in which they
// came. Elements that hold nothing are left out, as FHIR requires. What a format
// cannot carry is an error that names the path, never a silent change.
package serialize

import (
	"bytes"
	"errors"
	"fmt"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/jsonwrite"
)

// An Option changes how an element is written.
type Option func(*settings)

type settings struct {
	indented bool
}

func settingsOf(options []Option) settings {
	if len(options) == 0 {
		return settings{} // without the allocation that an Option costs
	}
	var s settings
	for _, option := range options {
		option(&s)
	}
	return s
}

// Indented puts each element on a line of its own, indented by two spaces for
// each level. The default is compact.
func Indented() Option { return func(s *settings) { s.indented = true } }

// JSON returns x as FHIR JSON, with resourceType first and without a final line
// break. The characters <, > and & are not escaped.
func JSON(x fhir.Base, options ...Option) ([]byte, error) {
	out, err := write(x, jsonwrite.Append)
	if err == nil && settingsOf(options).indented {
		out, err = jsonwrite.Indent(out)
	}
	if err != nil {
		return nil, fmt.Errorf("serialize: cannot write JSON: %w", err)
	}
	return out, nil
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// maxPooled is the size from which a buffer is handed to the caller rather than
// copied and kept.
const maxPooled = 1 << 20

// write runs a writer on a pooled buffer, so that the result takes one allocation.
func write(x fhir.Base, appendTo func([]byte, schema.Value) ([]byte, error)) ([]byte, error) {
	v := schema.ValueOf(x)
	if v.IsZero() {
		return nil, errors.New("the element is nil")
	}
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)
	out, err := appendTo((*buffer)[:0], v)
	if err != nil {
		return nil, err
	}
	if cap(out) > maxPooled {
		return out, nil
	}
	*buffer = out
	return bytes.Clone(out), nil
}
