package deserialize_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
)

// brief returns the code and the path of each issue.
func brief(issues []fhir.Issue) string {
	parts := make([]string, len(issues))
	for i, issue := range issues {
		parts[i] = fmt.Sprint(issue.Code, " ", issue.Path)
	}
	return strings.Join(parts, ", ")
}

func patientWith(members string) string { return `{"resourceType":"Patient",` + members + `}` }

func TestIrregularMembers(t *testing.T) {
	const same = "the input"
	for _, c := range []struct{ members, issues, output string }{
		{`"active":null`, "JSON109 Patient.active", ``},
		{`"deceasedBoolean":null,"deceasedDateTime":"2020"`, "JSON109 Patient.deceased", `"deceasedDateTime":"2020"`},
		{`"deceasedDateTime":"2020","deceasedBoolean":null,"_deceasedBoolean":null`, "JSON109 Patient.deceased, JSON109 Patient.deceased", `"deceasedDateTime":"2020"`},
		{
			`"extension":[{"url":"u","valueCoding":{},"valueCode":"a","valueAge":{}}]`,
			"JSON120 Patient.extension[0].value, JSON120 Patient.extension[0].value", `"extension":[{"url":"u","valueCode":"a"}]`,
		},
		{`"contained":[{}]`, "JSON120 Patient.contained[0]", ``},
		{`"name":[{},{"family":5}]`, "JSON120 Patient.name[0], PVAL123 Patient.name[1].family", `"name":[{"family":5}]`},
		{`"maritalStatus":{"coding":[]}`, "JSON121 Patient.maritalStatus.coding", ``},
		{`"name":[null]`, "JSON125 Patient.name, PVAL104 Patient.name[0]", same},
		{`"contained":[null,{"resourceType":"Device"}]`, "PVAL104 Patient.contained[0]", same},
		{`"name":[{"given":[null],"_given":[{"id":"a"}]}]`, "JSON125 Patient.name[0].given", same},
		{`"name":[{"given":["A"],"_given":[null]}]`, "JSON125 Patient.name[0].given", same},
		{`"name":[{"given":["A","B"],"_given":[{},{"id":"b"}]}]`, "JSON120 Patient.name[0].given[0]", `"name":[{"given":["A","B"],"_given":[null,{"id":"b"}]}]`},
		{`"name":[{"given":[[["A"],[]],"B"]}]`, "JSON130 Patient.name[0].given, JSON130 Patient.name[0].given, JSON130 Patient.name[0].given, JSON121 Patient.name[0].given", `"name":[{"given":["A","B"]}]`},
		{`"name":[{"_given":{"id":"a"},"given":["A"]}]`, "JSON136 Patient.name[0].given", `"name":[{"given":["A"],"_given":[{"id":"a"}]}]`},
		{`"_gender":"female","gender":"male"`, "JSON134 Patient.gender, JSON135 Patient.gender", `"gender":"female"`},
		{`"active":{"id":"a"}`, "JSON132 Patient.active, PVAL127 Patient.active", same},
		{`"active":{"id":"a"},"_active":{"id":"b"}`, "JSON132 Patient.active, PVAL127 Patient.active, JSON129 Patient.active", `"active":{"id":"a"}`},
		{`"text":"words"`, "JSON131 Patient.text, PVAL127 Patient.text", same},
		{`"maritalStatus":{"text":"m"},"_maritalStatus":{"id":"i"}`, "JSON133 Patient.maritalStatus", `"maritalStatus":{"id":"i","text":"m"}`},
		{`"birthDate":["1970","x"]`, "PVAL127 Patient.birthDate, PVAL103 Patient.birthDate, PVAL124 Patient.birthDate[1]", same},
		{`"deceasedBoolean":[true]`, "PVAL127 Patient.deceased", same},
		{`"deceasedBoolean":true,"_deceasedDateTime":{"id":"d"}`, "JSON129 Patient.deceased", `"deceasedBoolean":true,"_deceasedBoolean":{"id":"d"}`},
		{`"deceasedBoolean":[true],"deceasedDateTime":["2020","2021"]`, "PVAL127 Patient.deceased, JSON129 Patient.deceased", `"deceasedBoolean":[true]`},
		{`"extension":[{"url":"u","valueCoding":[null]}]`, "JSON125 Patient.extension[0].value, PVAL127 Patient.extension[0].value, PVAL104 Patient.extension[0].value[0]", same},
		{`"deceasedBoolean":[null,true],"_deceasedBoolean":[{"id":"a"},null]`, "PVAL127 Patient.deceased, PVAL103 Patient.deceased", same},
		{`"deceasedBoolean":[null,true],"deceasedDateTime":["2020"]`, "PVAL127 Patient.deceased, PVAL103 Patient.deceased, PVAL104 Patient.deceased[0], JSON129 Patient.deceased", `"deceasedBoolean":[null,true]`},
		{`"deceasedFor":"x","deceasedFor":["y"]`, "PVAL128 Patient.deceasedFor, JSON129 Patient.deceasedFor", `"deceasedFor":["x"]`},
		{`"deceasedFor":"x","deceasedBoolean":true,"deceasedFor":"y"`, "PVAL128 Patient.deceasedFor, JSON129 Patient.deceasedFor", `"deceasedBoolean":true,"deceasedFor":"x"`},
		{`"deceasedFor":"x","_deceasedFor":[{"id":"a"}]`, "PVAL128 Patient.deceasedFor, JSON136 Patient.deceasedFor", `"deceasedFor":["x"],"_deceasedFor":[{"id":"a"}]`},
		{`"_z":{"id":"a"},"z":{"b":1}`, "PVAL128 Patient.z, JSON133 Patient.z", `"z":{"id":"a","b":1}`},
		{`"z":[{"b":1}],"_z":[{"id":"a"}]`, "PVAL128 Patient.z, JSON133 Patient.z", `"z":[{"id":"a","b":1}]`},
		{`"name":[{},null,{"id":"n"}]`, "JSON120 Patient.name[0], PVAL104 Patient.name[1]", `"name":[null,{"id":"n"}]`},
		{`"extension":[{"url":"u","valueFor":"x"}],"extension":[{"url":"u","valueFor":["y"]}]`, "PVAL101 Patient.extension[0].value, JSON129 Patient.extension, PVAL128 Patient.extension[0].valueFor", `"extension":[{"url":"u","valueFor":"x"}]`},
		{`"_deceasedBoolean":[{"id":"a"},{"id":"b"}],"deceasedPeriod":[{"id":"c"}]`, "JSON129 Patient.deceased, PVAL127 Patient.deceased, PVAL103 Patient.deceased", `"_deceasedBoolean":[{"id":"a"},{"id":"b"}]`},
		// x and _x pair by their place in the input.
		{`"name":[{"given":["A","B"],"_given":[[],{"id":"b"}]}]`, "JSON130 Patient.name[0].given, JSON121 Patient.name[0].given", `"name":[{"given":["A","B"],"_given":[null,{"id":"b"}]}]`},
		{`"name":[{"_given":[{"id":"a"},{"id":"b"}],"given":[[],"B"]}]`, "JSON130 Patient.name[0].given, JSON121 Patient.name[0].given", `"name":[{"given":[null,"B"],"_given":[{"id":"a"},{"id":"b"}]}]`},
		{`"name":[{"given":[["A","B"],"C"],"_given":[null,{"id":"c"}]}]`, "JSON130 Patient.name[0].given", `"name":[{"given":["A","B","C"],"_given":[null,null,{"id":"c"}]}]`},
		{`"name":[{"given":["A","C"],"_given":[[{"id":"a"},{"id":"b"}]]}]`, "JSON130 Patient.name[0].given", `"name":[{"given":["A",null,"C"],"_given":[{"id":"a"},{"id":"b"},null]}]`},
		{`"name":[{"given":"A","_given":[[],{"id":"b"}]}]`, "JSON136 Patient.name[0].given, JSON130 Patient.name[0].given, JSON121 Patient.name[0].given", `"name":[{"given":["A",null],"_given":[null,{"id":"b"}]}]`},
		{`"z":[{},"b"],"_z":[{"id":"a"},{"id":"b"}]`, "PVAL128 Patient.z, JSON120 Patient.z[0]", `"z":[null,"b"],"_z":[{"id":"a"},{"id":"b"}]`},
		{`"name":[{},{"text":"b"}],"_name":[{"id":"a"},{"id":"b"}]`, "JSON120 Patient.name[0], JSON133 Patient.name", `"name":[{"id":"a"},{"id":"b","text":"b"}]`},
		// A required member may come in either half of a merge, and is missed only once.
		{`"text":{"status":"empty"},"_text":{"div":"<div/>"}`, "JSON133 Patient.text", `"text":{"status":"empty","div":"<div/>"}`},
		{`"link":[{"type":"refer"}],"link":[{"other":{"id":"o"}}]`, "JSON129 Patient.link", `"link":[{"other":{"id":"o"},"type":"refer"}]`},
		{`"text":{"status":"empty"},"_text":{"id":"t"}`, "PVAL105 Patient.text.div, JSON133 Patient.text", `"text":{"id":"t","status":"empty"}`},
		{`"_active":{"extension":[{"id":"e"}]},"_active":{"extension":[{"url":"u"}]}`, "JSON129 Patient.active", `"_active":{"extension":[{"id":"e","url":"u"}]}`},
		{`"Gender":"male","_Gender":{"id":"g"}`, "PVAL131 Patient.gender", `"gender":"male","_gender":{"id":"g"}`},
		{`"deceasedFor":"x","deceasedBoolean":true`, "PVAL128 Patient.deceasedFor", `"deceasedBoolean":true,"deceasedFor":"x"`},
		{`"deceasedBoolean":true,"deceasedFor":"x"`, "PVAL128 Patient.deceasedFor", same},
		{`"deceasedDatetime":"2020"`, "PVAL131 Patient.deceased", `"deceasedDateTime":"2020"`},
		{`"gender":""`, "PVAL124 Patient.gender", same},
		{`"gender":1`, "PVAL123 Patient.gender", same},
		{`"z":[1,{"ID":"a","id":"b"},null,"x"],"a":false`, "PVAL128 Patient.z, PVAL128 Patient.a", `"z":[1,{"id":"b","ID":"a"},null,"x"],"a":false`},
		{`"__v":0,"a b\n":1`, "PVAL128 Patient.__v, PVAL128 Patient.`a b\\u000a`", same},
		{`"resourceType":"Device"`, "JSON129 Patient", ``},
		{`"contained":[{"resourceType":{"a": 1}}]`, "JSON102 Patient.contained[0]", `"contained":[{"resourceType":{"a":1}}]`},
		{`"contained":[{"resourceType":""}]`, "PVAL130 Patient.contained[0]", same},
		{`"contained":[{"id":"resourceType","resource\u0054ype":"Device"}]`, "", `"contained":[{"resourceType":"Device","id":"resourceType"}]`},
	} {
		resource, issues, _ := inMode(modes.Default).TryDeserialize([]byte(patientWith(c.members)))
		assert.Equal(t, c.issues, brief(issues), c.members)
		if c.output == same {
			c.output = c.members
		}
		assert.Equal(t, strings.Replace(patientWith(c.output), ",}", "}", 1), asJSON(t, resource), c.members)
	}
}

