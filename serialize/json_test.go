package serialize_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func TestJSON(t *testing.T) {
	refilled, _, _ := deserialize.TryDeserialize[r4.Patient]([]byte(`{"resourceType":"Patient","name":{"text":"a"}}`))
	refilled.Name = append(refilled.Name, r4.HumanName{Text: fhir.NewString("b")})
	blank := fhir.NewString("a")
	blank.SetExtensions(fhir.Extension{})
	var identified fhir.String
	identified.SetElementID("i")
	withNil := &r4.Device{}
	withNil.Contained = []fhir.Resource{nil, (*r4.Patient)(nil)}

	for want, x := range map[string]fhir.Base{
		`{"resourceType":"Patient"}`: &r4.Patient{Name: []r4.HumanName{{Period: &r4.Period{}}}, Deceased: (*fhir.Boolean)(nil)},
		`{}`:                         &r4.HumanName{},
		`{"given":["a"]}`:            &r4.HumanName{Given: []fhir.String{blank}},
		`{"family":"<a> & \"é\"\n"}`: r4.NewHumanName("<a> & \"é\"\n"),
		`{"value":"1,\"x\":2"}`:      &r4.Quantity{Value: fhir.NewDecimal(`1,"x":2`)},
		`{"resourceType":"Patient","name":[{"text":"a"},{"text":"b"}]}`: refilled,

		`{"given":["b"]}`:           &r4.HumanName{Given: []fhir.String{{}, fhir.NewString("b"), {}}, Prefix: []fhir.String{{}}},
		`{"_given":[{"id":"i"}]}`:   &r4.HumanName{Given: []fhir.String{{}, identified}},
		`{"resourceType":"Device"}`: withNil,
	} {
		out, err := serialize.JSON(x)
		require.NoError(t, err)
		assert.Equal(t, want, string(out))
	}
}

