package jsonparse_test

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"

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
	config := parse.DefaultConfig(r4.Model)
	// The two routes spend a little differently, so the budget stays out of the way.
	config.Validator, config.MaxDepth, config.MaxExpansion = validator, 64, 10_000
	return parse.NewState(&config)
}

func read(data []byte, validator validate.Validator) (schema.Value, []fhir.Issue) {
	s := newState(validator)
	defer s.Release()
	v := parse.JSON.Read(s, string(data), nil)
	return v, s.TakeIssues()
}

func has(issues []fhir.Issue, wanted ...fhir.IssueCode) bool {
	return slices.ContainsFunc(issues, func(i fhir.Issue) bool { return slices.Contains(wanted, i.Code) })
}

func addSeeds(f *testing.F) {
	f.Helper()
	for _, seed := range []string{
		`{"resourceType":"Patient","id":"p","active":true,"name":[{"given":["a",null],"_given":[null,{"id":"x"}]}]}`,
		`{"entry":[{"resource":{"valueQuantity":{"value":-1.50e+3},"resourceType":"Observation"}},null,[{}]],"resourceType":"Bundle"}`,
		`{"resourceType":"Bundle","type":"batch","entry":[{"fullUrl":"urn:oid:1.2"},{"resource":{"resourceType":"Binary","data":"QQ=="}}],"total":1}`,
		`{"resourceType":"Observation","value":"\ud83d\ude00\n","valueWobble":[1,{"a":false}],"_valueString":{"extension":[{"url":"u"}]}}`,
		`{"resourceType":"patient","Gender":["male"],"_gender":"x","maritalStatus":"M","active":{"value":1},"contained":["x",{"resourceType":[4]}]}`,
		`{"resourceType":"Patient","x":{"y":[[]]},"_x":{"id":"é"},"name":{"text":""},"name":[{"use":null}], "deceasedFor":1,"deceasedBoolean":true }`,
		`{"name":[{"given":[["a","b"],[],"c"],"_given":[{"id":"a"},{"id":"x"},{"id":"c"}]}],"x":[{},"b"],"_x":{"id":"i"},"resourceType":"Patient"}`,
		`{"":"","":[{"":false}],"_":0,"a":{"__b":1},"a":{"__b":{"c":1},"___b":2}}`,
		"{\"resourceType\":\"\xa9\"",
		"{\"a\":{\"b\\k\nc\":1}}",
		`{"resourceType":"Bundle","entry":[{"resource":{`,
		`{"resourceType":"Observation","value":[1,{"a":false}],"effectiveCode":["a"]}`,
		"{\"entry\":[{\"resource\":{\"valueQ\xa8\x16uantity\":{\"value\":1},\"resourceType\":\"Observation\"}}]}",
	} {
		f.Add([]byte(seed))
	}
	for seed := range uint64(20) {
		f.Add([]byte(newGenerator(seed).resource(2)))
	}
}

// FuzzRead holds the parser to JSON's grammar, to the writer, and to itself as a stream.
func FuzzRead(f *testing.F) {
	addSeeds(f)
	f.Fuzz(checkRead)
}

// FuzzFastLoop holds the fast loop, and the shortcut past the validator, to the plain route.
func FuzzFastLoop(f *testing.F) {
	addSeeds(f)
	f.Fuzz(checkFastLoop)
}

func TestGeneratedResources(t *testing.T) {
	for seed := range uint64(600) {
		g := newGenerator(seed)
		data := []byte(g.resource(3))
		switch seed % 10 {
		case 0:
			data = data[:g.IntN(len(data))]
		case 1:
			data[g.IntN(len(data))] = pick[byte](g, '"', '\\', ',', '}', ']', '\n', 0xFF)
		}
		checkRead(t, data)
		checkFastLoop(t, data)
	}
}

func checkRead(t *testing.T, data []byte) {
	t.Helper()
	v, issues := read(data, validate.Tags{})
	if !has(issues, codes.NotFHIR, codes.LimitExceeded) {
		malformed := has(issues, codes.MalformedJSON, codes.InvalidEncoding)
		require.Equal(t, jsontext.Value(data).IsValid(jsontext.AllowDuplicateNames(true)), !malformed, "%s\n%v", data, issues)
	}
	checkStream(t, data, v, issues)
	if !v.IsZero() {
		checkRoundTrip(t, data, v, has(issues, jsonparse.DuplicateProperty, jsonparse.UnderscoreShouldBeObject))
	}
}

func checkFastLoop(t *testing.T, data []byte) {
	t.Helper()
	fast, fastIssues := read(data, validate.Tags{})
	// A validator of the user's sees every object, so all members take the plain route.
	plain, plainIssues := read(data, validate.Func(validate.Tags{}.Validate))
	require.True(t, schema.Equal(fast, plain), "%s", data)
	if !fast.IsZero() {
		require.Equal(t, write(fast), write(plain), "%s", data)
	}

	// If a member has come twice, an issue about both may point at either.
	if has(plainIssues, jsonparse.DuplicateProperty, jsonparse.UnderscoreArrayMismatch, jsonparse.UseOfUnderscoreWithNonPrimitive,
		jsonparse.UnderscoreShouldBeObject, validate.WrongCasedElement) {
		require.ElementsMatch(t, fixture.Codes(plainIssues), fixture.Codes(fastIssues), "%s", data)
		return
	}
	require.Equal(t, plainIssues, fastIssues, "%s", data)
}

