package fhir_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func TestParseReference(t *testing.T) {
	long := strings.Repeat("e", 70)
	for reference, want := range map[string]fhir.ReferenceParts{
		"":                                      {},
		"Patient/7":                             {Type: "Patient", ID: "7"},
		"Patient/" + long:                       {Type: "Patient", ID: long},
		"Patient/a_b/_history/v_1":              {Type: "Patient", ID: "a_b", Version: "v_1"},
		"http://a.example/fhir/Flag/f#device":   {Base: "http://a.example/fhir", Type: "Flag", ID: "f", Fragment: "device"},
		"#device":                               {Fragment: "device"},
		"#":                                     {Opaque: "#"},
		"urn:uuid:1#device":                     {Opaque: "urn:uuid:1", Fragment: "device"},
		"Patient?link=http://a.example/Group/1": {Opaque: "Patient?link=http://a.example/Group/1"},
		"Patient/7?_format=xml":                 {Opaque: "Patient/7?_format=xml"},
		"Patient/$match":                        {Opaque: "Patient/$match"},
		"Patient/_history/2":                    {Opaque: "Patient/_history/2"},
		"Patient/":                              {Opaque: "Patient/"},
	} {
		assert.Equal(t, want, fhir.ParseReference(reference))
		assert.Equal(t, reference, want.String())
	}
	assert.Equal(t, "http://a.example/Flag/f", fhir.ReferenceParts{Base: "http://a.example/", Type: "Flag", ID: "f"}.String())
}

func TestReplaceReferences(t *testing.T) {
	const template = `{"resourceType":"Bundle","entry":[
		{"fullUrl":"urn:uuid:1","resource":{"resourceType":"Patient",
			"text":{"div":"<div>urn:uuid:1 <a title='urn:uuid:1' href = '@#x'>=</a><img\nsrc=\"@\"/><a href=\"urn:uuid:2\"/></div>"},
			"contained":[{"resourceType":"Ship","owner":{"reference":"@"},"name":"urn:uuid:1"}],
			"extension":[{"url":"u","valueUri":"@"},{"url":"u","valueCanonical":"urn:uuid:1"},{"url":"u","valueUuid":"urn:uuid:1"}],
			"identifier":[{"value":"urn:uuid:1","assigner":{"reference":"@#x"}}],
			"_active":{"extension":[{"url":"u","valueReference":{"reference":"@"}}]},
			"photo":[{"url":"@"}],
			"generalPractitioner":[{"reference":"urn:uuid:3"},{"reference":"urn:uuid:2"},{"reference":"urn:uuid:3"},{"reference":"Group/1"},"@"],
			"managingOrganization":[{"reference":"@"}]}},
		{"resource":{"resourceType":"Bundle","entry":[{"resource":{"resourceType":"Flag","subject":{"reference":"urn:uuid:1"}}}]}}]}`
	bundle := read[r4.Bundle](t, strings.ReplaceAll(template, "@", "urn:uuid:1"))

	unresolved := fhir.ReplaceReferences(bundle, map[string]string{"urn:uuid:1": "Patient/7"})

	assertJSON(t, strings.ReplaceAll(template, "@", "Patient/7"), bundle)
	assert.Equal(t, []string{"urn:uuid:2", "urn:uuid:3"}, unresolved)
	assert.Empty(t, fhir.ReplaceReferences(nil, nil))
}

func TestReplaceReferencesKeepsNarrativeWellFormed(t *testing.T) {
	for div, want := range map[string]string{
		`<a href="old">`: `<a href="Patient?a=1&amp;b=&quot;">`,
		`<a href="old`:   `<a href="old`,
		`<a href=`:       `<a href=`,
	} {
		narrative := &r4.Narrative{Div: fhir.NewXHTML(div)}
		fhir.ReplaceReferences(narrative, map[string]string{"old": `Patient?a=1&b="`})
		assert.Equal(t, want, narrative.Div.Value())
	}
}

func TestReplaceReferencesFollowsRelativeOnesOnTheirOwnServer(t *testing.T) {
	const template = `{"resourceType":"Bundle","entry":[
		{"fullUrl":"http://a.example/Flag/1","resource":{"resourceType":"Flag","subject":{"reference":"@#x"},"author":{"reference":"Patient/2"}},
			"request":{"url":"Patient/1"}},
		{"fullUrl":"http://b.example/Flag/1","resource":{"resourceType":"Flag","subject":{"reference":"Patient/1"}}},
		{"resource":{"resourceType":"Flag","subject":{"reference":"Patient/1"}}}]}`
	bundle := read[r4.Bundle](t, strings.ReplaceAll(template, "@", "Patient/1"))
	fhir.ReplaceReferences(bundle, map[string]string{"http://a.example/Patient/1": "Patient/7"})
	assertJSON(t, strings.ReplaceAll(template, "@", "Patient/7"), bundle)
}

func TestReplaceReferencesKeepsTheNamesOfDefinitions(t *testing.T) {
	const url = "http://a.example/CodeSystem/c"
	const template = `{"resourceType":"CodeSystem","url":"URL","meta":{"source":"@","tag":[{"system":"URL"}]},
		"extension":[{"url":"URL","valueAttachment":{"url":"@"}}]}`
	system := read[r4.CodeSystem](t, strings.NewReplacer("URL", url, "@", url).Replace(template))
	fhir.ReplaceReferences(system, map[string]string{url: "CodeSystem/7"})
	assertJSON(t, strings.NewReplacer("URL", url, "@", "CodeSystem/7").Replace(template), system)
}
