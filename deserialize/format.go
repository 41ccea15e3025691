package deserialize

import (
	"strconv"
	"strings"
)

// A Format is one of FHIR's wire formats.
type Format uint8

// The formats. With Detect, which is the default, the format is detected from the input.
const (
	Detect Format = iota
	JSON
	XML
)

// UsingFormat accepts only one format, such as the one that a Content-Type names.
func UsingFormat(format Format) Option { return func(s *settings) { s.format = format } }

// MediaType returns the format's Content-Type, such as "application/fhir+json".
// It is empty for Detect.
func (f Format) MediaType() string {
	switch f {
	case JSON:
		return "application/fhir+json"
	case XML:
		return "application/fhir+xml"
	}
	return ""
}

// FormatOf returns the format that a Content-Type or the value of a _format
// parameter names. It knows FHIR's media types, their older spellings, and the
// general ones for JSON and XML. Letter case and parameters do not count.
func FormatOf(mediaType string) (format Format, ok bool) {
	name, _, _ := strings.Cut(mediaType, ";")
	// In a URL's query, the + of a media type is often left unescaped and read as a space.
	switch strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), " ", "+") {
	case "application/fhir+json", "application/json+fhir", "application/json", "text/json", "json":
		return JSON, true
	case "application/fhir+xml", "application/xml+fhir", "application/xml", "text/xml", "xml":
		return XML, true
	}
	return Detect, false
}

// AcceptedFormat returns the format that an Accept header prefers: the one with
// the higher q, then the one that is named rather than covered by a wildcard, then
// the one that comes first. It is JSON for an empty header or a wildcard alone. If
// the header rules out both, ok is false, and the answer is 406 Not Acceptable.
func AcceptedFormat(accept string) (format Format, ok bool) {
	if strings.TrimSpace(accept) == "" {
		return JSON, true
	}
	json, xml := preferenceFor(JSON, accept), preferenceFor(XML, accept)
	switch {
	case json.quality == 0 && xml.quality == 0:
		return Detect, false
	case xml.beats(json):
		return XML, true
	}
	return JSON, true
}

// A preference is what an Accept header says of one format.
type preference struct {
	quality     float64
	specificity int
	order       int // of the media range in the header
}

// How closely a media range names a format. The closest range decides its quality.
const (
	unrelated    = iota
	anyType      // */*
	anySubtype   // application/*
	generalType  // application/json
	ownMediaType // application/fhir+json
)

func (p preference) beats(other preference) bool {
	if p.quality != other.quality {
		return p.quality > other.quality
	}
	if named := p.specificity >= generalType; named != (other.specificity >= generalType) {
		return named
	}
	return p.order < other.order
}

func preferenceFor(format Format, accept string) preference {
	var best preference
	order := 0
	for mediaRange := range strings.SplitSeq(accept, ",") {
		order++
		p := preference{qualityOf(mediaRange), specificityOf(mediaRange, format), order}
		if p.specificity > best.specificity || p.specificity == best.specificity && p.specificity != unrelated && p.quality > best.quality {
			best = p
		}
	}
	return best
}

func specificityOf(mediaRange string, format Format) int {
	name, _, _ := strings.Cut(mediaRange, ";")
	name = strings.ToLower(strings.TrimSpace(name))
	named, _ := FormatOf(name)
	switch {
	case name == format.MediaType():
		return ownMediaType
	case named == format:
		return generalType
	case name == "application/*":
		return anySubtype
	case name == "*/*" || name == "*":
		return anyType
	}
	return unrelated
}

// qualityOf returns the q of a media range. One that is absent or no number from 0
// to 1 counts as 1.
func qualityOf(mediaRange string) float64 {
	for parameter := range strings.SplitSeq(mediaRange, ";") {
		name, value, _ := strings.Cut(parameter, "=")
		if strings.EqualFold(strings.TrimSpace(name), "q") {
			if q, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil && q >= 0 && q <= 1 {
				return q
			}
		}
	}
	return 1
}
