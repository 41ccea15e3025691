// Package stdxml passes whole FHIR documents into and out of the streams of
// encoding/xml, for the methods MarshalXML and UnmarshalXML.
//
// FHIR names the root of a document for its type. An element with another name,
// as from the tag of a field, is a container around that root.
package stdxml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"unicode"
	"unicode/utf8"
)

const fhirNamespace = "http://hl7.org/fhir"

var errContainer = errors.New("fhirkeep: expected a FHIR resource, or an element that holds one and nothing else")

// Encode writes a well-formed document, with start as its container unless start
// has one of two names: typeName, which is that of the root, or goName, which
// encoding/xml uses for a value that is in no field.
func Encode(e *xml.Encoder, start xml.StartElement, document []byte, typeName, goName string) error {
	if start.Name.Local == typeName || start.Name.Local == goName {
		return encodeDocument(e, document)
	}
	return e.EncodeElement(markup{document}, start)
}

// markup is content that an Encoder writes as it is.
type markup struct {
	Content []byte `xml:",innerxml"`
}

// encodeDocument writes a well-formed document as it is. An Encoder takes markup
// only as the content of an element, so the root's tags are split off.
func encodeDocument(e *xml.Encoder, document []byte) error {
	d := xml.NewDecoder(bytes.NewReader(document))
	token, err := d.RawToken()
	if err != nil {
		return err
	}
	root := token.(xml.StartElement)
	content := document[d.InputOffset():]
	content = bytes.TrimSuffix(content, []byte("</"+root.Name.Local+">"))
	return e.EncodeElement(markup{content}, root)
}

// Decode reads to the end of the element that start opens, and returns the document
// that it is or contains. typeName is the expected type, or "" for any.
func Decode(d *xml.Decoder, start xml.StartElement, typeName string) (document []byte, err error) {
	// A root of the wrong type is still a root. In FHIR's namespace, only the names
	// of types are capitalized.
	initial, _ := utf8.DecodeRuneInString(start.Name.Local)
	if start.Name.Local == typeName || start.Name.Space == fhirNamespace && unicode.IsUpper(initial) {
		return cutElement(d, start)
	}
	return cutContained(d)
}

// cutContained reads to the end of a container, and returns the one element in
// it as a document.
func cutContained(d *xml.Decoder) (document []byte, err error) {
	for {
		token, err := d.Token()
		if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if document != nil {
				return nil, errContainer
			}
			document, err = cutElement(d, token)
			if err != nil {
				return nil, err
			}
		case xml.CharData:
			if len(bytes.Trim(token, " \t\r\n")) > 0 {
				return nil, errContainer
			}
		case xml.EndElement:
			if document == nil {
				return nil, errContainer
			}
			return document, nil
		}
	}
}
