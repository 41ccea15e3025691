package profile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// asData completes a profile from [structure], so that it is valid as a resource.
func asData(definition string) string {
	return strings.Replace(definition, `"url"`, `"name":"P","status":"draft","abstract":false,"url"`, 1)
}

func TestProfileAgainstItsBase(t *testing.T) {
	const (
		bySystem = `"discriminator":[{"type":"value","path":"system"}]`
		key      = `"constraint":[{"key":%q,"severity":"error","human":"h","expression":%q}]`
	)
	target := func(name string) string { return `"type":[{"code":"Reference","targetProfile":["` + name + `"]}]` }
	v := newValidator(t, append(defining(
		structure("adult", "Patient", `Patient.name "min":1`),
		structure("senior", `Patient "baseDefinition":"`+base+`adult",`, `Patient.name "max":"1"`),
		structure("imposing", `Patient "extension":[{"url":"`+core+`structuredefinition-imposeProfile","valueCanonical":"`+base+`adult"}],`, `Patient.name "max":"1"`),
		structure("child", "Patient", `Patient.name "max":"1"`),
		structure("strict", "Observation",
			`Observation.identifier "min":1,"max":"2","mustSupport":true,"slicing":{`+bySystem+`,"ordered":true,"rules":"closed"}`,
			`Observation.identifier:a "min":1`, `Observation.identifier:a.system "fixedUri":"urn:a"`,
			`Observation.subject `+target(base+"adult"), `Observation.value[x] "type":[{"code":"string"}]`,
			`Observation.note "max":"0"`, `Observation.method `+fmt.Sprintf(key, "m-1", "text.exists()")),
	), profile.Ignoring("dom-6"))...)

	for element, want := range map[string]string{
		`Observation.identifier "min":2,"max":"2"`:                                                    "",
		`Observation.identifier "min":0`:                                                              "BASE_CONFLICT min",
		`Observation.identifier "max":"*"`:                                                            "BASE_CONFLICT max",
		`Observation.identifier "mustSupport":false`:                                                  "BASE_CONFLICT mustSupport",
		`Observation.identifier "slicing":{` + bySystem + `,"rules":"open"}`:                          "BASE_CONFLICT slicing",
		`Observation.identifier "slicing":{` + bySystem + `,"ordered":false,"rules":"closed"}`:        "BASE_CONFLICT slicing",
		`Observation.identifier:a "min":0`:                                                            "BASE_CONFLICT min",
		`Observation.identifier:b "min":0`:                                                            "BASE_CONFLICT sliceName",
		`Observation.identifier:a/b "min":0`:                                                          "",
		`Observation.identifier:a.system "fixedUri":"urn:a"`:                                          "",
		`Observation.identifier:a.system "patternUri":"urn:b"`:                                        "BASE_CONFLICT pattern",
		`Observation.note "min":1`:                                                                    "BASE_CONFLICT min",
		`Observation.code "min":0`:                                                                    "DIFFERENTIAL_INVALID min",
		`Observation.value[x] "type":[{"code":"boolean"}]`:                                            "BASE_CONFLICT type[0]",
		`Observation.subject ` + target(base+"senior"):                                                "",
		`Observation.subject ` + target(base+"imposing"):                                              "",
		`Observation.subject ` + target(base+"not-loaded"):                                            "",
		`Observation.subject ` + target(base+"child"):                                                 "BASE_CONFLICT type[0].targetProfile[0]",
		`Observation.encounter ` + target(core+"Patient"):                                             "BASE_CONFLICT type[0].targetProfile[0]",
		`Observation.focus ` + target(core+"Patient"):                                                 "",
		`Observation.status "binding":{"strength":"example","description":"d"}`:                       "BASE_CONFLICT binding",
		`Observation.method ` + fmt.Sprintf(key, "m-1", "text.exists( )"):                             "",
		`Observation.method ` + fmt.Sprintf(key, "m-1", "true"):                                       "BASE_CONFLICT constraint[0]",
		`Observation.encounter ` + fmt.Sprintf(key, "ref-1", "true"):                                  "BASE_CONFLICT constraint[0]",
		`Observation.referenceRange.low "type":[{"code":"Quantity","profile":["` + core + `Count"]}]`: "DIFFERENTIAL_INVALID type[0].profile[0]",
	} {
		found := summary(validateText(t, v, asData(structure("p", `Observation "baseDefinition":"`+base+`strict",`, element))))
		assert.Equal(t, want, strings.ReplaceAll(strings.Join(found, ", "), "differential.element[0].", ""), element)
	}

	for input, want := range map[string]string{
		structure("p", "Patient", `Patient.name `+fmt.Sprintf(key, "k", "true"), `Patient.address `+fmt.Sprintf(key, "k", "false")): "BASE_CONFLICT differential.element[1].constraint[0]",
		structure("p", `Person "baseDefinition":"`+base+`adult",`, `Person.name "min":1`):                                           "BASE_CONFLICT baseDefinition",
		structure("p", `Person "baseDefinition":"`+base+`gone",`, `Person.name "min":1`):                                            "BASE_NOT_CHECKED baseDefinition information",
		structure("p", `Extension "context":[{"type":"element","expression":"Patient.name.given"},
			{"type":"element","expression":"Observation.triggeredBy"},{"type":"element","expression":"Patient.wobble"}],`, `Extension.value[x] "min":1`): "CONTEXT_INVALID context[2].expression",
	} {
		assert.Equal(t, []string{want}, summary(validateText(t, v, asData(input))))
	}
}

