package deserialize_test

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate"
	"github.com/fhirkeep/fhirkeep/xmlparse"
)

const (
	fhirNS  = ` xmlns="http://hl7.org/fhir"`
	xhtmlNS = ` xmlns="http://www.w3.org/1999/xhtml"`
	xsiNS   = ` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`
)

func xmlRoot(name, content string) string {
	return "<" + name + fhirNS + ">" + content + "</" + name + ">"
}
func xmlPatient(content string) string { return xmlRoot("Patient", content) }
func xmlNarrative(div string) string   { return `<text><status value="generated"/>` + div + `</text>` }

// codesAndPaths returns each issue as its code and path.
func codesAndPaths(issues []fhir.Issue) string {
	var list []string
	for _, issue := range issues {
		list = append(list, string(issue.Code)+" "+issue.Path)
	}
	return strings.Join(list, ", ")
}

// An xmlCase is the content of a Patient and what becomes of it.
type xmlCase struct {
	in, issues string
	json       string // the members after resourceType
	out        string // what is written back, if that is not in
}

const nothing, refused = "(nothing)", "(refused)"

var xmlCases = map[string]xmlCase{
	"companion": {
		in:   `<name id="n"><given value="A"/><given id="g"><extension url="u"><valueInteger value="1"/></extension></given></name>`,
		json: `"name":[{"id":"n","given":["A",null],"_given":[null,{"id":"g","extension":[{"url":"u","valueInteger":1}]}]}]`,
	},
	"other spellings": {
		in:   "<!-- a --><active value = 'true' ><?b?> </active>&#10;<name><text value='a\r\nb&#10;&#x63;'/></name>",
		json: `"active":true,"name":[{"text":"a b\nc"}]`,
		out:  `<active value="true"/><name><text value="a b&#10;c"/></name>`,
	},
	"no namespace, once for a subtree": {
		in: `<name xmlns=""><family value="A"/></name>`, issues: "XML101 Patient.name[0]",
		json: `"name":[{"family":"A"}]`, out: `<name><family value="A"/></name>`,
	},
	"wrong namespace": {
		in: `<active xmlns="urn:x" value="true"/>`, issues: "XML112 Patient.active",
		json: `"active":true`, out: `<active value="true"/>`,
	},
	"attribute in a namespace": {
		in: `<active xmlns:x="urn:x" x:value="true"/>`, issues: "XML114 Patient.active",
		json: `"active":true`, out: `<active value="true"/>`,
	},
	"value with and without a prefix": {
		in:     `<gender xmlns:x="urn:x" x:value="a" value="male"/>`,
		issues: "XML114 Patient.gender.value, PVAL128 Patient.gender.value",
		json:   `"gender":"male","_gender":{"value":"a"}`, out: `<gender value="male"><value value="a"/></gender>`,
	},
	"no suffix": {
		in: `<deceased value="true"/>`, issues: "XML105 Patient.deceased, PVAL101 Patient.deceased", json: `"deceased":"true"`,
	},
	"unknown suffix": {in: `<deceasedOn value="1"/>`, issues: "PVAL101 Patient.deceased", json: `"deceasedOn":"1"`},
	"unknown suffix twice": {
		in: `<deceasedOn value="1"/><deceasedOn value="2"/>`, issues: "PVAL128 Patient.deceasedOn", json: `"deceasedOn":["1","2"]`,
	},
	"unknown suffix beside the choice": {
		in: `<deceasedOn value="1"/><deceasedBoolean value="true"/>`, issues: "PVAL128 Patient.deceasedOn",
		json: `"deceasedBoolean":true,"deceasedOn":"1"`, out: `<deceasedBoolean value="true"/><deceasedOn value="1"/>`,
	},
	"out of order, once for a run": {
		in: `<gender value="male"/><name id="a"/><name id="b"/>`, issues: "XML109 Patient.name[0]",
		json: `"name":[{"id":"a"},{"id":"b"}],"gender":"male"`, out: `<name id="a"/><name id="b"/><gender value="male"/>`,
	},
	"two runs": {
		in: `<name id="a"/><x value="1"/><name id="b"/><x value="2"/>`, issues: "PVAL128 Patient.x, XML116 Patient.name[1], XML116 Patient.x[1]",
		json: `"name":[{"id":"a"},{"id":"b"}],"x":["1","2"]`, out: `<name id="a"/><name id="b"/><x value="1"/><x value="2"/>`,
	},
	"single element twice": {
		in: `<gender value="male"/><gender value="female"/><birthDate value="1970"/>`, issues: "PVAL127 Patient.gender, PVAL103 Patient.gender",
		json: `"gender":["male","female"],"birthDate":"1970"`,
	},
	"two variants": {
		in: `<deceasedBoolean value="true"/><deceasedDateTime value="1970"/>`, issues: "PVAL127 Patient.deceased, PVAL103 Patient.deceased",
		json: refused,
	},
	"two in a container": {
		in: `<contained><Device/><Group>a</Group></contained>`, issues: "XML110 Patient.contained[0]",
		json: `"contained":[{"resourceType":"Device"}]`, out: `<contained><Device/></contained>`,
	},
	"attribute on a container": {
		in: `<contained id="a"><Device/></contained>`, issues: "XML111 Patient.contained[0]",
		json: `"contained":[{"resourceType":"Device"}]`, out: `<contained><Device/></contained>`,
	},
	"empty container": {in: `<contained> </contained>`, issues: "XML122 Patient.contained[0]", out: nothing},
	"after an empty container": {
		in:     `<contained/><contained><Device><status value="x"/></Device></contained>`,
		issues: "XML122 Patient.contained[0], PVAL116 Patient.contained[1].status",
		json:   `"contained":[{"resourceType":"Device","status":"x"}]`, out: `<contained><Device><status value="x"/></Device></contained>`,
	},
	"id of an unknown element": {in: `<pet><id value="p"/></pet>`, issues: "PVAL128 Patient.pet", json: `"pet":{"id":"p"}`, out: `<pet id="p"/>`},
	"unknown resource": {
		in: `<contained><Ship><id value="s"/></Ship></contained>`, issues: "PVAL130 Patient.contained[0]",
		json: `"contained":[{"resourceType":"Ship","id":"s"}]`,
	},
	"wrong case": {
		in: `<contained><device/></contained><Active value="true"/>`, issues: "PVAL132 Patient.contained[0], PVAL131 Patient.active",
		json: `"contained":[{"resourceType":"Device"}],"active":true`, out: `<contained><Device/></contained><active value="true"/>`,
	},
	"text": {in: `<name id="a">b</name><![CDATA[c]]>`, issues: "XML113 Patient.name[0], XML113 Patient", json: `"name":[{"id":"a"}]`, out: `<name id="a"/>`},
	"elements for attributes": {
		in:     `<extension><url value="u"/><valueCode><value id="i" value="c"/></valueCode></extension>`,
		issues: "XML124 Patient.extension[0].url, XML124 Patient.extension[0].value",
		json:   `"extension":[{"url":"u","valueCode":"c","_valueCode":{"id":"i"}}]`,
		out:    `<extension url="u"><valueCode id="i" value="c"/></extension>`,
	},
	"attribute for an element": {
		in: `<name given="A"><given value="B"/></name>`, issues: "XML125 Patient.name[0].given[0]",
		json: `"name":[{"given":["A","B"]}]`, out: `<name><given value="A"/><given value="B"/></name>`,
	},
	"attribute for a complex element": {
		in: `<name period="1970"/>`, issues: "XML125 Patient.name[0].period, PVAL127 Patient.name[0].period",
		json: `"name":[{"period":"1970"}]`, out: `<name><period value="1970"/></name>`,
	},
	"padding": {
		in: "<name id=' a'><text value='&#9;b\u00A0 '/></name>", issues: "XML126 Patient.name[0].id, XML126 Patient.name[0].text",
		json: "\"name\":[{\"id\":\"a\",\"text\":\"b\u00A0\"}]", out: "<name id=\"a\"><text value=\"b\u00A0\"/></name>",
	},
	"empty": {in: `<active/><name/>`, issues: "PVAL129 Patient.active, PVAL129 Patient.name[0]"},
	"invalid values": {
		in: `<active value="yes"/><birthDate value=""/>`, issues: "PVAL123 Patient.active, PVAL124 Patient.birthDate",
		json: `"active":"yes","birthDate":""`,
	},
	"unknown attributes": {
		in: `<active a="1" value="true"/><maritalStatus value="M"/>`, issues: "PVAL128 Patient.active.a, PVAL128 Patient.maritalStatus.value",
		json: `"active":true,"_active":{"a":"1"},"maritalStatus":{"value":"M"}`,
	},
	"unknown elements": {
		in: `<pet id="p"><legs value="4"/><tag value="a"/><tag value="b"/><modifierExtension url="u"/></pet>`, issues: "PVAL128 Patient.pet",
		json: `"pet":{"id":"p","legs":"4","tag":["a","b"],"modifierExtension":[{"url":"u"}]}`,
	},
	"unknown container": {
		in: `<twin><Patient><active value="true"/><gender value="x"/></Patient></twin>`, issues: "PVAL128 Patient.twin, PVAL116 Patient.twin.gender",
		json: `"twin":{"resourceType":"Patient","active":true,"gender":"x"}`,
	},
	"resource among unknown elements": {
		in: `<a><Device/><b value="c"/></a>`, issues: "PVAL128 Patient.a", json: `"a":{"Device":{"resourceType":"Device"},"b":"c"}`,
	},
	"unknown XHTML": {
		in: `<a><p` + xhtmlNS + `>b <i>c</i></p></a>`, issues: "PVAL128 Patient.a",
		json: `"a":{"p":"<p xmlns=\"http://www.w3.org/1999/xhtml\">b <i>c</i></p>"}`,
	},
	"narrative as received": {
		in:   xmlNarrative(`<div` + xhtmlNS + "> <p class='a' >&#181;<![CDATA[<]]><!--b--></p>\n<br></br></div>"),
		json: `"text":{"status":"generated","div":"<div xmlns=\"http://www.w3.org/1999/xhtml\"> <p class='a' >&#181;<![CDATA[<]]><!--b--></p>\n<br></br></div>"}`,
	},
	"narrative with an inherited prefix": {
		in:   `<text xmlns:h="http://www.w3.org/1999/xhtml"><status value="generated"/><h:div>a</h:div></text>`,
		json: `"text":{"status":"generated","div":"<h:div xmlns:h=\"http://www.w3.org/1999/xhtml\">a</h:div>"}`,
		out:  xmlNarrative(`<h:div xmlns:h="http://www.w3.org/1999/xhtml">a</h:div>`),
	},
	"narrative without its namespace": {
		in: xmlNarrative(`<div>a</div>`), issues: "XML107 Patient.text.div", json: `"text":{"status":"generated","div":"<div>a</div>"}`,
	},
	"schema location in a nested resource": {
		in:   `<contained><Device` + xsiNS + ` xsi:schemaLocation="a b"/></contained>`,
		json: `"contained":[{"resourceType":"Device"}]`, out: `<contained><Device/></contained>`,
	},
}