func TestMalformedJSON(t *testing.T) {
	const start = "{\"resourceType\":\"Patient\",\"id\":\"p\",\n"
	for _, c := range []struct {
		rest   string
		column int
		cause  string
	}{
		{`}`, 1, "trailing comma"},
		{`"name":[{"text":"a"},]}`, 22, "trailing comma"},
		{`// note`, 1, "comments"},
		{`"active":true /* a */}`, 15, "comments"},
		{`"name":[{"family":"Aé`, 22, "cut short"},
		{`"active":tr`, 12, "cut short"},
		{`"multipleBirthInteger":1`, 25, "cut short"},
		{`"name":[{"family":"\u00`, 24, "cut short"},
		{`'active':true}`, 1, "double quotes"},
		{`“active”:true}`, 1, "curly"},
		{`active:true}`, 1, "double quotes"},
		{`"active":True}`, 10, "lower case"},
		{`"active" true}`, 10, "colon"},
		{`"active":true "gender":"male"}`, 15, "comma is missing"},
		{`"birthDate":1970-01-01}`, 13, "without its quotes"},
		{`"language":"a"b"}`, 15, "backslash"},
		{`"language":"C:\dir"}`, 15, "invalid escape"},
		{`"language":"\ud83d and more"}`, 13, "surrogate"},
		{"\"language\":\"a\nb\"}", 14, "line break"},
		{"\u00a0\"active\":true}", 1, "invisible"},
		{`"name":[{"text":"a"}}`, 21, "brackets"},
		{`"active":true}{}`, 15, "NDJSON"},
	} {
		patient, issues, ok := deserialize.TryDeserialize[r4.Patient]([]byte(start+c.rest), deserialize.UsingMode(modes.Ostrich))
		require.False(t, ok, c.rest)
		require.Len(t, issues, 1, c.rest)
		assert.Equal(t, deserialize.MalformedJSON, issues[0].Code, c.rest)
		assert.Equal(t, [2]int{2, c.column}, [2]int{issues[0].Line, issues[0].Column}, c.rest)
		assert.Contains(t, issues[0].Message, c.cause, c.rest)
		assert.Equal(t, "p", patient.ID.Value(), "the part that was read")
	}
}

