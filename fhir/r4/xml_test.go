package r4_test

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

const (
	fhirNS     = ` xmlns="http://hl7.org/fhir"`
	patientXML = `<Patient` + fhirNS + `><id value="7"/><text><status value="generated"/>` +
		`<div xmlns="http://www.w3.org/1999/xhtml" xml:lang='en'>a&#160;&amp;<br/><!-- b --></div></text>` +
		`<contained><Organization><id value="o"/></Organization></contained>` +
		`<name><given value="A&#10;B"/></name><deceasedBoolean value="false"/></Patient>`
)

func TestXMLResources(t *testing.T) {
	want, err := deserialize.DeserializeString[r4.Patient](patientXML)
	require.NoError(t, err)
	var patient r4.Patient
	require.NoError(t, xml.Unmarshal([]byte(xml.Header+patientXML), &patient))
	assert.Empty(t, fhir.Diff(want, &patient))

	for _, x := range []any{patient, &patient, []fhir.Resource{&patient}} {
		text, err := xml.Marshal(x)
		require.NoError(t, err)
		assert.Equal(t, patientXML, string(text))
	}
	text, err := xml.Marshal(&r4.DynamicResource{Type: "Ship"})
	require.NoError(t, err)
	assert.Equal(t, `<Ship`+fhirNS+`></Ship>`, string(text))
}

func TestXMLInAStructOfTheUsers(t *testing.T) {
	type message struct {
		Patient r4.Patient
		Others  []*r4.Patient `xml:"other"`
		Absent  *r4.Patient
		After   string
	}
	const other = `<other>` + patientXML + `</other>`
	const text = `<message>` + patientXML + other + other + `<After>z</After></message>`

	var m message
	require.NoError(t, xml.Unmarshal([]byte(text), &m))
	assert.Equal(t, "7", m.Others[1].ResourceID())
	written, err := xml.Marshal(m)
	require.NoError(t, err)
	assert.Equal(t, text, string(written))

	indented, err := xml.MarshalIndent(m, "", "  ")
	require.NoError(t, err)
	var again message
	require.NoError(t, xml.Unmarshal(indented, &again))
	assert.Equal(t, m, again)
}

func TestXMLNamespacesFromAround(t *testing.T) {
	const declarations = `xmlns:f="http://hl7.org/fhir" xmlns:h="http://www.w3.org/1999/xhtml" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"`
	for _, text := range []string{
		`<m ` + declarations + `><f:Patient i:schemaLocation="x"><f:id value="7" i:schemaLocation="x"/></f:Patient></m>`,
		`<m` + fhirNS + `><Patient><id value="7"/></Patient></m>`,
		`<m ` + declarations + `><f:Patient><f:id value="7"/><f:text><f:status value="empty"/><h:div>a</h:div></f:text></f:Patient></m>`,
		`<m xmlns="http://www.w3.org/1999/xhtml" ` + declarations + `><f:Patient><f:id value="7"/><f:text><f:status value="empty"/><div>a</div></f:text></f:Patient></m>`,
	} {
		var m struct{ Patient r4.Patient }
		require.NoError(t, xml.Unmarshal([]byte(text), &m), text)
		assert.Equal(t, "7", m.Patient.ResourceID(), text)
	}
}

func TestXMLUnmarshalFails(t *testing.T) {
	for text, want := range map[string]string{
		`<Patient` + fhirNS + `><gender value="f"/></Patient>`: "PVAL116",
		`<Patient` + fhirNS + ` ward="7"/>`:                    "PVAL128",
		`<Patient` + fhirNS + `>text</Patient>`:                "XML113",
		`<Patient><id value="7"/></Patient>`:                   "XML101",
		`<Flag` + fhirNS + `/>`:                                "READ105",
		`<m>` + patientXML + patientXML + `</m>`:               "holds one and nothing else",
		`<m>text` + patientXML + `</m>`:                        "holds one and nothing else",
		`<m/>`:                                                 "holds one and nothing else",
		`<Patient` + fhirNS + `><id>`:                          "unexpected EOF",
	} {
		require.ErrorContains(t, xml.Unmarshal([]byte(text), new(r4.Patient)), want, text)
	}

	// Embedding hides the Decoder, which NewTokenDecoder would otherwise use as it is.
	tokens := struct{ xml.TokenReader }{xml.NewDecoder(strings.NewReader(patientXML))}
	require.ErrorContains(t, xml.NewTokenDecoder(tokens).Decode(new(r4.Patient)), "TokenReader")
}

func TestXMLRefusesOtherElements(t *testing.T) {
	type permit struct{ r4.DomainResource }
	type holder struct{ Value fhir.String }
	for _, x := range []any{
		r4.NewHumanName("A"), &r4.BundleEntry{}, new(fhir.NewExtension("u", nil)), &fhir.DynamicElement{},
		new(fhir.NewString("a")), new(fhir.NewEnum(r4.NameUseOld)), &holder{}, &permit{},
	} {
		_, err := xml.Marshal(x)
		require.ErrorContains(t, err, "encoding/xml", "%T", x)
		require.ErrorContains(t, xml.Unmarshal([]byte(`<a value="b"><Value value="c"/></a>`), x), "encoding/xml", "%T", x)
	}
}