func TestSearchParametersAgainstTheirDefinitions(t *testing.T) {
	const name = "http://hl7.org/fhir/SearchParameter/Organization-name"
	parameter := func(id, from, resourceType, kind string) string {
		return resource("SearchParameter", fmt.Sprintf(
			`"url":"%s","name":"N","status":"draft","description":"d","code":"c","derivedFrom":%q,"base":[%q],"type":%q`, base+id, from, resourceType, kind))
	}
	server := func(kind string) string {
		return resource("CapabilityStatement", `"status":"draft","date":"2020","kind":"requirements","description":"d","fhirVersion":"4.0.1","format":["json"]`,
			`"rest":[{"mode":"server","resource":[{"type":"Organization","searchParam":[{"name":"name","definition":"`+name+`","type":"`+kind+`"}]}]}]`)
	}
	v := newValidator(t, append(defining(parameter("any", name, "DomainResource", "date")), profile.Ignoring("dom-6"))...)
	for input, want := range map[string]string{
		parameter("p", name+"|4.0.1", "Organization", "string"): "",
		parameter("p", name, "Organization", "token"):           "SEARCH_PARAMETER_MISMATCH type",
		parameter("p", name, "Patient", "string"):               "SEARCH_PARAMETER_MISMATCH base[0]",
		parameter("p", base+"any", "Patient", "date"):           "",
		parameter("p", base+"any", "Bundle", "date"):            "SEARCH_PARAMETER_MISMATCH base[0]",
		parameter("p", base+"gone", "Patient", "date"):          "BASE_NOT_CHECKED derivedFrom information",
		server("string"): "",
		server("date"):   "SEARCH_PARAMETER_MISMATCH rest[0].resource[0].searchParam[0].type",
	} {
		assert.Equal(t, want, strings.Join(summary(validateText(t, v, input)), ", "), input)
	}
}

func TestOperationAgainstItsProfile(t *testing.T) {
	v := newValidator(t, append(defining(structure("out", "Parameters",
		`Parameters.parameter "slicing":{"discriminator":[{"type":"value","path":"name"}],"rules":"open"}`,
		`Parameters.parameter:a "min":1,"max":"1"`, `Parameters.parameter:a.name "fixedString":"a"`,
		`Parameters.parameter:a.resource "type":[{"code":"Patient"}]`)), profile.Ignoring("dom-6"))...)
	for parameter, want := range map[string]string{
		`"name":"a","use":"out","min":0,"max":"*","type":"Patient"`:  "",
		`"name":"a","use":"out","min":0,"max":"*","type":"Resource"`: "",
		`"name":"a","use":"in","min":0,"max":"*","type":"Device"`:    "",
		`"name":"a","use":"out","min":0,"max":"*","type":"Device"`:   "OPERATION_MISMATCH outputProfile",
		`"name":"a","use":"out","min":2,"max":"*","type":"Patient"`:  "OPERATION_MISMATCH outputProfile",
	} {
		operation := resource("OperationDefinition", `"name":"O","status":"draft","kind":"operation","code":"o","system":true,"type":false,"instance":false`,
			`"outputProfile":"`+base+`out","parameter":[{`+parameter+`}]`)
		assert.Equal(t, want, strings.Join(summary(validateText(t, v, operation)), ", "), parameter)
	}
}

