package r4_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	goccy "github.com/goccy/go-json"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

// A library is a general-purpose JSON package.
type library struct {
	marshal   func(any) ([]byte, error)
	unmarshal func([]byte, any) error
}

var libraries = map[string]library{
	"standard": {json.Marshal, json.Unmarshal},
	"goccy":    {goccy.Marshal, goccy.Unmarshal},
}

// assertWrites compares text, since assert.JSONEq would overlook the order of
// members and the digits of a decimal.
func (lib library) assertWrites(t *testing.T, want string, x any) {
	t.Helper()
	got, err := lib.marshal(x)
	require.NoError(t, err, "%T", x)
	assert.Equal(t, want, string(got), "%T", x)
}

// roundTrip reads text as a T and writes that back, by value and by pointer.
func roundTrip[T any](t *testing.T, lib library, text string) T {
	t.Helper()
	var x T
	data := []byte(text)
	require.NoError(t, lib.unmarshal(data, &x), "%T", x)
	clear(data) // x must not alias it
	lib.assertWrites(t, text, x)
	lib.assertWrites(t, text, &x)
	return x
}

// everywhere round-trips text as a T in each place where a user may put one.
func everywhere[T any](t *testing.T, lib library, text string) T {
	t.Helper()
	in := func(format string) string { return strings.ReplaceAll(format, "@", text) }
	roundTrip[*T](t, lib, text)
	roundTrip[[]T](t, lib, in(`[@,@]`))
	roundTrip[[]*T](t, lib, in(`[@,null,@]`))
	roundTrip[[1]T](t, lib, in(`[@]`))
	roundTrip[map[string]T](t, lib, in(`{"a":@,"b":@}`))
	roundTrip[map[string]*T](t, lib, in(`{"a":@,"b":null}`))
	roundTrip[struct{ A T }](t, lib, in(`{"A":@}`))
	roundTrip[struct{ A *T }](t, lib, in(`{"A":@}`))
	roundTrip[struct {
		Before    int
		Value     T
		Set, Null *T
		Zero      T  `json:",omitzero"`
		Omitted   *T `json:",omitempty"`
		After     string
	}](t, lib, in(`{"Before":1,"Value":@,"Set":@,"Null":null,"After":"z"}`))

	x := roundTrip[T](t, lib, text)
	lib.assertWrites(t, in(`[@,@]`), []any{x, &x})
	return x
}

func TestJSONResources(t *testing.T) {
	for name, lib := range libraries {
		t.Run(name, func(t *testing.T) {
			patient := everywhere[r4.Patient](t, lib, `{"resourceType":"Patient","id":"7",`+
				`"contained":[{"resourceType":"Organization","id":"o"}],`+
				`"name":[{"given":["Ada",null],"_given":[null,{"extension":[{"url":"urn:x","valueBoolean":false}]}]}],`+
				`"gender":"female","deceasedDateTime":"2011-04"}`)
			assert.Equal(t, "7", patient.ResourceID())
			assert.IsType(t, &r4.Organization{}, patient.Contained[0])
			assert.Equal(t, new(fhir.NewDateTime("2011-04")), patient.Deceased)

			everywhere[r4.Parameters](t, lib, `{"resourceType":"Parameters"}`)
			everywhere[r4.Flag](t, lib, `{"resourceType":"Flag","status":"active","code":{"text":"x"},"subject":{"display":"y"}}`)
			lib.assertWrites(t, `[{"resourceType":"Patient"},{"resourceType":"Pet"},null]`,
				[]fhir.Resource{&r4.Patient{}, &r4.DynamicResource{Type: "Pet"}, nil})
		})
	}
}

func TestJSONElements(t *testing.T) {
	for name, lib := range libraries {
		t.Run(name, func(t *testing.T) {
			quantity := everywhere[r4.Quantity](t, lib, `{"value":4.2500,"unit":"mg"}`)
			assert.Equal(t, "4.2500", quantity.Value.String())
			everywhere[r4.Age](t, lib, `{"value":1e2}`)
			everywhere[r4.Dosage](t, lib, `{"asNeededBoolean":false,"doseAndRate":[{"doseQuantity":{"value":0}}]}`)

			entry := everywhere[r4.BundleEntry](t, lib, `{"fullUrl":"urn:x","resource":{"resourceType":"Patient"}}`)
			assert.IsType(t, &r4.Patient{}, entry.Resource)

			extension := everywhere[r4.Extension](t, lib, `{"url":"urn:x","valueCoding":{"code":"c"}}`)
			assert.Equal(t, r4.NewCoding("", "c", ""), extension.Value)

			lib.assertWrites(t, `[{"code":"c"},true]`, []fhir.Datatype{extension.Value, new(fhir.NewBoolean(true))})
		})
	}
}

