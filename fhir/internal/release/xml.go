package release

import (
	"encoding/xml"
	"errors"
	"reflect"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/text/stdxml"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// ErrCustomXML is the error of encoding/xml on a custom resource.
var ErrCustomXML = errors.New("fhirkeep: for encoding/xml, hold a custom resource in a deserialize.Field, or use serialize.XML and a Deserializer")

// MarshalXML writes x, a resource's struct, as FHIR XML.
//
//go:noinline
func MarshalXML(e *xml.Encoder, start *xml.StartElement, x any) error {
	resource := pointerTo(x).(fhir.Resource)
	document, err := serialize.XML(resource)
	if err != nil {
		return err
	}
	return stdxml.Encode(e, *start, document, resource.ResourceType(), reflect.TypeOf(x).Name())
}

// UnmarshalXML reads into x, a pointer to a resource, in the default mode. start
// is the resource's element, or a container around that.
//
//go:noinline
func UnmarshalXML(d *xml.Decoder, start *xml.StartElement, x any) error {
	resource := x.(fhir.Resource)
	document, err := stdxml.Decode(d, *start, resource.ResourceType())
	if err != nil {
		return err
	}
	return deserialize.New(resource.Model(), deserialize.UsingFormat(deserialize.XML)).DeserializeInto(document, resource)
}
