package release

import (
	"bytes"
	"encoding/xml"
	"errors"
	"reflect"
	"unicode"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/serialize"
)

const fhirNamespace = "http://hl7.org/fhir"

// ErrCustomXML is the error of encoding/xml on a custom resource.
var ErrCustomXML = errors.New("fhirkeep: encoding/xml cannot read or write a custom resource; use serialize.XML and a Deserializer")

var errContainer = errors.New("fhirkeep: expected a FHIR resource, or an element that holds one and nothing else")

// MarshalXML writes x, a resource's struct, as FHIR XML.
//
// FHIR names a resource's element for its type. If start has another name, as
// from the tag of a field, it becomes a container around that element.
//
//go:noinline
func MarshalXML(e *xml.Encoder, start *xml.StartElement, x any) error {
	resource := pointerTo(x).(fhir.Resource)
	document, err := serialize.XML(resource)
	if err != nil {
		return err
	}
	// Without a field or a tag, encoding/xml names the element for the Go type.
	if start.Name.Local == resource.ResourceType() || start.Name.Local == reflect.TypeOf(x).Name() {
		return encodeDocument(e, document)
	}
	return e.EncodeElement(markup{document}, *start)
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

// UnmarshalXML reads into x, a pointer to a resource, in the default mode. start
// is the resource's element, or a container around that.
//
//go:noinline
func UnmarshalXML(d *xml.Decoder, start *xml.StartElement, x any) error {
	resource := x.(fhir.Resource)
	var document []byte
	var err error
	if isResourceElement(start.Name, resource) {
		document, err = cutElement(d, *start)
	} else {
		document, err = cutContained(d)
	}
	if err != nil {
		return err
	}
	return deserialize.New(resource.Model(), deserialize.UsingFormat(deserialize.XML)).DeserializeInto(document, resource)
}

// isResourceElement tells the element of a resource, even one of the wrong type,
// from a container. In FHIR's namespace, only the names of resources are capitalized.
func isResourceElement(name xml.Name, target fhir.Resource) bool {
	initial, _ := utf8.DecodeRuneInString(name.Local)
	return name.Local == target.ResourceType() || name.Space == fhirNamespace && unicode.IsUpper(initial)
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
			if len(bytes.Trim(token, rules.Space)) > 0 {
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