func TestXMLCases(t *testing.T) {
	wrapped := deserialize.UsingValidator(validate.Func(validate.Tags{}.Validate))
	for name, c := range xmlCases {
		t.Run(name, func(t *testing.T) {
			data := []byte(xmlPatient(c.in))
			resource, issues, _ := inMode(modes.Default).TryDeserialize(data)
			assert.Equal(t, c.issues, codesAndPaths(issues))
			if c.json == refused {
				_, err := serialize.JSON(resource)
				require.ErrorContains(t, err, "JSON cannot carry")
			} else {
				assert.Equal(t, strings.TrimSuffix(`{"resourceType":"Patient",`+c.json, ",")+"}", asJSON(t, resource))
			}

			want := map[string]string{"": string(data), nothing: "<Patient" + fhirNS + "/>"}[c.out]
			if want == "" {
				want = xmlPatient(c.out)
			}
			assert.Equal(t, want, asXML(t, resource))

			// A validator of the caller's own rules out every shortcut.
			slow, slowIssues, _ := inMode(modes.Default, wrapped).TryDeserialize(data)
			assert.Equal(t, c.issues, codesAndPaths(slowIssues))
			assert.Equal(t, want, asXML(t, slow))
		})
	}
}

func TestEveryXMLCodeIsRaised(t *testing.T) {
	raised := string(xmlparse.SchemaLocationDisallowed) // in TestDisallowXsiAttributesOnRoot
	for _, c := range xmlCases {
		raised += " " + c.issues
	}
	for _, entry := range codes.All() {
		if strings.HasPrefix(entry.Code, "XML") {
			assert.Contains(t, raised, entry.Code)
		}
	}
}