func TestJSONPrimitives(t *testing.T) {
	for name, lib := range libraries {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, "a\"\né", everywhere[fhir.String](t, lib, `"a\"\né"`).Value())
			assert.Equal(t, fhir.NewBoolean(false), everywhere[fhir.Boolean](t, lib, `false`))
			assert.Equal(t, fhir.NewInteger(0), everywhere[fhir.Integer](t, lib, `0`))
			assert.Equal(t, fhir.NewDecimal("1.50e-22"), everywhere[fhir.Decimal](t, lib, `1.50e-22`))
			assert.Equal(t, fhir.NewDate("2011-04"), everywhere[fhir.Date](t, lib, `"2011-04"`))
			assert.Equal(t, r4.NameUseOld, everywhere[fhir.Enum[r4.NameUse]](t, lib, `"old"`).Value())

			extended := everywhere[fhir.Code](t, lib, `{"id":"i","extension":[{"url":"urn:x","valueInteger":1}],"value":"c"}`)
			assert.Equal(t, "c", extended.Value())
			assert.NotNil(t, extended.FindExtension("urn:x"))

			assert.True(t, roundTrip[fhir.String](t, lib, `null`).IsZero())
		})
	}
}

func TestJSONEscapedMarkupComesBack(t *testing.T) {
	const div = `<div xmlns="http://www.w3.org/1999/xhtml">a &amp; b</div>`
	for name, lib := range libraries {
		t.Run(name, func(t *testing.T) {
			data, err := lib.marshal(r4.Narrative{Status: fhir.NewEnum(r4.NarrativeStatusGenerated), Div: fhir.NewXHTML(div)})
			require.NoError(t, err)
			var narrative r4.Narrative
			require.NoError(t, lib.unmarshal(data, &narrative))
			assert.Equal(t, div, narrative.Div.String())
		})
	}
}

func TestJSONUnmarshalReplaces(t *testing.T) {
	for name, lib := range libraries {
		t.Run(name, func(t *testing.T) {
			target := *r4.NewHumanName("Okafor", "Ada")
			earlier := target

			require.NoError(t, lib.unmarshal([]byte(`null`), &target))
			assert.Equal(t, earlier, target, "by convention, null changes nothing")

			require.NoError(t, lib.unmarshal([]byte(`{"given":["Ngozi"]}`), &target))
			lib.assertWrites(t, `{"given":["Ngozi"]}`, target)
			lib.assertWrites(t, `{"family":"Okafor","given":["Ada"]}`, earlier)
		})
	}
}

func TestJSONUnmarshalReportsIssues(t *testing.T) {
	for name, lib := range libraries {
		t.Run(name, func(t *testing.T) {
			assertFails[r4.Patient](t, lib, `{"resourceType":"Patient","gender":"f"}`, "PVAL116")
			assertFails[r4.Patient](t, lib, `{"resourceType":"Parameters"}`, "READ105")
			assertFails[r4.Patient](t, lib, `"Patient/7"`, "READ104")
			assertFails[r4.HumanName](t, lib, `{"surname":"Okafor"}`, "PVAL128")
			assertFails[r4.PatientCommunication](t, lib, `{"preferred":true}`, "PVAL105")
			assertFails[r4.Extension](t, lib, `{"valueString":"s"}`, "PVAL105")
			assertFails[fhir.Date](t, lib, `"2011-02-30"`, "PVAL124")
			assertFails[fhir.Boolean](t, lib, `"true"`, "PVAL123")
			assertFails[fhir.Enum[r4.NameUse]](t, lib, `"older"`, "PVAL116")
		})
	}
}

// assertFails checks the code raised for a T inside a user's struct.
func assertFails[T any](t *testing.T, lib library, text, code string) {
	t.Helper()
	var holder struct{ A T }
	var failed *deserialize.DeserializationFailed
	require.ErrorAs(t, lib.unmarshal([]byte(`{"A":`+text+`}`), &holder), &failed, text)
	require.Len(t, failed.Issues, 1, text)
	assert.Equal(t, code, fmt.Sprint(failed.Issues[0].Code), text)
}

func TestJSONUnmarshalKeepsWhatFailed(t *testing.T) {
	const text = `{"resourceType":"Patient","gender":"f","nickname":"Ada"}`
	for name, lib := range libraries {
		t.Run(name, func(t *testing.T) {
			var patient r4.Patient
			require.Error(t, lib.unmarshal([]byte(text), &patient))
			lib.assertWrites(t, text, patient)
		})
	}
}