func TestJSONEscapesAtEveryPlaceInAText(t *testing.T) {
	for _, length := range []int{1, 7, 8, 9, 16, 17, 127, 128, 129, 161} {
		for i := range length {
			for raw, escaped := range map[string]string{`"`: `\"`, `\`: `\\`, "\x1F": `\u001f`, " ": " ", "é": "é", "\x80": ""} {
				before, after := strings.Repeat("a", i), strings.Repeat("b", length-i-1)
				out, err := serialize.JSON(r4.NewHumanName(before + raw + after))
				if escaped == "" {
					require.ErrorContains(t, err, "not valid UTF-8")
				} else {
					require.Equal(t, `{"family":"`+before+escaped+after+`"}`, string(out))
				}
			}
		}
	}
}

// read returns a resource that is read from JSON or XML, whatever its faults.
func read(t *testing.T, text string) fhir.Resource {
	t.Helper()
	resource, err := deserialize.New(r4.Model, deserialize.UsingMode(modes.Ostrich)).Deserialize([]byte(text))
	require.NoError(t, err)
	return resource
}

func patientXML(content string) string {
	return `<Patient xmlns="http://hl7.org/fhir">` + content + `</Patient>`
}

func patientJSON(members string) string { return `{"resourceType":"Patient",` + members + `}` }

func TestJSONKeepsNullsThatWereRead(t *testing.T) {
	for _, members := range []string{
		`"name":[{"given":["a",null]}]`,
		`"name":[{"given":[null,"a",null],"_given":[null,null,{"id":"i"}]}]`,
		`"name":[{"given":[null,null]}]`,
		`"name":[null,{"text":"a"}]`,
		`"contained":[null,{"resourceType":"Device"}]`,
		`"gender":["male",null]`,
		`"pet":[1,null]`,
	} {
		resource := read(t, patientJSON(members))
		for _, x := range []fhir.Resource{resource, fhir.Clone(resource)} {
			out, err := serialize.JSON(x)
			require.NoError(t, err)
			assert.Equal(t, patientJSON(members), string(out))
		}
	}
}

func TestJSONLeavesEmptyXMLElementsOut(t *testing.T) {
	for content, members := range map[string]string{
		`<name><given/><given value="a"/><given><extension/></given></name>`: `"name":[{"given":["a"]}]`,
		`<name><given/><given id="i"/><given value="a"/></name>`:             `"name":[{"given":[null,"a"],"_given":[{"id":"i"},null]}]`,
		`<deceasedBoolean/><deceasedDateTime value="1970"/>`:                 `"deceasedDateTime":"1970"`,
		`<a><b/></a><a id="i" value="c"/>`:                                   `"a":["c"],"_a":[{"id":"i"}]`,
	} {
		out, err := serialize.JSON(read(t, patientXML(content)))
		require.NoError(t, err)
		assert.Equal(t, patientJSON(members), string(out))
	}
}

func TestWhatJSONCannotCarry(t *testing.T) {
	with := func(members, name string, value fhir.Base) fhir.Base {
		resource := read(t, patientJSON(members))
		require.NoError(t, fhir.Set(resource, name, value))
		return resource
	}
	text := new(fhir.NewString("Doe"))
	refilled := read(t, patientJSON(`"deceasedDateTime":["1970"]`)).(*r4.Patient)
	refilled.Deceased = new(fhir.NewBoolean(true))
	unknownTwice := read(t, patientJSON(`"deceasedOn":["Doe"]`)).(*r4.Patient)
	unknownTwice.Deceased = read(t, patientJSON(`"deceasedOn":"Doe"`)).(*r4.Patient).Deceased
	namedLikeField := &r4.SubstanceAmount{AmountText: *text, Amount: &fhir.DynamicElement{Type: "Text", Element: fhir.Element{ID: *text}}}
	lone := fhir.NewString("Doe")
	require.NoError(t, fhir.Set(&lone, "value", text))

	const twoVariants, oneName = "JSON cannot carry two variants of a choice", "JSON cannot carry two members that reading would take for one"
	for _, c := range []struct {
		x    fhir.Base
		want string
	}{
		{&r4.Patient{Name: []r4.HumanName{{}, *r4.NewHumanName("", "Doe\xe9")}}, "Patient.name[1].given[0]: the text is not valid UTF-8"},
		{(*r4.Patient)(nil), "nil"},
		{read(t, patientXML(`<deceasedBoolean value="true"/><deceasedDateTime value="1970"/>`)), "Patient.deceased[1]: " + twoVariants},
		{read(t, patientXML(`<deceasedBoolean id="Doe"/><deceased value="Doe"/>`)), twoVariants},
		{read(t, patientXML(`<extension url="u"><valueCode value="a"/><valueId value="b"/></extension>`)), "Patient.extension[0].value[1]: " + twoVariants},
		{refilled, twoVariants},
		{unknownTwice, "Patient: " + oneName},
		{namedLikeField, oneName},
		{&lone, oneName},
		{with(`"gender":"male"`, "Gender", text), "Patient: " + oneName},
		{with(`"deceasedBoolean":true`, "deceaseddatetime", text), "Patient: " + oneName},
		{read(t, patientXML(`<__a id="i" value="Doe"/>`)), "Patient: JSON cannot carry the id or extensions"},
	} {
		_, err := serialize.JSON(c.x)
		require.ErrorContains(t, err, c.want)
		assert.NotContains(t, err.Error(), "Doe")
	}

	out, err := serialize.JSON(with(`"active":true`, "Gender", text))
	require.NoError(t, err, "a misspelled name alone loses nothing")
	assert.Equal(t, patientJSON(`"active":true,"Gender":"Doe"`), string(out))
}

type brokenWriter struct{ err error }

func (w brokenWriter) Write([]byte) (int, error) { return 0, w.err }

func TestNDJSONWriter(t *testing.T) {
	var out strings.Builder
	w := serialize.NewNDJSONWriter(&out)
	for range 5000 {
		require.NoError(t, w.Write(&r4.Device{}))
	}
	assert.NotEmpty(t, out.String(), "lines are written before the end")
	require.Error(t, w.Write(&r4.Device{LotNumber: fhir.NewString("\xff")}))
	require.Error(t, w.Write(nil))
	require.NoError(t, w.Write(&r4.Device{}))
	require.NoError(t, w.Flush())
	assert.Equal(t, strings.Repeat(`{"resourceType":"Device"}`+"\n", 5001), out.String())

	broken := errors.New("broken")
	w = serialize.NewNDJSONWriter(brokenWriter{broken})
	require.NoError(t, w.Write(&r4.Device{}))
	require.ErrorIs(t, w.Flush(), broken)
	assert.ErrorIs(t, w.Write(&r4.Device{}), broken)
}
