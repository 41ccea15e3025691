package parameters_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/parameters"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

type arguments struct {
	Code    fhir.Code             `fhir:"code,required"`
	Count   fhir.Integer          `fhir:"_count"`
	Use     fhir.Enum[r4.NameUse] `fhir:"name-use"`
	Codings []r4.Coding           `fhir:"coding"`
	Subject *r4.Patient           `fhir:"subject"`
	Any     []fhir.Resource       `fhir:"any"`
	Groups  []group               `fhir:"group"`
	Note    string                `fhir:"-"`
}

type group struct {
	Value fhir.Datatype `fhir:"value,required"`
	Inner *group        `fhir:"inner"`
}

func parse(t *testing.T, list string) *r4.Parameters {
	t.Helper()
	p, err := deserialize.DeserializeString[r4.Parameters](`{"parameter":[`+list+`]}`, deserialize.UsingMode(modes.Ostrich))
	require.NoError(t, err)
	return p
}

func TestRoundTrip(t *testing.T) {
	p := parse(t, `{"name":"code","valueCode":"c"},{"name":"_count","valueInteger":0},{"name":"name-use","valueCode":"old"},
		{"name":"coding","valueCoding":{"code":"a"}},{"name":"coding","valueCoding":{"code":"b"}},
		{"name":"subject","resource":{"resourceType":"Patient","id":"p"}},{"name":"any","resource":{"resourceType":"Ship"}},
		{"name":"group","part":[{"name":"value","valueBoolean":false},{"name":"inner","part":[{"name":"value","valueAge":{"value":1}}]}]}`)
	in := arguments{Codings: make([]r4.Coding, 3), Note: "kept"}
	require.Empty(t, parameters.Read(p, &in))
	assert.Equal(t, r4.NameUseOld, in.Use.Value())
	assert.Equal(t, "p", in.Subject.ResourceID())
	assert.IsType(t, &r4.Age{}, in.Groups[0].Inner.Value)
	assert.Equal(t, "kept", in.Note)

	out, err := parameters.Write(r4.Model, in)
	require.NoError(t, err)
	assert.Empty(t, fhir.Diff(p, out))
	assert.NotSame(t, in.Subject, out.(*r4.Parameters).Parameter[5].Resource)
}

func TestReadReportsWhatDoesNotFit(t *testing.T) {
	const code = `{"name":"code","valueCode":"c"},`
	for list, want := range map[string]string{
		`{"name":"_count","valuePositiveInt":1}`:                        "PVAL105 Parameters: the required parameter code is missing",
		code + `{"name":"code","valueCode":"d"}`:                        "PVAL103 Parameters.parameter[1]: expected the parameter code at most once",
		code + `{"name":"other"}`:                                       "PVAL128 Parameters.parameter[1]: the operation has no such parameter",
		code + `{"name":"_count","valueString":"1"}`:                    "PVAL101 Parameters.parameter[1]: expected the parameter _count to hold one integer",
		code + `{"name":"_count","valueInteger":[1,2]}`:                 "PVAL101 Parameters.parameter[1]: expected the parameter _count to hold one integer",
		code + `{"name":"subject","resource":{"resourceType":"Group"}}`: "PVAL101 Parameters.parameter[1]: expected the parameter subject to hold one Patient",
		code + `{"name":"any","valueCode":"c"}`:                         "PVAL101 Parameters.parameter[1]: expected the parameter any to hold a resource",
		code + `{"name":"group","valueCode":"c"}`:                       "PVAL101 Parameters.parameter[1]: expected the parameter group to hold parts",
		code + `{"name":"group","part":[{"name":"value"}]}`:             "PVAL101 Parameters.parameter[1].part[0]: expected the parameter value to hold a value",
		code + `{"name":"name-use","valueCode":"x"}`:                    "PVAL116 Parameters.parameter[1]: expected one of the codes that the parameter allows",
	} {
		assert.Equal(t, "[error "+want+"]", fmt.Sprint(parameters.Read(parse(t, list), new(arguments))))
	}
	assert.Equal(t, deserialize.UnexpectedResourceType, parameters.Read(&r4.Patient{}, new(arguments))[0].Code)
	assert.Equal(t, deserialize.UnexpectedResourceType, parameters.Read(nil, new(arguments))[0].Code)
}

func TestWriteForAnotherRelease(t *testing.T) {
	source := struct {
		Size   fhir.Integer64 `fhir:"size"`
		Absent fhir.Datatype  `fhir:"absent"`
	}{fhir.NewInteger64(1), (*r5.Coding)(nil)}
	out, err := parameters.Write(r5.Model, &source)
	require.NoError(t, err)
	text, err := serialize.JSON(out)
	require.NoError(t, err)
	assert.JSONEq(t, `{"resourceType":"Parameters","parameter":[{"name":"size","valueInteger64":"1"}]}`, string(text))

	_, err = parameters.Write(r4.Model, source)
	require.ErrorContains(t, err, "in FHIR R4, the parameter size cannot hold a *fhir.Integer64")
	_, err = parameters.Write(r5.Model, arguments{Code: fhir.NewCode("c"), Subject: &r4.Patient{}})
	require.ErrorContains(t, err, "cannot hold a *r4.Patient")
	_, err = parameters.Write(r4.Model, arguments{})
	require.ErrorContains(t, err, "the required parameter code is absent")
}

func TestInvalidStructs(t *testing.T) {
	for want, x := range map[string]any{
		"no fhir tag": &struct{ A fhir.Code }{},
		"option": &struct {
			A fhir.Code `fhir:"a,max=1"`
		}{},
		"not a FHIR element": &struct {
			A time.Time `fhir:"a"`
		}{},
		"is taken": &struct {
			A, B fhir.Code `fhir:"a"`
		}{},
		"a struct": new(1),
	} {
		assert.Contains(t, fmt.Sprint(parameters.Read(&r4.Parameters{}, x)), want)
		_, err := parameters.Write(r4.Model, x)
		require.ErrorContains(t, err, want)
	}
}

func TestCyclesEnd(t *testing.T) {
	endless := &group{Value: new(fhir.NewCode("c"))}
	endless.Inner = endless
	_, err := parameters.Write(r4.Model, endless)
	require.ErrorContains(t, err, "nested over")

	list := []r4.ParametersParameter{{Name: fhir.NewString("inner")}}
	list[0].Part = list
	assert.Contains(t, fmt.Sprint(parameters.Read(&r4.Parameters{Parameter: list}, new(group))), "contains itself")
}

func TestEmbeddedStructsAddTheirFields(t *testing.T) {
	type paging struct {
		Count fhir.Integer `fhir:"count"`
	}
	type request struct {
		paging

		Name fhir.String `fhir:"name"`
	}
	want := request{paging{fhir.NewInteger(5)}, fhir.NewString("a")}
	written, err := parameters.Write(r4.Model, want)
	require.NoError(t, err)
	assert.Len(t, fhir.Get(written, "parameter"), 2)

	var got request
	assert.Empty(t, parameters.Read(written, &got))
	assert.Equal(t, want, got)

	_, err = parameters.Write(r4.Model, struct{ *paging }{})
	require.ErrorContains(t, err, "not a pointer")
	_, err = parameters.Write(r4.Model, struct {
		name fhir.String `fhir:"name"`
	}{want.Name})
	require.ErrorContains(t, err, "not exported")
}