func TestDisallowXsiAttributesOnRoot(t *testing.T) {
	data := []byte(`<Patient` + fhirNS + xsiNS + ` xsi:schemaLocation="a b" xsi:type="Patient"/>`)
	_, issues, _ := inMode(modes.Default).TryDeserialize(data)
	assert.Empty(t, issues)

	resource, issues, _ := inMode(modes.Default, deserialize.DisallowXsiAttributesOnRoot()).TryDeserialize(data)
	require.Equal(t, "XML117 Patient, XML117 Patient", codesAndPaths(issues))
	assert.Equal(t, fhir.SeverityWarning, issues[0].Severity)
	assert.False(t, resource.HasOverflow())
}

func TestXMLPositions(t *testing.T) {
	data := []byte(xmlPatient("\r\n<name id='é'><given value='A'/><given value=' B'/></name>\r\n" +
		"  <gender value='x'/>\r<link pet='a'>\n<type value='seealso'/></link>"))
	_, issues, _ := inMode(modes.Default).TryDeserialize(data)
	var got []string
	for _, issue := range issues {
		got = append(got, fmt.Sprint(issue.Code, " ", issue.Line, ":", issue.Column))
	}
	assert.Equal(t, []string{"XML126 2:39", "PVAL116 3:3", "PVAL105 4:1", "PVAL128 4:7"}, got)

	p, _, _ := deserialize.TryDeserialize[r4.Patient](data, deserialize.AnnotateLineInfo())
	for want, x := range map[string]fhir.Base{
		"1:1": p, "2:1": &p.Name[0], "2:7": &p.Name[0].ID, "2:14": &p.Name[0].Given[0], "3:3": &p.Gender, "5:1": &p.Link[0].Type,
	} {
		line, column, _ := fhir.PositionOf(x)
		assert.Equal(t, want, fmt.Sprint(line, ":", column))
	}
}

