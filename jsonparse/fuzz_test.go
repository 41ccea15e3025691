package jsonparse_test

import (
	"bytes"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/goccy/go-json/jsontext"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/jsonparse"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate"
)

func newState(validator validate.Validator) *parse.State {
	return parse.NewState(&parse.Config{
		Model: (*schema.Model)(r4.Model), Validator: validator,
		MaxDepth: 64, MaxSize: parse.DefaultMaxSize, MaxIssues: parse.DefaultMaxIssues,
	})
}

func read(data []byte, validator validate.Validator) (schema.Value, []fhir.Issue) {
	s := newState(validator)
	defer s.Release()
	v := jsonparse.Internal.Read(s, string(data), nil)
	return v, s.TakeIssues()
}

func has(issues []fhir.Issue, wanted ...fhir.IssueCode) bool {
	return slices.ContainsFunc(issues, func(i fhir.Issue) bool { return slices.Contains(wanted, i.Code) })
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		`{"resourceType":"Patient","id":"p","active":true,"name":[{"given":["a",null],"_given":[null,{"id":"x"}]}]}`,
		`{"entry":[{"resource":{"valueQuantity":{"value":-1.50e+3},"resourceType":"Observation"}},null,[{}]],"resourceType":"Bundle"}`,
		`{"resourceType":"Bundle","type":"batch","entry":[{"fullUrl":"urn:oid:1.2"},{"resource":{"resourceType":"Binary","data":"QQ=="}}],"total":1}`,
		`{"resourceType":"Observation","value":"\ud83d\ude00\n","valueWobble":[1,{"a":false}],"_valueString":{"extension":[{"url":"u"}]}}`,
		`{"resourceType":"patient","Gender":["male"],"_gender":"x","maritalStatus":"M","active":{"value":1},"contained":["x",{"resourceType":[4]}]}`,
		`{"resourceType":"Patient","x":{"y":[[]]},"_x":{"id":"é"},"name":{"text":""},"name":[{"use":null}], "deceasedFor":1,"deceasedBoolean":true }`,
		`{"":"","":[{"":false}],"_":0,"a":{"__b":1},"a":{"__b":{"c":1},"___b":2}}`,
		"{\"resourceType\":\"\xa9\"",
		`{"resourceType":"Bundle","entry":[{"resource":{`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		v, issues := read(data, validate.Tags{})
		malformed := has(issues, codes.MalformedJSON, codes.InvalidEncoding)
		if !has(issues, codes.NotFHIR, codes.LimitExceeded) {
			require.Equal(t, jsontext.Value(data).IsValid(jsontext.AllowDuplicateNames(true)), !malformed, "grammar: %v", issues)
		}

		// The shortcuts past the validator must hide nothing from it.
		thorough, all := read(data, validate.Func(validate.Tags{}.Validate))
		require.True(t, schema.Equal(v, thorough))
		require.Equal(t, fixture.Codes(all), fixture.Codes(issues))

		checkStream(t, data, v, issues)
		if !v.IsZero() {
			checkRoundTrip(t, v)
		}
	})
}

// checkRoundTrip checks that what is written is JSON, and comes back the same.
func checkRoundTrip(t *testing.T, v schema.Value) {
	t.Helper()
	first, err := serialize.JSON(v.Interface().(fhir.Base))
	require.NoError(t, err)
	again, issues := read(first, nil)
	if has(issues, codes.LimitExceeded) {
		return
	}
	for _, issue := range issues {
		require.NotEqual(t, fhir.SeverityFatal, issue.Severity, "%v in %s", issue, first)
	}
	second, err := serialize.JSON(again.Interface().(fhir.Base))
	require.NoError(t, err)
	require.Empty(t, fixture.DiffJSON(first, second), "%s\n%s", first, second)
	require.True(t, schema.Equal(v, v.Clone()))
}

// checkStream checks that streaming agrees with reading whole.
func checkStream(t *testing.T, data []byte, whole schema.Value, wholeIssues []fhir.Issue) {
	t.Helper()
	s := newState(validate.Tags{})
	defer s.Release()
	var issues []fhir.Issue
	var entries []schema.Value
	bundle, err := jsonparse.Internal.ReadBundle(s, iotest.OneByteReader(bytes.NewReader(data)), func(e parse.Entry) bool {
		issues, entries = append(issues, e.Issues...), append(entries, e.Value)
		return true
	})
	require.NoError(t, err)
	issues = append(issues, s.TakeIssues()...)
	if len(wholeIssues) > 0 || whole.TypeName() != "Bundle" {
		require.NotEmpty(t, issues, "whole: %v", wholeIssues)
		return
	}
	require.Empty(t, issues)
	for _, entry := range entries {
		bundle.Member("entry").Append(entry)
	}
	require.True(t, schema.Equal(whole, bundle))
}
