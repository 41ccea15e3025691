package definitions

import (
	"math"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/modes"
)

// parse reads a resource in JSON or XML. Definitions in daily use break many
// rules that have no bearing on their meaning, so it refuses only what cannot
// be read at all. The Loader has already put a limit on the size.
func parse(model *fhir.Model, data []byte) (schema.Value, error) {
	resource, err := deserialize.New(model, deserialize.UsingMode(modes.Ostrich), deserialize.MaxSize(math.MaxInt)).Deserialize(data)
	return schema.ValueOf(resource), err
}
