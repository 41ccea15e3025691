package deserialize

import (
	"context"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	_ "github.com/fhirkeep/fhirkeep/jsonparse" // It sets parse.JSON.
	_ "github.com/fhirkeep/fhirkeep/xmlparse"  // It sets parse.XML.
)

// read reads one document as the type want, or as any resource if that is nil.
func (d *Deserializer) read(data []byte, want *schema.Type) (schema.Value, []fhir.Issue) {
	return d.readUntil(context.Background(), data, want)
}

// readUntil is read that gives up when ctx ends. The result then means nothing.
func (d *Deserializer) readUntil(ctx context.Context, data []byte, want *schema.Type) (schema.Value, []fhir.Issue) {
	s := parse.NewState(&d.config)
	defer s.Release()
	s.Watch(ctx)
	return s.Document(data, want, d.parsers())
}

// readAs returns the element that passed, or an error.
func readAs[T fhir.Base](ctx context.Context, d *Deserializer, data []byte, want *schema.Type) (element T, err error) {
	v, issues := d.readUntil(ctx, data, want)
	if err := ctx.Err(); err != nil {
		return element, err
	}
	if err := failure(v, issues); err != nil {
		return element, err
	}
	element, _ = v.Interface().(T)
	return element, nil
}

// parsers returns the parsers of the formats that d accepts.
func (d *Deserializer) parsers() parse.Parsers {
	var p parse.Parsers
	if d.format != XML {
		p.JSON = parse.JSON.Read
	}
	if d.format != JSON {
		p.XML = parse.XML.Read
	}
	return p
}
