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

// headSize is how much of a file is read to tell what it is. A document that is
// shorter is never streamed.
const headSize = 4 << 20

// isNDJSON tells NDJSON from one document by the first lines of a file. Either may
// be broken, so the lines vote: whole objects for NDJSON, and for a document the
// lines that make sense only within a larger value. A valid document never has
// more of the former. The name settles a tie.
func isNDJSON(head []byte, named bool) bool {
	const sample = 32
	text, _ := input.Decode(head) // a fault is reported when the text is read
	format, _ := input.Detect(text)
	if format == input.XML {
		return false
	}
	if text = bytes.TrimSpace(text); !bytes.Contains(text, []byte{'\n'}) {
		return named
	}

	var seen, starts, objects, fragments int
	for line := range bytes.Lines(text) {
		if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF"))); len(line) == 0 {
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
		if seen++; seen == sample {
			break
		}
	}
	if format == input.Unknown && objects == 0 {
		return false // an error page, say, which is named once and not for each line
	}
	return named && objects >= fragments || starts > 1 && objects > fragments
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
