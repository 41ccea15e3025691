package deserialize

import (
	"fmt"
	"reflect"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A Policy is a type that stands for a list of options, usually an empty struct.
// Options is called on its zero value.
type Policy interface {
	Options() []Option
}

// A Field lets json.Unmarshal read FHIR with the options of a Policy, wherever it
// stands in a type of your own. (A resource or datatype that json.Unmarshal meets
// directly is read in the default mode.)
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
	var policy P
	d, t, err := prepareFor[T](policy.Options())
	if err != nil {
		return fmt.Errorf("%w, in a Field of %v", err, reflect.TypeFor[T]())
	}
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
