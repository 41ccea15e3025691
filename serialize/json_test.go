package serialize_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func TestJSON(t *testing.T) {
	refilled, _, _ := deserialize.TryDeserialize[r4.Patient]([]byte(`{"resourceType":"Patient","name":{"text":"a"}}`))
	refilled.Name = append(refilled.Name, r4.HumanName{Text: fhir.NewString("b")})
	blank := fhir.NewString("a")
	blank.SetExtensions(fhir.Extension{})

	for want, x := range map[string]fhir.Base{
		`{"resourceType":"Patient"}`: &r4.Patient{Name: []r4.HumanName{{Period: &r4.Period{}}}, Deceased: (*fhir.Boolean)(nil)},
		`{}`:                         &r4.HumanName{},
		`{"given":["a"]}`:            &r4.HumanName{Given: []fhir.String{blank}},
		`{"family":"<a> & \"é\"\n"}`: r4.NewHumanName("<a> & \"é\"\n"),
		`{"value":"1,\"x\":2"}`:      &r4.Quantity{Value: fhir.NewDecimal(`1,"x":2`)},
		`{"resourceType":"Patient","name":[{"text":"a"},{"text":"b"}]}`: refilled,
	} {
		out, err := serialize.JSON(x)
		require.NoError(t, err)
		assert.Equal(t, want, string(out))
	}
}

func TestWhatJSONCannotCarry(t *testing.T) {
	loop := &r4.Reference{}
	loop.Identifier = &r4.Identifier{Assigner: loop}
	for want, x := range map[string]fhir.Base{
		"Patient.name[1].given[0]: the text is not valid UTF-8": &r4.Patient{Name: []r4.HumanName{{}, *r4.NewHumanName("", "caf\xe9")}},
		"contain itself": loop,
		"nil":            (*r4.Patient)(nil),
	} {
		_, err := serialize.JSON(x)
		assert.ErrorContains(t, err, want)
	}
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

func ExampleJSON() {
	observation := &r4.Observation{Value: &r4.Quantity{Value: fhir.NewDecimal("4.20"), Comparator: fhir.NewEnum[r4.QuantityComparator]("<")}}
	out, err := serialize.JSON(observation, serialize.Indented())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(out))
	// Output:
	// {
	//   "resourceType": "Observation",
	//   "valueQuantity": {
	//     "value": 4.20,
	//     "comparator": "<"
	//   }
	// }
}

func ExampleNDJSONWriter() {
	w := serialize.NewNDJSONWriter(os.Stdout)
	for _, resource := range []fhir.Resource{&r4.Patient{Active: fhir.NewBoolean(true)}, &r4.Device{}} {
		if err := w.Write(resource); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Flush(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"resourceType":"Patient","active":true}
	// {"resourceType":"Device"}
}
