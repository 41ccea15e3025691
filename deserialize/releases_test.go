package deserialize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate"
)

// A trueFault is what is wrong with some official examples.
type trueFault struct {
	code    fhir.IssueCode
	message string
	files   []string
}

var trueFaults = map[*fhir.Model][]trueFault{
	r4b.Model: {
		{"PVAL105", "the required element status is missing", []string{"codesystem-catalogType", "valueset-catalogType"}},
		{"PVAL105", "the required element base is missing", []string{
			"codesystem-extensions-CodeSystem-author", "codesystem-extensions-CodeSystem-end",
			"codesystem-extensions-CodeSystem-keyword", "codesystem-extensions-CodeSystem-workflow",
			"valueset-extensions-ValueSet-author", "valueset-extensions-ValueSet-keyword", "valueset-extensions-ValueSet-workflow",
		}},
		// Its id has 67 characters.
		{"PVAL124", "expected an id", []string{"questionnaireresponse-extensions-QuestionnaireResponse-item-subject"}},
	},
	r5.Model: {
		{"PVAL123", "expected an integer64 as a JSON string, found a number", []string{
			"communication-example-fm-attachment", "communication-example-fm-solicited-attachment",
			"documentreference-example", "documentreference-example-comprehensive", "integer64.profile",
			"notification-error", "notification-full-resource", "notification-heartbeat", "notification-id-only",
			"notification-query-event", "notification-query-status", "subscriptionstatus-example",
		}},
	},
}

func TestNewerCorpora(t *testing.T) {
	for archive, model := range map[string]*fhir.Model{"r4b-json.zip": r4b.Model, "r5-json.zip": r5.Model} {
		t.Run(archive, func(t *testing.T) {
			t.Parallel()
			listed := make(map[string]trueFault)
			for _, fault := range trueFaults[model] {
				for _, file := range fault.files {
					listed[file+".json"] = fault
				}
			}
			for _, file := range fixture.Archive(t, archive) {
				resource, issues, ok := deserialize.New(model).TryDeserialize(file.Data)
				fault, faulty := listed[file.Name]
				require.Equal(t, !faulty, ok, "%s: %v", file.Name, issues)
				for _, issue := range issues {
					assert.Equal(t, fault.code, issue.Code, file.Name)
					assert.Contains(t, issue.Message, fault.message, file.Name)
				}
				assert.Empty(t, fixture.DiffJSON(file.Data, []byte(asJSON(t, resource))), file.Name)
				delete(listed, file.Name)
			}
			assert.Empty(t, listed, "listed, but not in the archive")
		})
	}
}

func TestEachReleaseHasItsOwnTypesAndRules(t *testing.T) {
	const parameters = `{"resourceType":"Parameters","parameter":[
		{"name":"a","valueInteger64":"9007199254740993"},
		{"name":"b","valueBase64Binary":"QUJD REVG"},
		{"name":"c","valueQuantity":{"comparator":"ad"}}]}`

	_, issues, _ := deserialize.TryDeserialize[r4.Parameters]([]byte(parameters))
	assert.Equal(t, []fhir.IssueCode{validate.ChoiceTypeNotAllowed, validate.InvalidCodedValue}, fixture.Codes(issues))

	newer, issues, _ := deserialize.TryDeserialize[r5.Parameters]([]byte(parameters))
	assert.Equal(t, []fhir.IssueCode{validate.InvalidBase64Value}, fixture.Codes(issues))
	assert.Equal(t, int64(9007199254740993), newer.Parameter[0].Value.(*fhir.Integer64).Value())
}

func TestTypeAndModelMustShareARelease(t *testing.T) {
	const want = "deserialize: cannot read a type of FHIR R5 with a model of R4"
	data := []byte(`{"resourceType":"Patient"}`)
	require.EqualError(t, deserialize.New(r4.Model).DeserializeInto(data, new(r5.Patient)), want)
	_, err := deserialize.Deserialize[r5.Patient](data, deserialize.UsingModel(r4.Model))
	require.EqualError(t, err, want)

	borrowing, err := r4.Model.With(new(r5.Patient))
	require.NoError(t, err)
	assert.NoError(t, deserialize.New(borrowing).DeserializeInto(data, new(r5.Patient)))
}
