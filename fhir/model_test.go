package fhir_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate"
)

func TestNew(t *testing.T) {
	assert.IsType(t, &r4.Patient{}, r4.Model.New("Patient"))
	assert.IsType(t, &r5.HumanName{}, r5.Model.New("HumanName"))
	assert.IsType(t, &fhir.DateTime{}, r4.Model.New("dateTime"))
	assert.Nil(t, r4.Model.New("integer64"))
	assert.Nil(t, r4.Model.New("DateTime"))
}

// custom gives the test types below a name.
type custom struct{ r4.DomainResource }

func (*custom) ResourceType() string { return "Custom" }

type (
	untagged struct {
		custom
		Name fhir.String
	}
	goString struct {
		custom
		Name string `fhir:"name"`
	}
	unknownOption struct {
		custom
		Name fhir.String `fhir:"name,max=2"`
	}
	takenName struct {
		custom
		Name fhir.String `fhir:"text"`
	}
	untypedChoice struct {
		custom
		Value fhir.Datatype `fhir:"value"`
	}
	unknownChoice struct {
		custom
		Value fhir.Datatype `fhir:"value,choice=integer64"`
	}
	lateBase struct {
		Note int `fhir:"-"`
		custom
	}
	baseless struct {
		Name fhir.String `fhir:"name"`
	}
	badPart struct {
		custom
		Part []baseless `fhir:"part"`
	}
)

func TestInvalidTagsAreErrors(t *testing.T) {
	for resource, reason := range map[fhir.Resource]string{
		&untagged{}:           "no fhir tag",
		&goString{}:           "not a primitive",
		&unknownOption{}:      `"max=2"`,
		&takenName{}:          "is taken",
		&untypedChoice{}:      "choice=",
		&unknownChoice{}:      "no datatype of R4",
		&lateBase{}:           "starts with",
		&badPart{}:            "baseless",
		&r4.DynamicResource{}: "fixed name",
		nil:                   "nil",
	} {
		_, err := r4.Model.With(resource)
		require.ErrorContains(t, err, reason)
	}

	bundle := &r4.Bundle{Type: fhir.NewEnum(r4.BundleTypeBatch), Entry: []r4.BundleEntry{{Resource: &untagged{}}}}
	_, err := serialize.JSON(bundle)
	require.ErrorContains(t, err, "Bundle.entry[0].resource: type fhir_test.untagged")
	assert.Contains(t, validate.Struct(bundle)[0].Message, "no fhir tag")
	assert.Equal(t, bundle, fhir.Clone(bundle))
	_, err = deserialize.DeserializeString[untagged](`{}`)
	require.ErrorContains(t, err, "no fhir tag")
}

func TestOperationOutcome(t *testing.T) {
	for _, model := range []*fhir.Model{r4.Model, r4b.Model, r5.Model} {
		_, issues, _ := deserialize.New(model).TryDeserialize([]byte(`{"resourceType":"Patient","birthDate":"x"}`))
		outcome := model.OperationOutcome(issues)
		assert.Same(t, model, outcome.Model())
		assertJSON(t, `{"resourceType":"OperationOutcome","issue":[{
			"extension":[
				{"url":"http://hl7.org/fhir/StructureDefinition/operationoutcome-issue-line","valueInteger":1},
				{"url":"http://hl7.org/fhir/StructureDefinition/operationoutcome-issue-col","valueInteger":39}],
			"severity":"error","code":"value",
			"details":{"coding":[
				{"system":"`+fhir.IssueCodeSystem+`","code":"PVAL124","display":"invalid value"},
				{"system":"`+fhir.IssueCodeSystem+`","code":"TYPE_INVALID_DATE"}],"text":"`+issues[0].Message+`"},
			"diagnostics":"`+issues[0].Message+` (value: \"x\")","expression":["Patient.birthDate"]}]}`, outcome)
		assert.Empty(t, validate.Struct(outcome))
		assert.Empty(t, validate.Struct(model.OperationOutcome(nil)))
	}
}

func TestOperationOutcomeQuotesKeywords(t *testing.T) {
	for path, want := range map[string]string{
		"Patient.text.div":                  "Patient.text.`div`",
		"Patient.mod[0].days.or":            "Patient.`mod`[0].`days`.`or`",
		"Patient.`a\\`.div.b`.true":         "Patient.`a\\`.div.b`.`true`",
		"Patient.extension('a.div.b').year": "Patient.extension('a.div.b').`year`",
		"ValueSet.expansion.contains[0]":    "ValueSet.expansion.contains[0]",
		"Patient.divider.s":                 "Patient.divider.s",
	} {
		outcome := r4.Model.OperationOutcome([]fhir.Issue{{Path: path}}).(*r4.OperationOutcome)
		assert.Equal(t, want, outcome.Issue[0].Expression[0].Value())
	}
}
