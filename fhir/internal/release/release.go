// Package release is what the generated methods of a release call, so that
// encoding/json, encoding/xml and their likes read and write FHIR.
//
// Each release has hundreds of those methods. To keep them quick to compile, the
// functions here are never inlined, and take an element as any: an interface with
// methods would need a table for each type. For the same reason, a large argument
// comes by pointer.
package release

import (
	"reflect"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/standalone"
	"github.com/fhirkeep/fhirkeep/internal/model/stdjson"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// An element is a resource or a datatype that belongs to one release.
type element interface {
	fhir.Base
	Model() *fhir.Model
}

// Register makes a release serve the elements that belong to none. A release
// calls it from its init function.
func Register(model *fhir.Model) {
	standalone.Offer(model)
	stdjson.Register(stdjson.Codec{
		Version:   model.Version(),
		Marshal:   func(x schema.Prototype) ([]byte, error) { return serialize.JSON(x.(fhir.Base)) },
		Unmarshal: func(data []byte, x schema.Prototype) error { return unmarshalJSON(model, data, x.(fhir.Base)) },
	})
}

// Codes returns a new list of the codes in a text, which spaces set apart.
//
//go:noinline
func Codes(text string) []string { return strings.Split(text, " ") }

// pointerTo returns a pointer to a copy of the struct in x.
func pointerTo(x any) fhir.Base {
	pointer := reflect.New(reflect.TypeOf(x))
	pointer.Elem().Set(reflect.ValueOf(x))
	return pointer.Interface().(fhir.Base)
}
