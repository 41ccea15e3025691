package deserialize_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
)

func TestRefuseNonFHIR(t *testing.T) {
	ostrich, guard := deserialize.UsingMode(modes.Ostrich), deserialize.RefuseNonFHIR()
	_, err := deserialize.DeserializeString[r4.Bundle](`{"error":"rate limited"}`, ostrich)
	require.NoError(t, err, "the guard is off by default")

	d := deserialize.New(r4.Model, guard, ostrich)
	for _, input := range []string{
		`{"error":"rate limited"}`, `{}`, `{"resourceType":7}`, `{"resourceType":null}`, `{"resourceType":""}`,
		`{"resourceType":"Error"}`, `<error>rate limited</error>`,
	} {
		_, issues, _ := deserialize.TryDeserialize[r4.Bundle]([]byte(input), guard, ostrich)
		assert.Equal(t, "[READ104]", fmt.Sprint(fixture.Codes(issues)), input)
		_, issues, _ = d.TryDeserialize([]byte(input))
		assert.Equal(t, "[READ104]", fmt.Sprint(fixture.Codes(issues)), input)
		_, err := drain(t.Context(), d.StreamBundle(strings.NewReader(input)))
		assert.True(t, failed(t, err).Has(deserialize.NotFHIR), input)
	}
	for _, input := range []string{`{"resourceType":"patient"}`, `<Patient/>`, patientWith(`"contained":[{"resourceType":"Ship"},{"id":"a"}]`)} {
		_, err := d.DeserializeString(input)
		require.NoError(t, err, input)
	}
	_, err = deserialize.DeserializeString[r4.HumanName](`{"family":"Aa"}`, guard)
	require.NoError(t, err)
}

func TestRefuseUnknownModifiers(t *testing.T) {
	const (
		known   = `"modifierExtension":[{"url":"http://example.org/known","valueBoolean":true}]`
		unknown = `"modifierExtension":[{"url":"http://example.org/other","valueBoolean":true}]`
	)
	d := deserialize.New(r4.Model, deserialize.RefuseUnknownModifiers("http://example.org/known"),
		deserialize.UsingMode(modes.Ostrich), deserialize.RefuseUnknownModifiers("http://example.org/second"))
	for input, want := range map[string]int{
		patientWith(known): 0,
		patientWith(strings.Replace(known, "known", "second", 1)):                                                            0,
		patientWith(strings.Replace(unknown, "modifierE", "e", 1)):                                                           0,
		patientWith(`"modifierExtension":[{"url":"http://example.org/known","extension":[{"url":"part","valueCode":"a"}]}]`): 0,
		patientWith(unknown):                                                                 1,
		patientWith(`"contact":[{` + unknown + `}]`):                                         1,
		patientWith(`"name":[{` + unknown + `}]`):                                            1,
		patientWith(`"contained":[{"resourceType":"Ship",` + unknown + `}]`):                 1,
		patientWith(`"modifierExtension":[{"valueBoolean":true}]`):                           1,
		patientWith(`"modifierExtension":{"url":"other"}`):                                   1,
		patientWith(`"modifierExtension":["other"]`):                                         1,
		patientWith(`"ModifierExtension":[{"url":"other"}]`):                                 1,
		patientWith(`"_modifierExtension":[{"url":"other"}]`):                                1,
		xmlPatient(`<modifierExtension url="http://example.org/known"/>`):                    0,
		xmlPatient(`<contact><modifierExtension url="http://example.org/other"/></contact>`): 1,
	} {
		resource, issues, _ := d.TryDeserialize([]byte(input))
		require.Len(t, issues, want, input)
		if want > 0 {
			assert.Equal(t, deserialize.UnknownModifier, issues[0].Code, input)
		}
		unguarded, err := inMode(modes.Ostrich).DeserializeString(input)
		require.NoError(t, err, "the guard is off by default")
		assert.True(t, fhir.Equal(unguarded, resource), "all the data is kept: %s", input)
	}
}

func TestTheEndOfAContextStopsALargeDocument(t *testing.T) {
	const names = 100_000
	inJSON := patientWith(`"name":[` + strings.Repeat(`{"text":"a"},`, names) + `{"text":"z"}]`)
	inXML := xmlPatient(strings.Repeat(`<name><text value="a"/></name>`, names))
	for name, read := range map[string]func(context.Context, deserialize.Option) error{
		"JSON": func(ctx context.Context, o deserialize.Option) error {
			_, err := deserialize.DeserializeContext[r4.Patient](ctx, []byte(inJSON), o)
			return err
		},
		"XML": func(ctx context.Context, o deserialize.Option) error {
			_, err := deserialize.New(r4.Model, o).DeserializeContext(ctx, []byte(inXML))
			return err
		},
		"a line of NDJSON": func(ctx context.Context, o deserialize.Option) error {
			records, err := summarize(ctx, deserialize.New(r4.Model, o), strings.NewReader(inJSON))
			assert.Empty(t, records)
			return err
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		seen := 0
		err := read(ctx, deserialize.UsingValidator(validate.Func(func(*validate.Context, fhir.Base) {
			seen++
			cancel()
		})))
		require.ErrorIs(t, err, context.Canceled, name)
		assert.Less(t, seen, names/4, name)
		cancel()
	}
}

func TestAPanicInAHookReachesTheCaller(t *testing.T) {
	onOneAndOnSeveralCores(t, func(t *testing.T, workers deserialize.Option) {
		t.Helper()
		d := deserialize.New(r4.Model, workers, deserialize.RepairPrimitives(func(_, _, _ string) (string, bool) { panic("in the hook") }))
		input := patientLines(5000) + patientWith(`"gender":"F"`) + "\n" + patientLines(5000)
		passed := 0
		assert.PanicsWithValue(t, "in the hook", func() {
			for _, err := range d.NDJSON(t.Context(), strings.NewReader(input)) {
				require.NoError(t, err)
				passed++
			}
		})
		assert.Equal(t, 5000, passed)
	})
}
