// Package release is what the generated methods of a release call, so that
// encoding/json and its likes read and write FHIR.
package release

import (
	"bytes"
	"errors"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/stdjson"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// ErrCustom is the error of encoding/json on a custom resource.
var ErrCustom = errors.New("fhirkeep: a custom resource needs a deserialize.Field, or JSON methods of its own that call serialize.JSON and DeserializeInto")

// An Element is a resource or a datatype that belongs to one release.
type Element interface {
	fhir.Base
	Model() *fhir.Model
}

// Register makes a release serve the elements that belong to none. A release
// calls it from its init function.
func Register(model *fhir.Model) {
	stdjson.Register(stdjson.Codec{
		Model:     (*schema.Model)(model),
		Marshal:   func(x schema.Prototype) ([]byte, error) { return Marshal(x.(fhir.Base)) },
		Unmarshal: func(data []byte, x schema.Prototype) error { return unmarshal(model, data, x.(fhir.Base)) },
	})
}

// Marshal writes x as compact JSON.
func Marshal(x fhir.Base) ([]byte, error) { return serialize.JSON(x) }

// Unmarshal reads x in the default mode.
func Unmarshal(data []byte, x Element) error { return unmarshal(x.Model(), data, x) }

func unmarshal(model *fhir.Model, data []byte, x fhir.Base) error {
	if string(bytes.Trim(data, rules.Space)) == "null" {
		return nil // by the convention of json.Unmarshaler
	}
	return deserialize.New(model, deserialize.UsingFormat(deserialize.JSON)).DeserializeInto(data, x)
}
