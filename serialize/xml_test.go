package serialize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// patientAsXML reads a Patient with the given members from JSON, and writes it as XML.
func patientAsXML(t *testing.T, members string, options ...serialize.Option) (string, error) {
	t.Helper()
	p, err := deserialize.DeserializeString[r4.Patient](`{"resourceType":"Patient",`+members+"}", deserialize.UsingMode(modes.Ostrich))
	require.NoError(t, err)
	out, err := serialize.XML(p, options...)
	return string(out), err
}

func TestXMLFromJSON(t *testing.T) {
	const div = `<div xmlns='http://www.w3.org/1999/xhtml'>a</div>`
	for members, want := range map[string]string{
		`"name":[{"text":"a\r\n\t<\"&>"}]`:                    `<name><text value="a&#13;&#10;&#9;&lt;&quot;&amp;&gt;"/></name>`,
		`"name":[{"given":[null,"a"]},null]`:                  `<name><given value="a"/></name>`,
		`"name":[{"id":"a","_id":{"id":"b"}}]`:                `<name><id id="b" value="a"/></name>`,
		`"pet":1,"birthDate":"1970","gender":["male","x"]`:    `<gender value="male"/><gender value="x"/><birthDate value="1970"/><pet value="1"/>`,
		`"pet":[{"id":"a","value":true}],"xmlns":"b"`:         `<pet id="a"><value value="true"/></pet><xmlns value="b"/>`,
		`"maritalStatus":"M"`:                                 `<maritalStatus value="M"/>`,
		`"text":{"div":"<?xml version='1.0'?> ` + div + ` "}`: `<text>` + div + `</text>`,
		`"note":{"div":"` + div + `"}`:                        `<note>` + div + `</note>`,
		`"note":{"div":"<div>"}`:                              `<note><div value="&lt;div&gt;"/></note>`,
		`"b":"<b xmlns='http://www.w3.org/1999/xhtml'/>"`:     `<b value="&lt;b xmlns='http://www.w3.org/1999/xhtml'/&gt;"/>`,
	} {
		got, err := patientAsXML(t, members)
		require.NoError(t, err, members)
		assert.Equal(t, `<Patient xmlns="http://hl7.org/fhir">`+want+`</Patient>`, got)
	}
}

func TestXMLIndentsAroundNarrative(t *testing.T) {
	got, err := patientAsXML(t, `"text":{"div":"<div><p>a</p>\n <p/></div>"},"contained":[{"resourceType":"Device"}]`, serialize.Indented())
	require.NoError(t, err)
	assert.Equal(t, `<Patient xmlns="http://hl7.org/fhir">
  <text>
    <div><p>a</p>
 <p/></div>
  </text>
  <contained>
    <Device/>
  </contained>
</Patient>`, got)
}

func TestXMLLeavesBlankElementsOut(t *testing.T) {
	p := &r4.Patient{Name: []r4.HumanName{{Period: &r4.Period{}, Given: []fhir.String{{}}}}, MaritalStatus: &r4.CodeableConcept{}}
	p.Text, p.Contained = &r4.Narrative{}, []fhir.Resource{nil}
	got, err := serialize.XML(p, serialize.Indented())
	require.NoError(t, err)
	assert.Equal(t, `<Patient xmlns="http://hl7.org/fhir"/>`, string(got))
}

func TestWhatXMLCannotCarry(t *testing.T) {
	for members, want := range map[string]string{
		`"name":[{"given":["a","Doe\u0001"]}]`:                       "Patient.name[0].given[1]: XML cannot carry the character U+0001",
		`"extension":[{"url":"Doe\uffff"}]`:                          "Patient.extension[0].url: XML cannot carry the character U+FFFF",
		`"a b":"Doe"`:                                                "Patient.`a b`: the name",
		`"x":{"a/><b":"Doe"}`:                                        "Patient.x.`a/><b`: the name",
		`"xsi:type":"Doe"`:                                           "Patient.`xsi:type`: the name",
		`"contained":[{"resourceType":"a b"}]`:                       "Patient.contained[0]: the resource's type",
		`"contained":[{"id":"Doe"}]`:                                 "Patient.contained[0]: the resource's type",
		`"text":{"div":"Doe"}`:                                       "Patient.text.div: the narrative is not well-formed",
		`"text":{"div":"<div><p>Doe</div>"}`:                         "Patient.text.div: the narrative is not well-formed",
		`"text":{"div":"<div/></text><active value='true'/><text>"}`: "Patient.text.div: the narrative is not well-formed",
		`"text":{"div":"<status value='Doe'/>"}`:                     "Patient.text.div: the root of the narrative is not a div",
		`"text":{"div":"<div/>","_div":{"id":"Doe"}}`:                "Patient.text.div: XML has no place",
	} {
		got, err := patientAsXML(t, members)
		require.ErrorContains(t, err, want)
		assert.NotContains(t, err.Error(), "Doe")
		assert.Empty(t, got)
	}

	_, err := serialize.XML(&r4.HumanName{Family: fhir.NewString("\xFF")})
	require.ErrorContains(t, err, "HumanName.family: the text is not valid UTF-8")
	_, err = serialize.XML(nil)
	require.Error(t, err)
}

func TestXMLNamesThatJSONCannotCarry(t *testing.T) {
	for _, name := range []string{"_active", "resourceType"} {
		data := `<Patient xmlns="http://hl7.org/fhir"><active value="true"/><` + name + ` value="a"/></Patient>`
		p, err := deserialize.DeserializeString[r4.Patient](data, deserialize.AcceptUnknownMembers())
		require.NoError(t, err)
		_, err = serialize.JSON(p)
		require.ErrorContains(t, err, "Patient: JSON cannot carry")
		out, err := serialize.XML(p)
		require.NoError(t, err)
		assert.Equal(t, data, string(out))
	}
}