func guideWith(member string) string {
	return resource("ImplementationGuide", `"url":"`+base+`guide","name":"G","status":"draft","packageId":"a.b","fhirVersion":["4.0.1"]`, member)
}

func TestImplementationGuideAsData(t *testing.T) {
	v := newValidator(t, profile.Ignoring("dom-6"))
	for member, want := range map[string]string{
		`"global":[{"type":"Observation","profile":"` + core + `vitalsigns"}]`: "",
		`"global":[{"type":"Patient","profile":"` + core + `vitalsigns"}]`:     "GUIDE_INVALID global[0].profile",
		`"dependsOn":[{"uri":"urn:other|1"}]`:                                  "",
		`"dependsOn":[{"uri":"urn:other|"}]`:                                   "GUIDE_INVALID dependsOn[0].uri",
	} {
		assert.Equal(t, want, strings.Join(summary(validateText(t, v, guideWith(member))), ", "), member)
	}
}

func TestQueryOfAConditionalReference(t *testing.T) {
	v := newValidator(t, profile.Ignoring("dom-6"))
	for query, isSound := range map[string]bool{
		"identifier=urn:a|1": true, "identifier=1&name=": true, "organization:Organization.name%3Aexact=YQ==&": true, "_id=1": true,
		"a=1&identifier": false, "identifier=1&?==": false, "=1": false, "a=1&&b=2": false, "1a=1": false,
	} {
		found := summary(validateText(t, v, observation(`"subject":{"reference":"Patient?`+query+`"}`)))
		assert.Equal(t, isSound, !strings.Contains(strings.Join(found, " "), "REFERENCE_QUERY subject.reference"), query)
	}
}

func TestHostileProfileEndsWithinTheBudget(t *testing.T) {
	// Each step into a value may be of fifty types, so following this path is dear.
	element := `Patient` + strings.Repeat(".extension.value", 15_000) + ` "min":1`
	result := validateText(t, newValidator(t), asData(structure("p", "Patient", element)))
	assert.Contains(t, strings.Join(summary(result), " "), string(profile.WorkLimit))
	assert.False(t, result.Valid())
}

func TestGlobalProfilesOfAGuide(t *testing.T) {
	v := newValidator(t, append(defining(
		guideWith(`"global":[{"type":"Patient","profile":"`+base+`named"}]`), structure("named", "Patient", `Patient.name "min":1`),
	), profile.Ignoring("dom-6"))...)
	assert.Equal(t, []string{"CARDINALITY_MIN name"}, summary(validateText(t, v, patient())))
	assert.False(t, validateText(t, v, bundle("collection", entry("urn:oid:1.2", patient(`"active":true`)))).Valid())
	assert.Empty(t, summary(validateText(t, v, observation())))
}

func TestReleasesOfAnExtension(t *testing.T) {
	limit := func(end, release string) string {
		return `"extension":[{"url":"` + core + `version-specific-use","extension":[{"url":"` + end + `FhirVersion","valueCode":"` + release + `"}]}],`
	}
	on := func(limit, element string) string {
		return `{` + limit + `"type":"element","expression":"` + element + `"}`
	}
	for head, want := range map[string]string{
		limit("start", "4.0"): "",
		limit("end", "4.0"):   "",
		limit("start", "4.3"): "EXTENSION_RELEASE extension[0]",
		limit("end", "3.0"):   "EXTENSION_RELEASE extension[0]",
		`"context":[` + on(limit("start", "5.0"), "Patient") + `],`:                          "EXTENSION_RELEASE extension[0]",
		`"context":[` + on(limit("start", "5.0"), "Patient") + "," + on("", "Person") + `],`: "EXTENSION_CONTEXT extension[0]",
		`"context":[` + on(limit("start", "5.0"), "Person") + "," + on("", "Patient") + `],`: "",
	} {
		v := newValidator(t, append(defining(structure("e", "Extension "+head, `Extension.value[x] "min":1`)), profile.Ignoring("dom-6"))...)
		assert.Equal(t, want, strings.Join(summary(validateText(t, v, patient(`"extension":[{"url":"`+base+`e","valueCode":"x"}]`))), ", "), head)
	}
}
