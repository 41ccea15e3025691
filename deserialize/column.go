package deserialize

import (
	"database/sql/driver"
	"fmt"
	"reflect"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A Column stores and loads a resource or a datatype through database/sql, as JSON
// in a column of text, bytes or JSON. T is a pointer such as *r4.Patient, or
// [fhir.Resource] for a resource of any type.
//
// What was stored has been let in already, so a Column loads in
// [modes.Recoverable]: data that was read leniently comes back whole, and loading
// fails only where it would lose some.
type Column[T fhir.Base] struct {
	// V is nil for NULL. After a [DeserializationFailed], it is the partial result.
	V T
	// Options apply to loading, after the mode. For [fhir.Resource], they must name
	// the release with [UsingModel].
	Options []Option
}

// Scan implements sql.Scanner.
func (c *Column[T]) Scan(src any) error {
	var none T
	c.V = none
	var data []byte
	switch src := src.(type) {
	case nil:
		return nil
	case []byte:
		data = src
	case string:
		data = schema.Bytes(src)
	default:
		return fmt.Errorf("deserialize: a Column needs text or bytes, not %T", src)
	}
	d, t, err := prepareFor[T](append([]Option{UsingMode(modes.Recoverable)}, c.Options...))
	if err != nil {
		return fmt.Errorf("%w, in a Column of %v", err, reflect.TypeFor[T]())
	}
	v, issues := d.read(data, t)
	c.V, _ = v.Interface().(T)
	return failure(v, issues)
}

// Value implements driver.Valuer. It gives a string, which drivers take for
// columns of all three kinds.
func (c Column[T]) Value() (driver.Value, error) {
	if schema.ValueOf(c.V).IsZero() {
		return nil, nil
	}
	data, err := serialize.JSON(c.V)
	if err != nil {
		return nil, err
	}
	return string(data), nil
}
