package deserialize_test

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
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/jsonparse"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
)

func TestOptionsApplyLeftToRight(t *testing.T) {
	type options = []deserialize.Option
	data := []byte(patientWith(`"text":{"status":"empty","div":"<div>a</div>"},"id":"a","id":"b","active":null,"gender":"x","colour":1`))
	recoverable, enforceCode := deserialize.UsingMode(modes.Recoverable), deserialize.Enforcing(validate.InvalidCodedValue)
	ignoreCode, off := deserialize.Ignoring(validate.InvalidCodedValue), deserialize.UsingValidator(nil)
	silent := deserialize.UsingValidator(validate.Func(func(*validate.Context, fhir.Base) {}))
	for i, c := range []struct {
		options options
		codes   string
	}{
		{nil, "[JSON109 JSON129 PVAL116 PVAL128]"},
		{options{recoverable, deserialize.Ignoring(jsonparse.DuplicateProperty)}, "[]"},
		{options{recoverable, enforceCode}, "[JSON129 PVAL116]"},
		{options{enforceCode, recoverable}, "[JSON129]"},
		{options{recoverable, enforceCode, ignoreCode}, "[JSON129]"},
		{options{ignoreCode, enforceCode}, "[JSON109 JSON129 PVAL116 PVAL128]"},
		{options{deserialize.AllowUnrecognizedEnums()}, "[JSON109 JSON129 PVAL128]"},
		{options{deserialize.AcceptUnknownMembers()}, "[JSON109 JSON129 PVAL116]"},
		{options{off}, "[JSON109 JSON129]"},
		{options{off, recoverable, enforceCode}, "[JSON129 PVAL116]"},
		{options{silent, recoverable, enforceCode}, "[JSON129]"},
		{options{deserialize.UsingMode(modes.Ostrich), enforceCode}, "[PVAL116]"},
		{options{deserialize.NarrativeValidation(validate.NarrativeFull)}, "[JSON109 JSON129 PVAL115 PVAL116 PVAL128]"},
		{options{deserialize.UsingMode(modes.Strict), deserialize.UsingMode(modes.Default)}, "[JSON109 JSON129 PVAL116 PVAL128]"},
		{options{deserialize.UsingFormat(deserialize.XML)}, "[READ102]"},
	} {
		_, issues, _ := deserialize.TryDeserialize[r4.Patient](data, c.options...)
		assert.Equal(t, c.codes, fmt.Sprint(fixture.Codes(issues)), "case %d", i)
	}
}

func TestWrappedValidator(t *testing.T) {
	var visited []string
	wrapped := validate.Func(func(c *validate.Context, element fhir.Base) {
		visited = append(visited, c.Path())
		validate.Tags{}.Validate(c, element)
		if name, ok := element.(*r4.HumanName); ok && len(name.Given) > 1 {
			c.Report(validate.Finding{Code: "OWN1", Member: "given", Index: new(1), Message: "one given name at most"})
		}
	})
	data := patientWith("\"name\":[{\"given\":[\"A\",\n \"B\"]}],\"gender\":\"x\",\"_gender\":{\"id\":\"g\"}")
	_, issues, _ := inMode(modes.Default, deserialize.UsingValidator(wrapped)).TryDeserialize([]byte(data))
	assert.Equal(t, []string{"Patient.name[0]", "Patient.gender", "Patient"}, visited)
	require.Equal(t, "OWN1 Patient.name[0].given[1], PVAL116 Patient.gender", brief(issues))
	assert.Equal(t, "2:2: error OWN1 Patient.name[0].given[1]: one given name at most", issues[0].String())
}

func TestRepairPrimitives(t *testing.T) {
	var offered []string
	repairs := map[string]string{"02/01/1970": "1970-01-02", "M": "male", "true": "true", "a b": "still bad"}
	d := inMode(modes.Default, deserialize.RepairPrimitives(func(typeName, path, text string) (string, bool) {
		offered = append(offered, typeName+" "+path)
		repaired, ok := repairs[text]
		return repaired, ok
	}))
	resource, issues, _ := d.TryDeserialize([]byte(patientWith(`"id":"a b","active":"true","name":[{"given":["A",""]}],"gender":"M","birthDate":"02/01/1970"`)))
	assert.Equal(t, []string{"id Patient.id", "boolean Patient.active", "string Patient.name[0].given[1]", "code Patient.gender", "date Patient.birthDate"}, offered)
	assert.Equal(t, "PVAL124 Patient.id, PVAL124 Patient.name[0].given[1]", brief(issues))
	assert.JSONEq(t, patientWith(`"id":"a b","active":true,"name":[{"given":["A",""]}],"gender":"male","birthDate":"1970-01-02"`), asJSON(t, resource))
}

func TestOnIgnored(t *testing.T) {
	var ignored []fhir.Issue
	d := inMode(modes.Recoverable, deserialize.OnIgnored(func(i fhir.Issue) { ignored = append(ignored, i) }))
	_, issues, _ := d.TryDeserialize([]byte(patientWith(`"id":"a","id":"b","gender":"x"`)))
	assert.Equal(t, "JSON129 Patient.id", brief(issues))
	assert.Equal(t, "PVAL116 Patient.gender", brief(ignored))
}

