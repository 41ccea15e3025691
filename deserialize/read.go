package deserialize

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/jsonparse"
	"github.com/fhirkeep/fhirkeep/xmlparse"
)

// read reads one document as the type want, or as any resource if that is nil.
func (d *Deserializer) read(data []byte, want *schema.Type) (schema.Value, []fhir.Issue) {
	s := parse.NewState(&d.config)
	defer s.Release()
	return s.Document(data, want, d.parsers())
}

// parsers returns the parsers of the formats that d accepts.
func (d *Deserializer) parsers() parse.Parsers {
	var p parse.Parsers
	if d.format != XML {
		p.JSON = jsonparse.Internal.Read
	}
	if d.format != JSON {
		p.XML = xmlparse.Internal.Read
	}
	return p
}