func TestXMLResourcesCarryTheirIssues(t *testing.T) {
	entry := func(resource string) string { return "<entry><resource>" + resource + "</resource></entry>" }
	data := xmlRoot("Bundle", `<type value="batch"/>`+entry(`<Patient/>`)+entry(`<Patient xmlns=""><gender value="x"/></Patient>`))
	bundle, issues, _ := deserialize.TryDeserialize[r4.Bundle]([]byte(data), deserialize.AnnotateResourceParseExceptions())
	assert.Equal(t, "XML101 Bundle.entry[1].resource, PVAL116 Bundle.entry[1].resource.gender", codesAndPaths(issues))
	assert.Empty(t, fhir.IssuesOf(bundle.Entry[0].Resource))
	assert.Equal(t, issues, fhir.IssuesOf(bundle.Entry[1].Resource))
}

func TestXMLRepairHook(t *testing.T) {
	var calls []string
	repair := deserialize.RepairPrimitives(func(typeName, path, text string) (string, bool) {
		calls = append(calls, typeName+" "+path+" "+text)
		return strings.ReplaceAll(text, "/", "-"), true
	})
	p, issues, _ := deserialize.TryDeserialize[r4.Patient]([]byte(xmlPatient(`<active value="1"/><birthDate value="1970/01/02"/>`)), repair)
	assert.Equal(t, []string{"boolean Patient.active 1", "date Patient.birthDate 1970/01/02"}, calls)
	assert.Equal(t, "PVAL123 Patient.active", codesAndPaths(issues))
	assert.Equal(t, xmlPatient(`<active value="1"/><birthDate value="1970-01-02"/>`), asXML(t, p))
}

func TestNarrativeLevelsInBothFormats(t *testing.T) {
	asMember := func(div string) string {
		return fmt.Sprintf(`{"resourceType":"Patient","text":{"status":"generated","div":%q}}`, div)
	}
	script, entity := "<div"+xhtmlNS+"><script>a</script></div>", "<div"+xhtmlNS+">&nbsp;</div>"
	for data, want := range map[string][3]string{
		xmlPatient(xmlNarrative(script)): {"", "", "PVAL115 Patient.text.div"},
		asMember(script):                 {"", "", "PVAL115 Patient.text.div"},
		asMember(entity):                 {"", "PVAL114 Patient.text.div", "PVAL114 Patient.text.div"},
		xmlPatient(xmlNarrative(entity)): {"READ102 Patient.text.div", "READ102 Patient.text.div", "READ102 Patient.text.div"},
	} {
		for i, level := range []validate.Narrative{validate.NarrativeOff, validate.NarrativeWellFormed, validate.NarrativeFull} {
			_, issues, _ := inMode(modes.Default, deserialize.NarrativeValidation(level)).TryDeserialize([]byte(data))
			assert.Equal(t, want[i], codesAndPaths(issues), data)
			if len(issues) > 0 && strings.Contains(data, "&nbsp;") {
				assert.Contains(t, issues[0].Message, "&#160;")
			}
		}
	}
}

