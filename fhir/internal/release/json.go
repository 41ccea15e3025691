package release

import (
	"bytes"
	"errors"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// ErrCustomJSON is the error of encoding/json on a custom resource.
var ErrCustomJSON = errors.New("fhirkeep: a custom resource needs a deserialize.Field, or JSON methods of its own that call serialize.JSON and DeserializeInto")

// MarshalJSON writes x, a struct of a release, as compact JSON.
//
//go:noinline
func MarshalJSON(x any) ([]byte, error) { return serialize.JSON(pointerTo(x)) }

// UnmarshalJSON reads into x, a pointer to a struct of a release, in the default mode.
//
//go:noinline
func UnmarshalJSON(data []byte, x any) error {
	target := x.(element)
	return unmarshalJSON(target.Model(), data, target)
}

func unmarshalJSON(model *fhir.Model, data []byte, x fhir.Base) error {
	if string(bytes.Trim(data, rules.Space)) == "null" {
		return nil // by the convention of json.Unmarshaler
	}
	return deserialize.New(model, deserialize.UsingFormat(deserialize.JSON)).DeserializeInto(data, x)
}
