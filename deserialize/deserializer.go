package deserialize

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/validate"
)

// A Deserializer reads the resources of one model with fixed settings. It is safe
// for concurrent use.
type Deserializer struct{ settings }

// errNoModel is the error of a Deserializer that was made without a model.
var errNoModel = errors.New("deserialize: there is no model to read with: pass one such as r4.Model")

// New returns a Deserializer for a model, such as r4.Model.
func New(model *fhir.Model, options ...Option) *Deserializer {
	d := &Deserializer{settings{
		config:    parse.DefaultConfig(model),
		validator: validate.Tags{},
		workers:   1,
	}}
	for _, option := range options {
		option(&d.settings)
	}
	d.switchOnEnforced()
	d.switchOffUnseen()
	return d
}

// Deserialize reads a resource of any type. If issues are left, it returns nil and
// a *[DeserializationFailed].
func (d *Deserializer) Deserialize(data []byte) (fhir.Resource, error) {
	return d.DeserializeContext(context.Background(), data)
}

// DeserializeContext is Deserialize that stops when ctx ends, also within a large
// document, and then returns the error of ctx.
func (d *Deserializer) DeserializeContext(ctx context.Context, data []byte) (fhir.Resource, error) {
	if d.config.Model == nil {
		return nil, errNoModel
	}
	return readAs[fhir.Resource](ctx, d, data, nil)
}

// DeserializeString is Deserialize for a string.
func (d *Deserializer) DeserializeString(data string) (fhir.Resource, error) {
	return d.Deserialize(schema.Bytes(data))
}

// DeserializeReader is Deserialize for all that r yields. An error of r is
// returned wrapped, not as a DeserializationFailed.
func (d *Deserializer) DeserializeReader(r io.Reader) (fhir.Resource, error) {
	data, err := d.readAll(r)
	if err != nil {
		return nil, err
	}
	return d.Deserialize(data)
}

// TryDeserialize reads a resource of any type, and returns all that could be read
// with the issues that the filter left. ok is true if there are none. The
// resource is nil if nothing could be read. What Deserialize returns as the error
// of a wrong call is an [UnexpectedResourceType] here.
func (d *Deserializer) TryDeserialize(data []byte) (resource fhir.Resource, issues []fhir.Issue, ok bool) {
	if d.config.Model == nil {
		return nil, wrongCall(errNoModel), false
	}
	v, issues := d.read(data, nil)
	resource, _ = v.Interface().(fhir.Resource)
	return resource, issues, len(issues) == 0
}

// DeserializeInto replaces the resource or datatype to which target points with
// the one in data. After a *[DeserializationFailed] it holds the partial result,
// or nothing if that is of another type.
func (d *Deserializer) DeserializeInto(data []byte, target fhir.Base) error {
	into := schema.ValueOf(target)
	if into.IsZero() {
		return errors.New("deserialize: the target is nil")
	}
	if err := into.Type().Err; err != nil {
		return fmt.Errorf("deserialize: %w", err)
	}
	if err := d.checkModel(into.Type()); err != nil {
		return err
	}
	v, issues := d.read(data, into.Type())
	if v.Type() == into.Type() {
		into.Assign(v)
	} else {
		into.Reset()
	}
	return failure(v, issues)
}

// readAll reads r to its end, or until it has proved to be over the limit.
func (d *Deserializer) readAll(r io.Reader) ([]byte, error) {
	limit := int64(d.config.MaxSize)
	data, err := io.ReadAll(io.LimitReader(r, max(limit+1, limit))) // The sum may overflow.
	if err != nil {
		return nil, readError(err)
	}
	return data, nil
}

func readError(err error) error { return fmt.Errorf("deserialize: reading the input: %w", err) }
