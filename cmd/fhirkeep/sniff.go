package main

import (
	"bytes"
	"context"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
	"github.com/fhirkeep/fhirkeep/modes"
)

const (
	// headSize is how much of a file is read to tell what it is. A document that is
	// shorter is never streamed.
	headSize = 4 << 20
	// maxDocument is the size of the largest resource that is read whole.
	maxDocument = 1 << 30
)

// isNDJSON tells NDJSON from one document by the first lines of a file. Either may
// be broken, so the lines vote: whole objects for NDJSON, and for a document the
// lines that make sense only within a larger value. A valid document never has
// more of the former. The name settles a tie.
func isNDJSON(head []byte, named bool) bool {
	const sample = 32
	text, _ := input.Decode(head) // A fault is reported when the text is read.
	format, _ := input.Detect(text)
	if format == input.XML {
		return false
	}
	text = bytes.TrimSpace(text)
	if !bytes.Contains(text, []byte{'\n'}) {
		return named
	}

	var seen, starts, objects, fragments int
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF")))
		if len(line) == 0 {
			continue
		}
		if line[0] == '{' {
			starts++
		}
		if isFragment(line) {
			fragments++
		} else if isObject(line) {
			objects++
		}
		seen++
		if seen == sample {
			break
		}
	}
	if format == input.Unknown && objects == 0 {
		return false // It may be an error page, which is named once and not for each line.
	}
	if named {
		return objects >= fragments
	}
	return starts > 1 && objects > fragments
}

func isObject(line []byte) bool {
	return line[0] == '{' && line[len(line)-1] == '}' &&
		jsontext.Value(line).IsValid(jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
}

// isFragment reports whether a line goes on with a value, or leaves one open.
func isFragment(line []byte) bool {
	first, last := line[0], line[len(line)-1]
	return first == '}' || first == ']' || first == ',' ||
		first == '"' && bytes.Contains(line, []byte{':'}) ||
		last == '{' || last == '[' || last == ':'
}

// holdsMany reports whether head is the start of what only --many reads: a JSON array
// of objects, or an object that another follows.
func holdsMany(head []byte) bool {
	text, _ := input.Decode(head)
	decoder := newLenientDecoder(text)
	switch decoder.PeekKind() {
	case '[':
		_, err := decoder.ReadToken()
		return err == nil && (decoder.PeekKind() == '{' || decoder.PeekKind() == ']')
	case '{':
		return decoder.SkipValue() == nil && decoder.PeekKind() == '{'
	}
	return false
}

// needsMany reports whether, given --many, a file is to be read as an array or as
// objects in a row. XML is not, and nor is NDJSON, where a bad line stops nothing.
func needsMany(head []byte) bool {
	text, _ := input.Decode(head)
	if format, _ := input.Detect(text); format != input.JSON {
		return false
	}
	return bytes.HasPrefix(bytes.TrimSpace(text), []byte{'['}) || !isNDJSON(head, false)
}

// newLenientDecoder returns a decoder that minds only the grammar of JSON.
func newLenientDecoder(text []byte) *jsontext.Decoder {
	return jsontext.NewDecoder(bytes.NewBuffer(text), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
}

// startsBundle reports whether head is the start of a Bundle with entries. It goes
// by the first entry, since in JSON the resourceType may come after all of them.
func startsBundle(ctx context.Context, model *fhir.Model, head []byte) bool {
	d := deserialize.New(model, deserialize.UsingMode(modes.Ostrich))
	for entry, err := range d.StreamBundle(bytes.NewReader(head)).Entries(ctx) {
		if err != nil || entry.Element == nil {
			continue
		}
		for member := range fhir.Members(entry.Element) {
			switch member.Name {
			case "fullUrl", "resource", "search", "request", "response":
				return true
			case "item": // of a List
				return false
			}
		}
	}
	return false
}

// looksLikeFHIR reports whether head is the start of JSON or XML that is meant to
// be FHIR.
func looksLikeFHIR(head []byte) bool {
	text, _ := input.Decode(head)
	switch format, _ := input.Detect(text); format {
	case input.JSON:
		return bytes.Contains(text, []byte(`"resourceType"`))
	case input.XML:
		return bytes.Contains(text, []byte(`"http://hl7.org/fhir"`)) || bytes.Contains(text, []byte(`'http://hl7.org/fhir'`))
	}
	return false
}
