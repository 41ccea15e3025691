package profile_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

var (
	needsName = structure("p", "Patient", `Patient.name "min":1`)
	quiet     = profile.Ignoring("dom-6")
)

func writeFile(t *testing.T, content string, path ...string) string {
	t.Helper()
	name := filepath.Join(path...)
	require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
	require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
	return name
}

func TestSourcesOfDefinitions(t *testing.T) {
	dir := t.TempDir()
	file := writeFile(t, needsName, dir, "my.guide#1.0.0", "package", "p.json")
	writeFile(t, `{"name":"my.guide","version":"1.0.0","dependencies":{"other.guide":"2.0.0"}}`, filepath.Dir(file), "package.json")

	assert.Equal(t, list("PROFILE_UNKNOWN"), summary(validateText(t, newValidator(t, quiet), patient(), base+"p")))
	for name, options := range map[string][]profile.Option{
		"file":      {profile.WithPackage(file)},
		"folder":    {profile.WithPackage(filepath.Dir(file))},
		"cache":     {profile.WithPackage("my.guide#1.0.0"), profile.WithCache(dir)},
		"file tree": {profile.WithFS(fstest.MapFS{"a/p.json": {Data: []byte(needsName)}})},
		"reader":    {profile.WithReader(strings.NewReader(needsName))},
	} {
		v := newValidator(t, append(options, quiet)...)
		assert.Equal(t, list("CARDINALITY_MIN name"), summary(validateText(t, v, patient(), base+"p")), name)
		if name == "cache" {
			assert.Equal(t, list("other.guide#2.0.0"), v.MissingPackages())
		}
	}
}

func TestWithProfile(t *testing.T) {
	file := writeFile(t, needsName, t.TempDir(), "p.json")
	for _, options := range [][]profile.Option{
		{profile.WithProfile(file)},
		{profile.WithProfile(base + "p"), profile.WithPackage(file)},
		{profile.WithProfile(file), profile.WithReader(strings.NewReader(structure("p", "Patient", `Patient.name "min":0`)))},
	} {
		assert.Equal(t, list("CARDINALITY_MIN name"), summary(validateText(t, newValidator(t, append(options, quiet)...), patient())))
	}
}

func TestNewFails(t *testing.T) {
	dir := t.TempDir()
	pass := func(context.Context, profile.Element) error { return nil }
	for want, options := range map[string][]profile.Option{
		"none.json":                        {profile.WithProfile(filepath.Join(dir, "none.json"))},
		"no.guide":                         {profile.WithCache(dir), profile.WithPackage("no.guide#1.0.0")},
		"expected one StructureDefinition": {profile.WithProfile(writeFile(t, colours, dir, "v.json"))},
		"limit":                            {profile.WithReader(strings.NewReader(needsName)), profile.MaxPackageSize(10)},
		`no phase "spelling"`:              {profile.Without("spelling")},
		`"binding" needs a new name`:       {profile.WithPhase(profile.Binding, pass)},
		"and a check":                      {profile.WithPhase("mine", nil)},
	} {
		_, err := profile.New(r4.Model, r4core.Definitions, options...)
		require.ErrorContains(t, err, want)
	}
	_, err := profile.New(r4.Model, r5core.Definitions)
	require.ErrorContains(t, err, "5.0.0")
	_, err = profile.New(nil, nil)
	require.ErrorContains(t, err, "r4core.Definitions")
}

type terminologyFunc func(profile.CodeQuery) (bool, error)

func (f terminologyFunc) ValidateCode(_ context.Context, q profile.CodeQuery) (bool, error) {
	return f(q)
}

func TestTerminologyGetsTheVersion(t *testing.T) {
	var asked []profile.CodeQuery
	service := terminologyFunc(func(q profile.CodeQuery) (bool, error) {
		asked = append(asked, q)
		return true, nil
	})
	v := newValidator(t, append(defining(boundValues("required", "remote")...), profile.WithTerminology(service))...)
	validateText(t, v, parameters(`"valueCoding":{"system":"urn:x:s","version":"2","code":"x"}`), base+"p")
	assert.Equal(t, []profile.CodeQuery{
		{System: "urn:x:s", Version: "2", Code: "x"},
		{ValueSet: base + "remote", System: "urn:x:s", Version: "2", Code: "x"},
	}, asked)
}

