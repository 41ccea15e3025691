package subset_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate"
	"github.com/fhirkeep/fhirkeep/xmlparse"
)

// TestSubsetsOfThePublicExamples checks that each subset is valid apart from what
// it leaves out, and that JSON and XML hold the same subset.
func TestSubsetsOfThePublicExamples(t *testing.T) {
	for archive, model := range map[string]*fhir.Model{"r4-json.zip": r4.Model, "r4b-json.zip": r4b.Model, "r5-json.zip": r5.Model} {
		t.Run(archive, func(t *testing.T) {
			t.Parallel()
			d := deserialize.New(model)
			for _, file := range fixture.Archive(t, archive) {
				resource, issues, _ := d.TryDeserialize(file.Data)
				// XML trims the padding that some examples have.
				known := append(fixture.Codes(issues), xmlparse.StringShouldNotHaveLeadingOrTrailingWhitespace)
				e := example{file.Name, d, resource, known}
				e.check(t, serialize.Summary(serialize.SummaryText))
				e.check(t, serialize.Summary(serialize.SummaryData))
				e.check(t, serialize.Elements("identifier,subject,value"))
				if resource.ResourceType() == "Bundle" {
					e.check(t, serialize.Summary(serialize.SummaryCount))
				}
				// FHIR does not mark every mandatory element as summary.
				e.known = append(e.known, validate.MandatoryElementMustBePresent)
				e.check(t, serialize.Summary(serialize.SummaryTrue))
			}
		})
	}
}

type example struct {
	name     string
	d        *deserialize.Deserializer
	resource fhir.Resource
	known    []fhir.IssueCode // that a subset may have
}

func (e example) check(t *testing.T, option serialize.Option) {
	t.Helper()
	asJSON, err := serialize.JSON(e.resource, option)
	require.NoError(t, err, e.name)
	asXML, err := serialize.XML(e.resource, option)
	require.NoError(t, err, e.name)

	e.read(t, asXML)
	throughJSON, err := serialize.XML(e.read(t, asJSON))
	require.NoError(t, err, e.name)
	require.True(t, slices.Equal(asXML, throughJSON), e.name)
}

func (e example) read(t *testing.T, data []byte) fhir.Resource {
	t.Helper()
	resource, issues, _ := e.d.TryDeserialize(data)
	for _, issue := range issues {
		require.Contains(t, e.known, issue.Code, "%s: %v", e.name, issue)
	}
	return resource
}