func TestXMLDatatypes(t *testing.T) {
	name, err := deserialize.DeserializeString[r4.HumanName](xmlRoot("name", `<family value="A"/>`))
	require.NoError(t, err)
	assert.Equal(t, xmlRoot("HumanName", `<family value="A"/>`), asXML(t, name))

	model := deserialize.UsingModel(r4.Model)
	date, issues, _ := deserialize.TryDeserialize[fhir.Date]([]byte(`<date`+fhirNS+` id="a" value="1970-13"/>`), model)
	assert.Equal(t, "PVAL124 date", codesAndPaths(issues))
	assert.Equal(t, `<date`+fhirNS+` id="a" value="1970-13"/>`, asXML(t, date))

	div, err := deserialize.DeserializeString[fhir.XHTML]("<div"+xhtmlNS+">a</div>", model)
	require.NoError(t, err)
	assert.Equal(t, "<div"+xhtmlNS+">a</div>", div.Value())
}

func TestXMLOfAnotherType(t *testing.T) {
	data := []byte(xmlPatient(`<id value="p"/>`))
	_, asDevice := deserialize.Deserialize[r4.Device](data)
	_, asName := deserialize.Deserialize[r4.HumanName](data)
	for _, err := range []error{asDevice, asName} {
		var failed *deserialize.DeserializationFailed
		require.ErrorAs(t, err, &failed)
		assert.Equal(t, "READ105 Patient", codesAndPaths(failed.Issues))
		assert.Equal(t, "p", failed.PartialResult.ResourceID())
	}
}

func TestXMLCutShortKeepsWhatWasRead(t *testing.T) {
	for _, c := range xmlCases {
		data := xmlPatient(`<id value="p"/>` + c.in)
		for n := strings.Index(data, "/>") + 2; n < len(data); n++ {
			resource, issues, _ := inMode(modes.Ostrich).TryDeserialize([]byte(data[:n]))
			require.Len(t, issues, 1, data[:n])
			require.Equal(t, deserialize.MalformedXML, issues[0].Code)
			if c.json != refused {
				require.Contains(t, asJSON(t, resource), `"id":"p"`)
			}
			require.Contains(t, asXML(t, resource), `<id value="p"/>`)
		}
	}
}

func TestXMLResultDoesNotAliasTheInput(t *testing.T) {
	for name, c := range xmlCases {
		data := []byte(xmlPatient(c.in))
		resource, issues, _ := inMode(modes.Default).TryDeserialize(data)
		written, reported := asXML(t, resource), fmt.Sprintf("%#v", issues)
		clear(data)
		assert.Equal(t, written, asXML(t, resource), name)
		assert.Equal(t, reported, fmt.Sprintf("%#v", issues), name)
	}
}

func inUTF16(order binary.AppendByteOrder, text string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func xmlDeclaration(encoding string) string {
	return `<?xml version="1.0" encoding="` + encoding + `"?>` + "\n"
}

func TestFilesAsTheyAreSaved(t *testing.T) {
	inXML := xmlPatient("\n" + xmlNarrative("<div"+xhtmlNS+">é\nb</div>") + "\n<name><family value='Müller'/></name>\n")
	clean, err := inMode(modes.Strict).DeserializeString(inXML)
	require.NoError(t, err)
	inJSON := "\n" + asJSON(t, clean) + "\n"

	files := []string{
		"\r\n\r\n" + xmlDeclaration("UTF-8") + inXML,
		xmlDeclaration("utf-16") + inXML,
		inUTF16(binary.LittleEndian, "\uFEFF"+xmlDeclaration("UTF-16")+inXML),
		xmlDeclaration("ISO-8859-1") + strings.NewReplacer("é", "\xE9", "ü", "\xFC").Replace(inXML),
	}
	for _, text := range []string{inXML, inJSON} {
		files = append(files, "\uFEFF"+text, strings.ReplaceAll(text, "\n", "\r\n"))
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			files = append(files, inUTF16(order, text), inUTF16(order, "\uFEFF"+text))
		}
	}
	for _, file := range files {
		got, err := inMode(modes.Strict).DeserializeReader(iotest.OneByteReader(strings.NewReader(file)))
		require.NoError(t, err, file)
		assert.True(t, fhir.Equal(clean, got), file)
	}
}