func TestAnnotateLineInfo(t *testing.T) {
	const data = "{\"resourceType\":\"Patient\",\n\"name\":[\n {\"given\":[\"A\",\n  \"B\"]}],\n\"_active\":{\"id\":\"a\"},\n\"active\":true,\n\"_gender\":{\"id\":\"g\"},\"x\":1}"
	plain, _, _ := deserialize.TryDeserialize[r4.Patient]([]byte(data))
	_, _, ok := fhir.PositionOf(plain)
	assert.False(t, ok)

	annotated, _, _ := deserialize.TryDeserialize[r4.Patient]([]byte(data), deserialize.AnnotateLineInfo())
	var positions []string
	for path, element := range fhir.Walk(annotated) {
		line, column, _ := fhir.PositionOf(element)
		positions = append(positions, fmt.Sprintf("%s %d:%d", strings.TrimPrefix(path, "Patient."), line, column))
	}
	assert.Equal(t, []string{
		"Patient 1:1", "active 6:10", "active.id 5:17", "name[0] 3:2", "name[0].given[0] 3:12", "name[0].given[1] 4:3",
		"gender 7:11", "gender.id 7:17", "x 7:26",
	}, positions)
	assert.True(t, fhir.Equal(plain, annotated))
	assert.Equal(t, asJSON(t, plain), asJSON(t, annotated))
}

func TestAnnotateResourceParseExceptions(t *testing.T) {
	data := []byte(`{"resourceType":"Bundle","entry":[
		{"resource":{"resourceType":"Patient","gender":"x","contained":[{"resourceType":"Ship"}]}},
		{"resource":{"resourceType":"Patient"}},
		{"resource":{"resourceType":"Patient","colour":1}}]}`)
	bundle, _, _ := deserialize.TryDeserialize[r4.Bundle](data)
	assert.Empty(t, fhir.IssuesOf(bundle.Entry[0].Resource))

	bundle, issues, _ := deserialize.TryDeserialize[r4.Bundle](data, deserialize.AnnotateResourceParseExceptions(), deserialize.MaxIssues(2))
	assert.Equal(t, "PVAL116 Bundle.entry[0].resource.gender, PVAL130 Bundle.entry[0].resource.contained[0]", brief(fhir.IssuesOf(bundle.Entry[0].Resource)))
	assert.Empty(t, fhir.IssuesOf(bundle.Entry[1].Resource))
	assert.Equal(t, "PVAL128 Bundle.entry[2].resource.colour", brief(fhir.IssuesOf(bundle.Entry[2].Resource)), "an entry past the Bundle's limit")
	assert.Equal(t, issues, fhir.IssuesOf(bundle))
}

type recoverableR5 struct{}

func (recoverableR5) Options() []deserialize.Option {
	return []deserialize.Option{deserialize.UsingMode(modes.Recoverable), deserialize.UsingModel(r5.Model)}
}

func TestField(t *testing.T) {
	type envelope struct {
		Patients []deserialize.Field[*r5.Patient, recoverableR5]
		Any      deserialize.Field[fhir.Resource, recoverableR5]
	}
	text := `{"Patients":[` + patientWith(`"colour":1`) + `,null],"Any":{"resourceType":"Transport"}}`
	for name, codec := range map[string]struct {
		marshal   func(any) ([]byte, error)
		unmarshal func([]byte, any) error
	}{"standard": {json.Marshal, json.Unmarshal}, "goccy": {goccy.Marshal, goccy.Unmarshal}} {
		var e envelope
		require.NoError(t, codec.unmarshal([]byte(text), &e), name)
		assert.True(t, e.Patients[0].Value.HasOverflow(), name)
		assert.IsType(t, &r5.Transport{}, e.Any.Value, name)
		out, err := codec.marshal(e)
		require.NoError(t, err, name)
		assert.JSONEq(t, text, string(out), name)

		err = codec.unmarshal([]byte(`{"Any":`+patientWith(`"id":"a","id":"b"`)+`}`), &e)
		assert.True(t, failed(t, err).Has(jsonparse.DuplicateProperty), name)
	}
}

type noRelease struct{}

func (noRelease) Options() []deserialize.Option { return nil }

func TestFieldOfAnyResourceNeedsARelease(t *testing.T) {
	var field deserialize.Field[fhir.Resource, noRelease]
	require.ErrorContains(t, json.Unmarshal([]byte(patientWith(`"id":"p"`)), &field), "UsingModel")
}

func TestChangeToTheContextLastsForOneCall(t *testing.T) {
	lenientOnNames := validate.Func(func(c *validate.Context, element fhir.Base) {
		if _, ok := element.(*r4.HumanName); ok {
			c.Report = func(validate.Finding) {}
		}
		validate.Tags{}.Validate(c, element)
	})
	data := []byte(patientWith(`"name":[{"use":"x"}],"gender":"x"`))
	patient, issues, _ := inMode(modes.Default, deserialize.UsingValidator(lenientOnNames)).TryDeserialize(data)
	assert.Equal(t, "PVAL116 Patient.gender", brief(issues))
	assert.Equal(t, "PVAL116 Patient.gender", brief(validate.Struct(patient, validate.UsingValidator(lenientOnNames))))

	_, issues, _ = inMode(modes.Default).TryDeserialize(data)
	assert.Equal(t, "PVAL116 Patient.name[0].use, PVAL116 Patient.gender", brief(issues))
}

func TestLineInfoDoesNotMoveIssues(t *testing.T) {
	data := []byte(`{"resourceType":"Bundle","type":null}`)
	_, want, _ := inMode(modes.Default).TryDeserialize(data)
	_, got, _ := inMode(modes.Default, deserialize.AnnotateLineInfo()).TryDeserialize(data)
	assert.Equal(t, "PVAL105 Bundle.type, JSON109 Bundle.type", brief(got))
	assert.Equal(t, want, got)
}
