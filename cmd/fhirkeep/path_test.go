package main

import (
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
)

func TestPathAsJSON(t *testing.T) {
	for expression, want := range map[string]string{
		"2 + 2":                   `[{"type":"integer","value":"4"}]`,
		"-1.50":                   `[{"type":"decimal","value":"-1.50"}]`,
		"-multipleBirth":          `[{"type":"integer","value":"-2"}]`,
		"'' | '<'":                `[{"type":"string","value":""},{"type":"string","value":"<"}]`,
		"4.5 'mg'":                `[{"type":"Quantity","value":"4.5 'mg'"}]`,
		"photo":                   `[]`,
		"Patient.active | gender": `[{"type":"boolean","value":"true"},{"type":"code","value":"female"}]`,
		"gender.memberOf('http://hl7.org/fhir/ValueSet/administrative-gender')":   `[{"type":"boolean","value":"true"}]`,
		"name[0].conformsTo('http://hl7.org/fhir/StructureDefinition/HumanName')": `[{"type":"boolean","value":"true"}]`,
		"birthDate": `[{"type":"date","value":"1987-03-14"}]`,
		"name[1]":   `[{"type":"HumanName","value":{"use":"nickname","given":["Addie"]}}]`,
		"conformsTo('http://hl7.org/fhir/StructureDefinition/Patient')": `[{"type":"boolean","value":"true"}]`,
		"conformsTo('http://hl7.org/fhir/StructureDefinition/Person')":  `[{"type":"boolean","value":"false"}]`,
	} {
		assert.Equal(t, outcome{stdout: want + "\n"}, call("path", "--output", "json", expression, sample("patient.xml")), expression)
	}
	assert.Equal(t, lines(`[{"type":"code","value":null}]`),
		pipe(`{"resourceType":"Patient","_gender":{"extension":[{"url":"a","valueCode":"b"}]}}`, "path", "gender", "-", "--output=json").stdout)
}

func TestPathAsText(t *testing.T) {
	assert.Equal(t, outcome{stdout: lines("string\tAda", "string\tZoë", "string\tAddie")}, call("path", "name.given", sample("patient.json")))
	assert.Equal(t, outcome{stdout: lines("-:1: integer\t1", "-:3: integer\t1")}, pipe(lines(clean, "", clean), "path", "id.count()", "-"))
	assert.Equal(t, outcome{stdout: "integer\t1\n", stderr: `trace one: [{"type":"integer","value":"1"}]` + "\n"}, call("path", "1.trace('one')"))
}

func TestPathWithoutFileLeavesStandardInputAlone(t *testing.T) {
	var out strings.Builder
	assert.Equal(t, exitPassed, run([]string{"path", "empty()"}, iotest.ErrReader(assert.AnError), &out, &out))
	assert.Equal(t, "boolean\ttrue\n", out.String())
}

func TestPathErrors(t *testing.T) {
	for expression, want := range map[string]outcome{
		"name.)":                            {code: exitTrouble, stderr: "\n  name.)\n       ^\n"},
		"name.givn":                         {code: exitFailed, stderr: "\n  name.givn\n       ^\n"},
		"name.single()":                     {code: exitFailed, stderr: "patient.json: "},
		"conformsTo('urn:example:no')":      {code: exitFailed, stderr: "urn:example:no"},
		"gender.memberOf('urn:example:no')": {code: exitFailed, stderr: "urn:example:no"},
	} {
		got := call("path", "--output", "json", expression, sample("patient.json"))
		assert.Equal(t, want.code, got.code, expression)
		assert.Empty(t, got.stdout, expression)
		assert.Contains(t, got.stderr, want.stderr, expression)
	}
	assert.Equal(t, exitFailed, call("path", "(1 | 2).single()").code)
}

func TestPathOverNDJSON(t *testing.T) {
	const other = `{"resourceType":"Parameters"}`
	got := pipe(lines(clean, other, wrongCode, twice, other), "path", "--output", "json", "gender", "-")
	assert.Equal(t, exitFailed, got.code)
	assert.Equal(t, lines(`[]`, `null`, `[{"type":"code","value":"M"}]`, `null`, `null`), got.stdout)
	assert.Equal(t, 1, strings.Count(got.stderr, "^"), "a type error is printed once")
}

func TestPathToleratesWhatLosesNoData(t *testing.T) {
	assert.Equal(t, outcome{stdout: "code\tM\n"}, pipe(wrongCode, "path", "gender", "-"))

	got := pipe(wrongCode, "--mode", "default", "path", "gender", "-")
	assert.Equal(t, exitFailed, got.code)
	assert.Equal(t, "code\tM\n", got.stdout)
	assert.Contains(t, got.stderr, "error PVAL116")
}

func TestPathUncheckedReachesOverflow(t *testing.T) {
	file := sample("imperfect-patient.json")
	assert.Equal(t, exitFailed, call("path", "nickname", file).code)
	assert.Equal(t, outcome{stdout: "string\tTom\n"}, call("path", "--unchecked", "nickname", file))
}