func TestUnreadableXML(t *testing.T) {
	for data, want := range map[string]string{
		xmlPatient("\n<id value='\xFC'/>"):                           "2:12 READ103 .*UTF-8",
		xmlDeclaration("ascii") + xmlPatient("\n<id value='\xFC'/>"): "3:12 READ103 .*UTF-8",
		xmlDeclaration("klingon") + xmlPatient(""):                   "1:1 READ103 .*klingon",
		"<!DOCTYPE html>\n<html><body>Bad gateway</body></html>":     "1:1 READ104 .*HTML",
		"\uFEFF\r\n": "1:1 READ104 .*empty",
		`<!DOCTYPE a [<!ENTITY b SYSTEM "c">]>` + xmlPatient("&b;"): "1:1 READ102 .*DOCTYPE",
		xmlPatient("") + "\n" + xmlPatient(""):                      "2:1 READ102 .*one root",
		xmlDeclaration("UTF-8"):                                     "2:1 READ102 .*no root",
	} {
		_, issues, _ := inMode(modes.Ostrich).TryDeserialize([]byte(data))
		require.Len(t, issues, 1, data)
		assert.Regexp(t, want, fmt.Sprintf("%d:%d %s %s", issues[0].Line, issues[0].Column, issues[0].Code, issues[0].Message))
	}
}

func TestXMLThatIsNotFHIR(t *testing.T) {
	for data, want := range map[string]string{
		`<?xml-stylesheet href="a.xsl"?><ClinicalDocument xmlns="urn:hl7-org:v3"><title>a</title></ClinicalDocument>`: "is a CDA document",
		`<v3:ClinicalDocument xmlns:v3="urn:hl7-org:v3"/>`:                                                            "is a CDA document",
		`<ClinicalDocument><title>`:                   "is a CDA document",
		`<PRPA_IN201305UV02 xmlns="urn:hl7-org:v3"/>`: "HL7 version 3",
		`<error>rate limited</error>`:                 "names no resource type",
	} {
		var options []deserialize.Option
		if strings.HasPrefix(data, "<error") {
			options = append(options, deserialize.RefuseNonFHIR())
		}
		d := inMode(modes.Ostrich, options...)
		resource, issues, _ := d.TryDeserialize([]byte(data))
		assert.Nil(t, resource)
		require.Equal(t, []fhir.IssueCode{deserialize.NotFHIR}, fixture.Codes(issues), data)
		assert.Contains(t, issues[0].Message, want)

		_, typed, _ := deserialize.TryDeserialize[r4.Patient]([]byte(data), options...)
		assert.Equal(t, issues, typed)
		_, err := drain(t.Context(), d.StreamBundle(strings.NewReader(data)))
		assert.Equal(t, issues, failed(t, err).Issues)
	}
}

func TestXMLIsReadOnlyIfTheFormatAllows(t *testing.T) {
	data := []byte(xmlPatient(""))
	_, _, ok := inMode(modes.Default, deserialize.UsingFormat(deserialize.XML)).TryDeserialize(data)
	assert.True(t, ok)
	_, issues, _ := inMode(modes.Default, deserialize.UsingFormat(deserialize.JSON)).TryDeserialize(data)
	assert.True(t, slices.ContainsFunc(issues, func(i fhir.Issue) bool { return i.Code == deserialize.MalformedJSON }))
}

func TestXMLNamesInTheWrongCase(t *testing.T) {
	const start = "<Patient xmlns=\"http://hl7.org/fhir\">\n"
	for _, c := range []struct{ children, issue, members string }{
		{`<active Value="true"/>`, "2:9: error PVAL131 Patient.active.value: expected the spelling value", `"active":true`},
		{`<name id="a"/><Name id="b"/><Name id="c"/>`, "2:15: error PVAL131 Patient.name: expected the spelling name", `"name":[{"id":"a"},{"id":"b"},{"id":"c"}]`},
	} {
		resource, issues, _ := inMode(modes.Default).TryDeserialize([]byte(start + c.children + `</Patient>`))
		require.Len(t, issues, 1, c.children)
		assert.Equal(t, c.issue, issues[0].String())
		assert.Equal(t, patientWith(c.members), asJSON(t, resource))
	}
}
