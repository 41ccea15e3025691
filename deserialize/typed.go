package deserialize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/standalone"
)

// Pointer is the constraint that lets the compiler check T, a resource or a
// datatype. Callers never name it: it is inferred.
type Pointer[T any] interface {
	*T
	fhir.Base
}

// Deserialize reads a resource or a datatype of type T, with the model of T's
// release. If issues are left, it returns nil and a *[DeserializationFailed].
func Deserialize[T any, P Pointer[T]](data []byte, options ...Option) (*T, error) {
	return DeserializeContext[T, P](context.Background(), data, options...)
}

// DeserializeContext is [Deserialize] that stops when ctx ends, also within a large
// document, and then returns the error of ctx.
func DeserializeContext[T any, P Pointer[T]](ctx context.Context, data []byte, options ...Option) (*T, error) {
	d, t, err := prepare(P(nil), options)
	if err != nil {
		return nil, err
	}
	return readAs[P](ctx, d, data, t)
}

// DeserializeString is [Deserialize] for a string.
func DeserializeString[T any, P Pointer[T]](data string, options ...Option) (*T, error) {
	return Deserialize[T, P](schema.Bytes(data), options...)
}

// DeserializeReader is [Deserialize] for all that r yields. An error of r is
// returned wrapped, not as a DeserializationFailed.
func DeserializeReader[T any, P Pointer[T]](r io.Reader, options ...Option) (*T, error) {
	d, t, err := prepare(P(nil), options)
	if err != nil {
		return nil, err
	}
	data, err := d.readAll(r)
	if err != nil {
		return nil, err
	}
	return readAs[P](context.Background(), d, data, t)
}

// TryDeserialize reads a resource or a datatype of type T, and returns all that
// could be read with the issues that the filter left. ok is true if there are
// none. The result is nil if nothing could be read, or if the input holds
// another type of resource. What Deserialize returns as the error of a wrong call
// is an [UnexpectedResourceType] here.
func TryDeserialize[T any, P Pointer[T]](data []byte, options ...Option) (result *T, issues []fhir.Issue, ok bool) {
	d, t, err := prepare(P(nil), options)
	if err != nil {
		return nil, wrongCall(err), false
	}
	v, issues := d.read(data, t)
	result, _ = v.Interface().(P)
	return result, issues, len(issues) == 0
}

// wrongCall is for the functions that have no error to return.
func wrongCall(err error) []fhir.Issue {
	return []fhir.Issue{finding.New(UnexpectedResourceType, err.Error())}
}

// prepare returns a Deserializer for the type of prototype, and that type.
func prepare(prototype fhir.Base, options []Option) (*Deserializer, *schema.Type, error) {
	t := schema.TypeOf(prototype)
	if t.Err != nil {
		return nil, nil, fmt.Errorf("deserialize: %w", t.Err)
	}
	d := New(cmp.Or(releaseOf(t), standalone.WithStructs()), options...)
	return d, t, d.checkModel(t)
}

// prepareFor is prepare for a T that is a pointer, or fhir.Resource. For the latter
// the type is nil, which stands for any resource.
func prepareFor[T fhir.Base](options []Option) (*Deserializer, *schema.Type, error) {
	switch goType := reflect.TypeFor[T](); {
	case goType == reflect.TypeFor[fhir.Resource]():
		d := New(nil, options...)
		if d.config.Model == nil {
			return nil, nil, errors.New("deserialize: the options must name the release with UsingModel")
		}
		return d, nil, nil
	case goType.Kind() == reflect.Interface:
		return nil, nil, errors.New("deserialize: the type must be a pointer or fhir.Resource")
	}
	var prototype T
	return prepare(prototype, options)
}

// checkModel refuses a type of another release than the model's, whose choices
// and nested resources would be filled with the wrong release's structs.
func (d *Deserializer) checkModel(t *schema.Type) error {
	own, model := releaseOf(t), d.config.Model
	if model == nil {
		return errNoModel
	}
	if own == nil || own.Version() == model.Version() || model.Resource(t.Name) == t {
		return nil
	}
	return fmt.Errorf("deserialize: cannot read a type of FHIR %s with a model of %s", own.Name(), model.Name())
}

// releases remembers the result of releaseOf, which takes an element to find out.
var releases sync.Map // from *schema.Type to *fhir.Model

// releaseOf returns the model of a type's release, or nil for a type that all
// releases share.
func releaseOf(t *schema.Type) *fhir.Model {
	if model, ok := releases.Load(t); ok {
		return model.(*fhir.Model)
	}
	var model *fhir.Model
	if owner, ok := schema.New(t).Interface().(interface{ Model() *fhir.Model }); ok {
		model = owner.Model()
	}
	releases.Store(t, model)
	return model
}