func TestWithTerminology(t *testing.T) {
	service := terminologyFunc(func(q profile.CodeQuery) (bool, error) {
		if q.Code == "grey" {
			return false, errors.New("timeout")
		}
		return q.Code == "red" || q.Code == "blue" && q.ValueSet == "", nil
	})
	v := newValidator(t, append(defining(boundValues("required", "remote")...), quiet, profile.WithTerminology(service))...)
	result := validateText(t, v, parameters(`"valueCoding":`+red, `"valueCoding":`+blue, `"valueCode":"grey"`, `"valueCoding":{"system":"urn:x:s","code":"x"}`), base+"p")
	assert.Equal(t, list("BINDING_REQUIRED parameter[1].value", "BINDING_NOT_CHECKED parameter[2].value information",
		"CODE_UNKNOWN parameter[3].value.code", "BINDING_REQUIRED parameter[3].value"), summary(result))
}

func TestWithout(t *testing.T) {
	v := newValidator(t, profile.Without(profile.Structural, profile.Binding, profile.Constraint))
	assert.Equal(t, list("TYPE_INVALID_DATE birthDate"), summary(validateText(t, v, patient(`"gender":"m","size":1,"birthDate":"x"`))))
	assert.Equal(t, list("READ101 fatal"), summary(validateText(t, v, `{"resourceType":"Patient"`)))
}

func TestIgnoring(t *testing.T) {
	v := newValidator(t, profile.Ignoring("dom-6", "PVAL128", "JSON129", profile.TypeInvalidDate, profile.BindingRequired, deserialize.MalformedJSON))
	result := validateText(t, v, patient(`"gender":"m","size":1,"birthDate":"x","active":true,"active":true,"link":[{"type":"refer"}]`))
	assert.Equal(t, list("CARDINALITY_MIN link[0].other"), summary(result))
	assert.False(t, validateText(t, v, "{").Valid())

	_, err := profile.New(r4.Model, r4core.Definitions, profile.Ignoring("PVAL116"))
	require.ErrorContains(t, err, "PVAL116 is reported as BINDING_REQUIRED")
}

func TestWithPhase(t *testing.T) {
	failure := errors.New("the directory is down")
	v := newValidator(t, profile.WithPhase("names", func(_ context.Context, e profile.Element) error {
		switch text, _ := e.Value().(*fhir.String); {
		case text == nil:
		case text.Value() == "fail":
			return failure
		case text.Value() == "Baby":
			e.Report(fhir.Issue{Code: "PLACEHOLDER", Message: e.Resource().ResourceType() + " at " + e.Path()})
		}
		return nil
	}))
	result := validateText(t, v, patient(`"name":[{"given":["Ann","Baby"]}]`))
	require.Equal(t, list("CONSTRAINT_FAILED dom-6 warning", "PLACEHOLDER name[0].given[1]"), summary(result))
	assert.Equal(t, "1:51: error PLACEHOLDER Patient.name[0].given[1]: Patient at Patient.name[0].given[1]", result.Issues[1].String())
	assert.Equal(t, profile.Phase("names"), result.Issues[1].Phase)

	_, err := v.Validate(t.Context(), []byte(patient(`"name":[{"text":"fail"}]`)))
	require.ErrorIs(t, err, failure)
}

func TestMaxIssues(t *testing.T) {
	v := newValidator(t, quiet, profile.MaxIssues(1))
	warnings := `"meta":{"tag":[{"code":"a"},{"code":"b"}]}`
	result := validateText(t, v, patient(warnings))
	assert.Equal(t, list("ISSUE_LIMIT meta.tag[0] warning", "CODE_WITHOUT_SYSTEM meta.tag[0] warning"), summary(result))
	assert.True(t, result.Valid())

	assert.Equal(t, list("ISSUE_LIMIT meta.tag[0]", "CODE_WITHOUT_SYSTEM meta.tag[0] warning", "BINDING_REQUIRED name[0].use"),
		summary(validateText(t, v, patient(warnings, `"name":[{"use":"x"}],"gender":"x"`))))
}
