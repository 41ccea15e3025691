package profile_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

// carrying returns the extension for an element of a release, such as "5.0".
func carrying(release, id, content string) string {
	return `{"url":"http://hl7.org/fhir/` + release + `/StructureDefinition/extension-` + id + `",` + content + `}`
}

func TestCrossVersionExtensions(t *testing.T) {
	const datatype = `{"url":"` + core + `_datatype","valueString":"CodeableReference"}`
	from5 := func(id, content string) string { return `"extension":[` + carrying("5.0", id, content) + `]` }
	parts := func(list string) string { return `"extension":[` + list + `]` }
	request := func(member string) string {
		return resource("DeviceRequest", `"intent":"plan","codeCodeableConcept":{"text":"x"},"subject":{"display":"x"}`, member)
	}
	doNotPerform := carrying("5.0", "DeviceRequest.doNotPerform", `"valueBoolean":true`)
	item := func(content string) string { return parts(`{"url":"item",` + content + `}`) }
	form := func(content string) string {
		return resource("Questionnaire", `"status":"draft"`, from5("Questionnaire.item", content))
	}

	v := newValidator(t, profile.Ignoring("dom-6"))
	for name, c := range map[string]struct {
		input string
		want  []string
	}{
		"a modifier":           {request(`"modifierExtension":[` + doNotPerform + `]`), nil},
		"a misplaced modifier": {request(`"extension":[` + doNotPerform + `]`), []string{"EXTENSION_MODIFIER_MISMATCH extension[0]"}},
		"a bare choice":        {observation(from5("Observation.value", `"valueAttachment":{"title":"x"}`)), nil},
		"a choice with [x]":    {observation(from5("Observation.value[x]", `"valueAttachment":{"title":"x"}`)), nil},
		"an escaped choice":    {observation(from5("Observation.value%5Bx%5D", `"valueAttachment":{"title":"x"}`)), nil},
		"the wrong type":       {observation(from5("Observation.value", `"valueMoney":{"value":1}`)), []string{"TYPE_NOT_ALLOWED extension[0].value"}},
		"the wrong target": {
			observation(from5("Observation.bodyStructure", `"valueReference":{"reference":"Patient/1"}`)),
			[]string{"REFERENCE_TARGET_TYPE extension[0].value warning"},
		},
		"a nested element": {observation(from5("Observation.triggeredBy", parts(`{"url":"type","valueCode":"reflex"}`))), nil},
		"an invented part": {
			observation(from5("Observation.triggeredBy", parts(`{"url":"why","valueCode":"x"}`))),
			[]string{"EXTENSION_URL extension[0].extension[0].url"},
		},
		"a value in place of parts": {observation(from5("Observation.triggeredBy", `"valueCode":"x"`)), []string{"CARDINALITY_MAX extension[0].value"}},
		"a datatype that R4 lacks":  {request(from5("DeviceRequest.reason", parts(datatype+`,{"url":"concept","valueCodeableConcept":{"text":"x"}}`))), nil},
		"the name of another datatype": {
			request(from5("DeviceRequest.reason", parts(`{"url":"`+core+`_datatype","valueString":"Quantity"}`))),
			[]string{"PATTERN_MISMATCH extension[0].extension[0].value"},
		},
		"a newer code": {
			patient(`"_gender":{` + from5("Patient.gender", `"valueCode":"other"`) + `}`),
			[]string{"BINDING_REQUIRED gender warning"},
		},
		"a newer code of a modifier": {
			request(`"_status":{` + from5("DeviceRequest.status", `"valueCode":"active"`) + `}`),
			[]string{"BINDING_REQUIRED status warning"},
		},
		"an element within itself": {form(item(item(item(parts(`{"url":"linkId","valueString":"a"}`))))), nil},
		"a fault deep within that": {
			form(item(item(item(parts(`{"url":"linkId","valueBoolean":true}`))))),
			[]string{"TYPE_NOT_ALLOWED extension[0].extension[0].extension[0].extension[0].extension[0].value"},
		},
		"a resource that R4 lacks": {resource("Basic", `"code":{"text":"x"}`, from5("ActorDefinition.title", `"valueString":"x"`)), nil},
		"another place":            {patient(from5("Observation.issued", `"valueInstant":"2020-01-01T00:00:00Z"`)), []string{"EXTENSION_CONTEXT extension[0] warning"}},
		"an invented element":      {observation(from5("Observation.wobble", `"valueCode":"x"`)), []string{"EXTENSION_URL extension[0].url"}},
	} {
		assert.Equal(t, c.want, summary(validateText(t, v, c.input)), name)
	}

	older := validateText(t, v, patient(`"modifierExtension":[`+carrying("3.0", "Patient.animal", `"valueBoolean":true`)+`]`))
	assert.True(t, older.Valid())
	assert.Len(t, older.Issues, 1)
}

func TestCrossVersionExtensionInR5(t *testing.T) {
	v, err := profile.New(r5.Model, r5core.Definitions, profile.Ignoring("dom-6"))
	require.NoError(t, err)
	with := func(value string) []string {
		return summary(validateText(t, v, resource("Device", `"extension":[`+carrying("4.3", "Device.distinctIdentifier", value)+`]`)))
	}
	assert.Empty(t, with(`"valueString":"x"`))
	assert.NotEmpty(t, with(`"valueBoolean":true`))
}

func TestProfileSlicesACrossVersionExtension(t *testing.T) {
	const url = "http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.bodyStructure"
	v := newValidator(t, defining(structure("p", "Observation",
		`Observation.extension:body "min":1,"type":[{"code":"Extension","profile":["`+url+`|0.1.0"]}]`,
		`Observation.extension:body.value[x].display "min":1`))...)
	with := func(value string) bool {
		return validateText(t, v, observation(`"extension":[{"url":"`+url+`","valueReference":{`+value+`}}]`), base+"p").Valid()
	}
	assert.True(t, with(`"display":"x"`))
	assert.False(t, with(`"reference":"BodyStructure/1"`))
}

func TestLoadedDefinitionBeatsTheCrossVersionOne(t *testing.T) {
	const url = "http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.wobble"
	v := newValidator(t, defining(`{"resourceType":"StructureDefinition","url":"`+url+`","type":"Extension",
		"baseDefinition":"`+core+`Extension","differential":{"element":[{"path":"Extension.valueCode"}]}}`)...)
	assert.True(t, validateText(t, v, observation(`"extension":[{"url":"`+url+`","valueCode":"x"}]`)).Valid())
}
