package input

import (
	"bytes"
	"unicode/utf8"
)

// A Format is one of FHIR's wire formats.
type Format uint8

// The formats.
const (
	Unknown Format = iota
	JSON
	XML
)

func (f Format) String() string {
	switch f {
	case JSON:
		return "JSON"
	case XML:
		return "XML"
	}
	return "unknown"
}

// detectWindow is how much of a document, after leading white space, Detect looks at.
const detectWindow = 1024

// Detect finds the format of decoded text from its first characters. If it is
// neither JSON nor XML, the error says what it appears to be.
func Detect(document []byte) (Format, *Error) {
	text := trimSpace(document)
	head := text[:min(len(text), detectWindow)]
	switch {
	case len(head) == 0:
		return Unknown, &Error{Code: codeNotFHIR, Line: 1, Column: 1,
			Message: "the input is empty; expected a FHIR resource in JSON or XML"}
	case startsJSON(head):
		return JSON, nil
	case head[0] == '<' && !isHTML(head):
		return XML, nil
	}
	return Unknown, faultAt(document, text, codeNotFHIR, describe(head))
}

// startsJSON counts a comment in, since the JSON parser explains it best.
func startsJSON(head []byte) bool {
	return hasPrefix(head, "{") || hasPrefix(head, "[") || hasPrefix(head, "//") || hasPrefix(head, "/*")
}

// describe names text that is not FHIR.
func describe(head []byte) string {
	const expected = "; expected a FHIR resource in JSON or XML"
	switch {
	case head[0] == '<':
		return "the input is an HTML page, perhaps a server's error or sign-in page" + expected
	case hasPrefix(head, "\x1F\x8B"):
		return "the input is compressed with gzip; decompress it first"
	case hasPrefix(head, "PK\x03\x04"), hasPrefix(head, "PK\x05\x06"):
		return "the input is a zip archive; unpack it first"
	case hasPrefix(head, "%PDF-"):
		return "the input is a PDF document" + expected
	case hasPrefix(head, "MSH|"), hasPrefix(head, "\vMSH|"):
		return "the input is an HL7 version 2 message" + expected
	case hasPrefix(head, "HTTP/"):
		return "the input starts with HTTP headers; pass the body alone"
	case hasPrefix(head, "@prefix"):
		return "the input is RDF in Turtle" + expected
	case head[0] == '"':
		return "the input is a quoted string, perhaps JSON that was encoded twice" + expected
	case isBinary(head):
		return "the input is binary data, not UTF-8 text" + expected
	}
	return "the input starts with neither '{' nor '<'" + expected
}

func isBinary(head []byte) bool {
	for len(head) > 0 && utf8.FullRune(head) {
		r, size := utf8.DecodeRune(head)
		if r == utf8.RuneError && size == 1 || r < ' ' && !isSpace(byte(r)) {
			return true
		}
		head = head[size:]
	}
	return false
}

// isHTML reports whether the document type or the first element is one that
// only a web page starts with.
func isHTML(head []byte) bool {
	head = skipProlog(head)
	const doctype = "<!DOCTYPE"
	if len(head) > len(doctype) && bytes.EqualFold(head[:len(doctype)], []byte(doctype)) {
		return bytes.EqualFold(firstName(trimSpace(head[len(doctype):])), []byte("html"))
	}
	if !hasPrefix(head, "<") {
		return false
	}
	name := firstName(head[1:])
	for _, tag := range [...]string{"html", "head", "body", "h1", "h2", "h3", "p", "pre", "br", "center", "script"} {
		if len(name) == len(tag) && bytes.EqualFold(name, []byte(tag)) {
			return true
		}
	}
	return false
}

// skipProlog passes over an XML declaration, processing instructions and comments.
func skipProlog(head []byte) []byte {
	for {
		head = trimSpace(head)
		switch {
		case hasPrefix(head, "<?"):
			_, head, _ = bytes.Cut(head, []byte("?>"))
		case hasPrefix(head, "<!--"):
			_, head, _ = bytes.Cut(head, []byte("-->"))
		default:
			return head
		}
	}
}

// firstName returns the name that b starts with, or nil if b ends within it.
func firstName(b []byte) []byte {
	for i, c := range b {
		if c == '>' || c == '/' || isSpace(c) {
			return b[:i]
		}
	}
	return nil
}
