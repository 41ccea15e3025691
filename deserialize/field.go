package deserialize

import (
	"encoding/xml"
	"fmt"
	"reflect"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/stdxml"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A Policy is a type that stands for a list of options, usually an empty struct.
// Options is called on its zero value.
type Policy interface {
	Options() []Option
}

// A Field lets encoding/json and encoding/xml read FHIR with the options of a Policy,
// wherever it stands in a type of your own. (A resource that they meet directly is
// read in the default mode.) It also lets them read and write a custom resource.
//
// T is a pointer to a resource or a datatype, or [fhir.Resource] for a resource
// of any type. For the latter, the Policy must name the release with [UsingModel].
type Field[T fhir.Base, P Policy] struct {
	// Value is nil for null. After a [DeserializationFailed], it is the partial result.
	Value T
}

// UnmarshalJSON implements json.Unmarshaler.
func (f *Field[T, P]) UnmarshalJSON(data []byte) error {
	*f = Field[T, P]{}
	if string(data) == "null" {
		return nil
	}
	d, t, err := f.prepare()
	if err != nil {
		return err
	}
	return f.read(d, data, t)
}

// UnmarshalXML implements xml.Unmarshaler. start is the element of the resource or
// the datatype, or an element around that.
func (f *Field[T, P]) UnmarshalXML(decoder *xml.Decoder, start xml.StartElement) error {
	*f = Field[T, P]{}
	d, t, err := f.prepare()
	if err != nil {
		return err
	}
	typeName := ""
	if t != nil {
		typeName = t.Name
	}
	document, err := stdxml.Decode(decoder, start, typeName)
	if err != nil {
		return err
	}
	return f.read(d, document, t)
}

func (*Field[T, P]) prepare() (*Deserializer, *schema.Type, error) {
	var policy P
	d, t, err := prepareFor[T](policy.Options())
	if err != nil {
		return nil, nil, fmt.Errorf("%w, in a Field of %v", err, reflect.TypeFor[T]())
	}
	return d, t, nil
}

func (f *Field[T, P]) read(d *Deserializer, data []byte, t *schema.Type) error {
	v, issues := d.read(data, t)
	f.Value, _ = v.Interface().(T)
	return failure(v, issues)
}

// MarshalJSON implements json.Marshaler.
func (f Field[T, P]) MarshalJSON() ([]byte, error) {
	if schema.ValueOf(f.Value).IsZero() {
		return []byte("null"), nil
	}
	return serialize.JSON(f.Value)
}

// MarshalXML implements xml.Marshaler. It writes an element that is named for the
// type of Value, within start if that has another name. It writes nothing for nil.
func (f Field[T, P]) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	if schema.ValueOf(f.Value).IsZero() {
		return nil
	}
	document, err := serialize.XML(f.Value)
	if err != nil {
		return err
	}
	return stdxml.Encode(e, start, document, fhir.TypeName(f.Value), reflect.TypeOf(f).Name())
}