func TestIssueInFull(t *testing.T) {
	_, issues, _ := inMode(modes.Default).TryDeserialize([]byte(`{
  "resourceType": "Patient", "name": [{"text": "é", "given": ["A", ""]}],
  "birthDate": "1970-02-30",
  "link": [{"type": "refer"}], "birthDat": 1
}`))
	require.Len(t, issues, 4)
	assert.Equal(t, fhir.Issue{
		Code: "PVAL124", Rule: "TYPE_INVALID_DATE", Severity: fhir.SeverityError, Type: "value",
		Path: "Patient.birthDate", Place: "Patient.birthDate", Line: 3, Column: 16, Label: "invalid value", Value: "1970-02-30",
		Message: "expected a date: YYYY, YYYY-MM or a day of the calendar as YYYY-MM-DD",
	}, issues[1])
	assert.Contains(t, issues[0].String(), "2:68: error PVAL124 Patient.name[0].given[1]: ")
	assert.Contains(t, issues[2].String(), "4:12: error PVAL105 Patient.link[0].other: ")
	assert.Contains(t, issues[3].String(), "4:32: error PVAL128 Patient.birthDat: ")
	assert.Contains(t, issues[3].Message, "did you mean birthDate?")
}

func TestPlaceStartsAtTheNearestResource(t *testing.T) {
	_, issues, _ := inMode(modes.Default).TryDeserialize([]byte(bundleOf(`{"x":1},{"resource":` +
		patientWith(`"contact":[{"gender":"x"}],"deceasedBoolean":1,"contained":[{"a":1},{"resourceType":"Ship"}],"name":[null,{"id":"n"}]`) + `}`)))
	var places []string
	for _, issue := range issues {
		places = append(places, string(issue.Code)+" "+issue.Place)
	}
	assert.Equal(t, []string{
		"PVAL128 Bundle.entry.x", "PVAL116 Patient.contact.gender", "PVAL123 Patient.deceased",
		"JSON103 Resource", "PVAL128 Resource.a", "PVAL130 Ship", "PVAL104 Patient.name",
	}, places)
	assert.Empty(t, issues[1].Rule, "TYPE_INVALID_CODE is about white space, not about value sets")
}

func TestErrorTextQuotesNoData(t *testing.T) {
	for _, input := range []string{
		patientWith(`"gender":"Secret"`), patientWith(`"birthDate":"Secret"`), patientWith(`"name":"Secret"`),
		patientWith(`"_active":"Secret"`), patientWith(`"colour":"Secret"`), patientWith(`"active":Secret`),
		patientWith(`"id":"p" Secret`), `{"resourceType":["Secret"]}`, `{"resourceType":"a Secret"}`, `Secret`,
	} {
		_, err := inMode(modes.Strict).DeserializeString(input)
		require.Error(t, err, input)
		assert.NotContains(t, err.Error(), "Secret")
	}
}
