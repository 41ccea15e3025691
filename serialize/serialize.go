// Package serialize writes resources and datatypes as FHIR JSON, XML and NDJSON:
// whole, as a [Summary], or a Bundle one entry at a time with a [BundleWriter].
//
// Elements come in the order of the specification. Nothing is validated or
// repaired: overflow and invalid values are written in the shape in which they
// came. Elements that hold nothing are left out, as FHIR requires. What a format
// cannot carry is an error that names the path, never a silent change.
package serialize

import (
	"bytes"
	"errors"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/jsonwrite"
	"github.com/fhirkeep/fhirkeep/serialize/internal/xmlwrite"
)

// JSON returns x as FHIR JSON, with resourceType first and without a final line
// break. The characters <, > and & are not escaped.
//
// It is an error if reading the result would lose data, as it would from two
// variants of a choice, or if x holds text that is not UTF-8.
func JSON(x fhir.Base, options ...Option) ([]byte, error) {
	return newEncoder(formatJSON, options).encode(x)
}

// AppendJSON is [JSON] for a caller that has a buffer to reuse. It appends x to dst
// and returns the longer slice, or dst itself with an error.
func AppendJSON(dst []byte, x fhir.Base, options ...Option) ([]byte, error) {
	return newEncoder(formatJSON, options).append(dst, schema.ValueOf(x))
}

// XML returns x as FHIR XML in UTF-8, without an XML declaration or a final line
// break. The root is named for the type of x. Narrative is written as it is, even
// with [Indented].
//
// The result is always well-formed. It is an error if x holds a character that XML
// forbids, such as a control character; a narrative that is not one well-formed
// div, or has extensions; or a name in overflow that is not an XML name.
func XML(x fhir.Base, options ...Option) ([]byte, error) {
	return newEncoder(formatXML, options).encode(x)
}

type format string

const (
	formatJSON format = "JSON"
	formatXML  format = "XML"
)

// An encoder writes elements in one format, with one set of options.
type encoder struct {
	format format
	settings
}

func newEncoder(f format, options []Option) encoder { return encoder{f, settingsOf(options)} }

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// maxPooled is the size from which a buffer is not kept for the next call.
const maxPooled = 1 << 20

// encode writes into a pooled buffer, so that the result takes one allocation.
func (e encoder) encode(x fhir.Base) ([]byte, error) {
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)
	out, err := e.append((*buffer)[:0], schema.ValueOf(x))
	if err != nil {
		return nil, err
	}
	if cap(out) > maxPooled {
		return out, nil
	}
	*buffer = out
	return bytes.Clone(out), nil
}

// append is write with the error that callers of the package get.
func (e encoder) append(dst []byte, v schema.Value) ([]byte, error) {
	out, err := e.write(dst, v)
	if err != nil {
		return dst, e.refusal(err)
	}
	return out, nil
}

func (e encoder) refusal(cause error) error {
	return &refusal{e.format, cause}
}

// A refusal is the error for what a format cannot carry.
type refusal struct {
	format format
	cause  error
}

func (r *refusal) Error() string {
	return "serialize: cannot write " + string(r.format) + ": " + r.cause.Error()
}

func (r *refusal) Unwrap() error { return r.cause }

// write appends as much of v as the options ask for.
func (e encoder) write(dst []byte, v schema.Value) (out []byte, err error) {
	switch {
	case e.err != nil:
		return dst, e.err
	case v.IsZero():
		return dst, errors.New("the element is nil")
	case e.subset != nil && !e.subset.IsZero():
		v, err = e.subset.Apply(v)
		if err != nil {
			return dst, err
		}
	}
	switch {
	case e.format == formatXML:
		return xmlwrite.Append(dst, v, e.indented)
	case e.indented:
		return appendIndentedJSON(dst, v)
	}
	return jsonwrite.Append(dst, v)
}

func appendIndentedJSON(dst []byte, v schema.Value) ([]byte, error) {
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)
	compact, err := jsonwrite.Append((*buffer)[:0], v)
	if err != nil {
		return dst, err
	}
	if cap(compact) <= maxPooled {
		*buffer = compact
	}
	return jsonwrite.AppendIndented(dst, compact), nil
}