// write returns the JSON of v, or "" if the writer refuses it.
func write(v schema.Value) string {
	text, _ := serialize.JSON(v.Interface().(fhir.Base))
	return string(text)
}

// checkRoundTrip checks that what is written is JSON, and comes back the same. merged
// says that values of two types may have been merged. That can bring an unknown name
// into a type that knows it in another letter case: it is then written as it came and
// read as the known one or, if that is there too, the writer refuses.
func checkRoundTrip(t *testing.T, data []byte, v schema.Value, merged bool) {
	t.Helper()
	first, err := serialize.JSON(v.Interface().(fhir.Base))
	if merged && err != nil && strings.Contains(err.Error(), "two members that reading would take for one") {
		return
	}
	require.NoError(t, err, "%s", data)
	again, issues := read(first, nil)
	if has(issues, codes.LimitExceeded) {
		return
	}
	for _, issue := range issues {
		require.NotEqual(t, fhir.SeverityFatal, issue.Severity, "%v in %s from %s", issue, first, data)
	}
	require.True(t, schema.Equal(v, v.Clone()))
	if second := write(again); !merged || sorted(first) != sorted([]byte(second)) {
		require.Empty(t, fixture.DiffJSON(first, []byte(second)), "%s\n%s\n%s", data, first, second)
	}
}

// sorted returns the bytes of text in lower case and in order.
func sorted(text []byte) string {
	return string(slices.Sorted(slices.Values(bytes.ToLower(text))))
}

// stream reads a Bundle as a stream. The issues are in the order in which they came.
func stream(t *testing.T, src io.Reader, workers int) (bundle schema.Value, entries []parse.Entry, issues []fhir.Issue) {
	t.Helper()
	s := newState(validate.Tags{})
	defer s.Release()
	bundle, err := parse.JSON.ReadBundle(s, src, workers, func(e parse.Entry) bool {
		issues, entries = append(issues, e.Issues...), append(entries, e)
		return true
	})
	require.NoError(t, err)
	return bundle, entries, append(issues, s.TakeIssues()...)
}

// stops returns the code and the position of each issue that ends a read.
func stops(issues []fhir.Issue) (found []fhir.Issue) {
	for _, i := range issues {
		if codes.Unreadable(string(i.Code)) {
			found = append(found, fhir.Issue{Code: i.Code, Line: i.Line, Column: i.Column})
		}
	}
	return found
}

// checkStream checks that streaming agrees with reading whole.
func checkStream(t *testing.T, data []byte, whole schema.Value, wholeIssues []fhir.Issue) {
	t.Helper()
	bundle, entries, issues := stream(t, iotest.OneByteReader(bytes.NewReader(data)), 1)
	_, _, inOneRead := stream(t, bytes.NewReader(data), 1)
	if bytes.ContainsFunc(data, unicode.IsControl) && has(issues, codes.MalformedJSON, codes.InvalidEncoding) {
		// A control character in a string may end the frame or not, as the bytes arrive. That
		// decides whether a resourceType after it is seen, but not where the read stops.
		require.Equal(t, stops(issues), stops(inOneRead), "%s", data)
	} else {
		require.Equal(t, issues, inOneRead, "%s", data)
	}

	// A stream cannot merge two lists of entries, and cannot know the type of a root
	// that breaks off before it.
	mergesEntries := slices.ContainsFunc(issues, func(i fhir.Issue) bool {
		return i.Path == "Bundle.entry" && (i.Code == jsonparse.DuplicateProperty || i.Code == jsonparse.UseOfUnderscoreWithNonPrimitive)
	})
	if whole.IsZero() || whole.Type().Name != "Bundle" || mergesEntries || has(wholeIssues, codes.MalformedJSON, codes.InvalidEncoding, codes.LimitExceeded) {
		require.Equal(t, len(wholeIssues) > 0 || whole.Type().Name != "Bundle", len(issues) > 0, "%s", data)
		return
	}
	require.ElementsMatch(t, wholeIssues, issues, "%s", data)
	if len(issues) == 0 {
		for _, entry := range entries {
			bundle.Member("entry").Append(entry.Value)
		}
		require.True(t, schema.Equal(whole, bundle), "%s", data)
	}
}

func TestWorkersAgreeWithReadingInTurn(t *testing.T) {
	for seed := range uint64(6) {
		g := newGenerator(seed)
		items := make([]string, 700)
		for i := range items {
			items[i] = `{"resource":` + g.resource(2) + `}`
			if g.IntN(300) == 0 {
				items[i] = pick(g, `null`, `[{},[]]`, `"x"`, `{}`)
			}
		}
		if seed%2 == 1 {
			items[400] = pick(g, `{"id":"a}`, `{"id":01}`, `{"a":[}]`, `{} {}`, strings.Repeat(`{"a":`, 200))
		}
		data := `{"resourceType":"Bundle","entry":` + g.join("[", items, "]") + `,"type":"x"}`

		_, inTurn, wanted := stream(t, strings.NewReader(data), 1)
		_, parallel, issues := stream(t, iotest.HalfReader(strings.NewReader(data)), 3)
		require.Equal(t, wanted, issues)
		require.Len(t, parallel, len(inTurn))
		for i, e := range inTurn {
			require.Equal(t, [2]int{e.Index, e.Line}, [2]int{parallel[i].Index, parallel[i].Line})
			require.True(t, schema.Equal(e.Value, parallel[i].Value))
		}
	}
}
