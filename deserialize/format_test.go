package deserialize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/deserialize"
)

func TestFormatOf(t *testing.T) {
	for mediaType, want := range map[string]deserialize.Format{
		"application/fhir+json":                                 deserialize.JSON,
		" Application/FHIR+JSON; charset=utf-8;fhirVersion=4.0": deserialize.JSON,
		"application/json+fhir":                                 deserialize.JSON,
		"json":                                                  deserialize.JSON,
		"application/fhir xml":                                  deserialize.XML,
		"text/xml":                                              deserialize.XML,
		"application/fhir+ndjson":                               deserialize.Detect,
		"application/json-patch+json":                           deserialize.Detect,
		"*/*":                                                   deserialize.Detect,
		"":                                                      deserialize.Detect,
	} {
		got, ok := deserialize.FormatOf(mediaType)
		assert.Equal(t, want, got, mediaType)
		assert.Equal(t, want != deserialize.Detect, ok, mediaType)

		back, _ := deserialize.FormatOf(want.MediaType())
		assert.Equal(t, want, back)
	}
}

func TestAcceptedFormat(t *testing.T) {
	for accept, want := range map[string]deserialize.Format{
		"":                     deserialize.JSON,
		"*/*":                  deserialize.JSON,
		"application/*":        deserialize.JSON,
		"application/fhir+xml": deserialize.XML,
		"*/*, application/xml": deserialize.XML,
		"application/fhir+xml, application/fhir+json":                     deserialize.XML,
		"application/fhir+json, application/fhir+xml":                     deserialize.JSON,
		"application/fhir+xml;q=0.5, application/json; Q=0.9":             deserialize.JSON,
		"application/fhir+json;q=0, */*":                                  deserialize.XML,
		"application/fhir+json;q=0, application/json":                     deserialize.Detect,
		"application/fhir+xml;q=NaN":                                      deserialize.XML,
		"text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8": deserialize.XML,
		"text/html": deserialize.Detect,
		"*/*;q=0.0": deserialize.Detect,
	} {
		got, ok := deserialize.AcceptedFormat(accept)
		assert.Equal(t, want, got, accept)
		assert.Equal(t, want != deserialize.Detect, ok, accept)
	}
}
