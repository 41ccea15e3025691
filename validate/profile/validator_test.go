package profile_test

import (
	"bytes"
	"context"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

func allCases() []phaseCase {
	cases := slices.Concat(togetherCases, notAtHandCases)
	for _, phase := range phases {
		cases = append(cases, phase.cases...)
	}
	return cases
}

func TestStructsAndXMLGetWhatJSONGets(t *testing.T) {
	compared := 0
	for _, c := range allCases() {
		v := c.validator(t)
		fromJSON := validateText(t, v, c.resource)
		if slices.ContainsFunc(fromJSON.Issues, func(i profile.Issue) bool {
			return i.Severity == fhir.SeverityFatal || strings.HasPrefix(string(i.Code), "JSON") ||
				slices.Contains([]fhir.IssueCode{profile.TypeInvalidDecimal, profile.NotUTF8, profile.ControlCharacter}, i.Code)
		}) {
			continue // The fault cannot be carried into the other formats.
		}
		fromStruct, err := v.ValidateResource(t.Context(), fromJSON.Resource)
		require.NoError(t, err)
		assert.ElementsMatch(t, summary(fromJSON), summary(fromStruct), c.name)

		xml, err := serialize.XML(fromJSON.Resource)
		require.NoError(t, err)
		assert.ElementsMatch(t, summary(fromJSON), summary(validateText(t, v, string(xml))), c.name)
		compared++
	}
	assert.Greater(t, compared, 100)
}

func TestPositions(t *testing.T) {
	v := newValidator(t, quiet)
	for input, want := range map[string][][2]int{
		"\ufeff{\"resourceType\":\"Patient\",\n \"name\":[{\"text\":\"Zoë\"},{\"us\\u0065\":\"x\"}],\n \"link\":[{\"type\":\"refer\"}]}": {{3, 10}, {2, 37}},
		"{\"resourceType\":\"Patient\",\"size\":1,\n \"gender\": \"x\"}":                                                                 {{1, 27}, {2, 12}},
		"{\"resourceType\":\"Patient\",\"x\":[{\"a\":\"\\\"}\\\\\"},1e3],\n \"gender\": \"x\"}":                                          {{1, 27}, {2, 12}},
		"<Patient xmlns='http://hl7.org/fhir'>\n <name>\n  <use value='x'/></name>\n <link><type value='refer'/></link></Patient>":       {{4, 2}, {3, 3}},
	} {
		var got [][2]int
		for _, issue := range validateText(t, v, input).Issues {
			got = append(got, [2]int{issue.Line, issue.Column})
		}
		assert.Equal(t, want, got, input)
	}
}

func TestPathsCountTheItemsOfTheInput(t *testing.T) {
	result := validateText(t, newValidator(t, quiet), patient(`"contact":[{},{"telecom":[{},{},{"use":"x"}]}]`))
	assert.Equal(t, list("JSON120 contact[0]", "JSON120 contact[1].telecom[0]", "JSON120 contact[1].telecom[1]",
		"BINDING_REQUIRED contact[1].telecom[2].use"), summary(result))
}

func TestAProfileMayRaiseTheSeverityOfAnInvariant(t *testing.T) {
	v := newValidator(t, defining(structure("p", "Patient", `Patient `+invariant("dom-6", "error", "text.exists()")))...)
	assert.False(t, validateText(t, v, patient(), base+"p").Valid())
}

func TestIssueNamesItsInvariant(t *testing.T) {
	assert.Regexp(t, `^1:1: warning CONSTRAINT_FAILED Patient: .* \[dom-6\]$`, validateText(t, newValidator(t), patient()).Issues[0].String())
}

func TestMessagesDoNotQuoteTheResource(t *testing.T) {
	v := newValidator(t, defining(structure("p", "Patient", `Patient.name.text "fixedString":"x","maxLength":1`, `Patient.address `+invariant("p-1", "error", "city + 1 = 2")))...)
	result := validateText(t, v, patient(`"meta":{"profile":["urn:secret"]},"gender":"secret","birthDate":"secret","language":"secret secret"`,
		narrative("<a href='#secret'>x</a>"), `"extension":[{"url":"urn:secret","valueCoding":{"system":"secret","code":"secret"}},{"url":"secret"}]`,
		`"name":[{"id":"secret","text":"secret"}],"address":[{"id":"secret","city":"secret"}],"managingOrganization":{"reference":"Device/secret"}`), base+"p")
	require.Greater(t, len(result.Issues), 12)
	for _, issue := range result.Issues {
		assert.NotContains(t, issue.String(), "secret")
	}
}

func TestResultsLogWithoutTheResource(t *testing.T) {
	result := validateText(t, newValidator(t), patient(`"gender":"secret","meta":{"profile":["urn:secret"]}`))
	var out bytes.Buffer
	for _, handler := range []slog.Handler{slog.NewTextHandler(&out, nil), slog.NewJSONHandler(&out, nil)} {
		out.Reset()
		slog.New(handler).Info("validated", "pointer", result, "value", *result, "issue", errorsOf(result)[0])
		assert.NotContains(t, out.String(), "secret")
		assert.Equal(t, 3, strings.Count(out.String(), string(profile.BindingRequired)), out.String())
		assert.Contains(t, out.String(), string(profile.Binding))
	}
}

func TestResultsCanBeCompared(t *testing.T) {
	v := newValidator(t)
	assert.True(t, cmp.Equal(validateText(t, v, patient()), validateText(t, v, patient())))
	assert.False(t, cmp.Equal(validateText(t, v, patient()), validateText(t, v, patient(`"active":true`))))
}

func TestOperationOutcome(t *testing.T) {
	v := newValidator(t)
	result := validateText(t, v, patient(`"gender":"m"`))
	outcome := result.OperationOutcome().(*r4.OperationOutcome)
	require.Len(t, outcome.Issue, 2)
	assert.EqualValues(t, "code-invalid", outcome.Issue[0].Code.Value())
	assert.Equal(t, "Patient.gender", outcome.Issue[0].Expression[0].Value())

	again, err := v.ValidateResource(t.Context(), outcome)
	require.NoError(t, err)
	assert.Empty(t, errorsOf(again))
	assert.IsType(t, outcome, new(profile.Result).OperationOutcome())
}

func TestStructsThatCannotBeValidated(t *testing.T) {
	v := newValidator(t)
	_, err := v.ValidateResource(t.Context(), (*r4.Patient)(nil))
	require.ErrorContains(t, err, "nil")
	_, err = v.ValidateResource(t.Context(), &r5.Patient{})
	require.ErrorContains(t, err, "R5")

	type wrapped struct{ *r4.Patient }
	_, err = v.ValidateResource(t.Context(), &wrapped{})
	require.Error(t, err)
	for _, inner := range []fhir.Resource{&r5.Patient{}, &wrapped{new(r4.Patient)}} {
		holder := validateText(t, v, bundle("collection", entry("urn:x:1", patient()))).Resource.(*r4.Bundle)
		holder.Entry[0].Resource = inner
		result, err := v.ValidateResource(t.Context(), holder)
		require.NoError(t, err)
		require.Len(t, errorsOf(result), 1, "%T", inner)
		assert.Equal(t, "Bundle.entry[0].resource", errorsOf(result)[0].Path)
	}

	endless := new(r4.Patient)
	endless.Contained = []fhir.Resource{endless}
	result, err := v.ValidateResource(t.Context(), endless)
	require.NoError(t, err)
	assert.Contains(t, summary(result), "READ106 fatal")
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	seen := 0
	v := newValidator(t, profile.WithPhase("cancel", func(context.Context, profile.Element) error {
		seen++
		cancel()
		return nil
	}))
	_, err := v.Validate(ctx, linkedBundle(1000))
	require.ErrorIs(t, err, context.Canceled)
	assert.Less(t, seen, 2000)
}

func TestALongChainOfTargetProfiles(t *testing.T) {
	data := strings.ReplaceAll(string(linkedBundle(5000)), `"link"`, `"meta":{"profile":["`+base+`p"]},"active":true,"link"`)
	assert.Empty(t, summary(validateText(t, newValidator(t, append(defining(linkedPatients...), quiet)...), data)))
}

func TestBundledAsksNothingOutsideABundleInR5(t *testing.T) {
	v := newR5Validator(t, append(defining(subjectIs(`"aggregation":["bundled"]`)...), quiet)...)
	alone := observation(claiming("p"), subject("Patient/1"))
	assert.Empty(t, summary(validateText(t, v, alone)))
	assert.Equal(t, list("REFERENCE_NOT_FOUND entry[0].resource.subject"), summary(validateText(t, v, bundle("collection", entry("urn:x:1", alone)))))
}

func TestReferencesToIDsThatBreakTheRuleResolve(t *testing.T) {
	v := newValidator(t, append(defining(linkedPatients...), quiet, profile.Ignoring(profile.TypeInvalidID))...)
	result := validateText(t, v, bundle("collection",
		entry(base+"Patient/1", patient(`"id":"1","active":true`, claiming("p"), linkTo("Patient/a_b"))),
		entry(base+"Patient/a_b", patient(`"id":"a_b"`))))
	assert.Equal(t, list("REFERENCE_TARGET_PROFILE entry[0].resource.link[0].other"), summary(result))
}

func TestWhatR5Adds(t *testing.T) {
	v, err := profile.New(r5.Model, r5core.Definitions, append(defining(colours, structure("p", "Procedure",
		`Procedure.status "mustHaveValue":true`, `Procedure.reason `+bound("required", "colours"),
		`Procedure.note `+slicedBy("position", "$this", "closed"), `Procedure.note:first "min":1,"max":"1"`, `Procedure.note:first.time "min":1`)), quiet)...)
	require.NoError(t, err)
	result := validateText(t, v, resource("Procedure", subject("Patient/1"), `"_status":{"extension":[{"url":"urn:x:e","valueCode":"x"}]}`,
		`"reason":[{"concept":{"coding":[`+blue+`]}},{"reference":{"reference":"Device/1"}}],"note":[{"text":"a"},{"text":"b"}]`), base+"p")
	assert.Equal(t, list("CARDINALITY_MIN note[0].time", "VALUE_REQUIRED status", "BINDING_REQUIRED status", "BINDING_REQUIRED reason[0]",
		"EXTENSION_UNKNOWN status.extension[0] warning", "REFERENCE_TARGET_TYPE reason[1]", "SLICE_UNMATCHED note[1]"), summary(result))
}

func TestSixteenGoroutinesOnAColdValidator(t *testing.T) {
	inputs := [][]byte{fixture.Archive(t, "bundles.zip")[0].Data}
	for i, line := range fixture.Lines(t, "bulk.zip") {
		if i%100 == 0 {
			inputs = append(inputs, line)
		}
	}
	for _, c := range slices.Concat(bundleCases, extensionCases, constraintCases) {
		inputs = append(inputs, []byte(c.resource))
	}
	all := func(v *profile.Validator, start int) [][]profile.Issue {
		issues := make([][]profile.Issue, len(inputs))
		for i := range inputs {
			i = (i + start) % len(inputs)
			if result, err := v.Validate(t.Context(), inputs[i]); assert.NoError(t, err) {
				issues[i] = result.Issues
			}
		}
		return issues
	}
	want, cold := all(withUSCore(t), 0), withUSCore(t)
	var group sync.WaitGroup
	for i := range 16 {
		group.Go(func() { assert.Equal(t, want, all(cold, i/2*11)) })
	}
	group.Wait()
}

// FuzzValidate holds any resource to any profile.
func FuzzValidate(f *testing.F) {
	for _, c := range allCases() {
		if len(c.resource) < 1<<12 {
			f.Add(bundle("collection", entry("urn:x:0", strings.Join(append(list(colours), c.definitions...), `},{"resource":`))), c.resource)
		}
	}
	f.Fuzz(func(t *testing.T, definitions, resource string) {
		v, err := profile.New(r4.Model, r4core.Definitions, profile.WithCache(""), profile.WithReader(strings.NewReader(definitions)))
		if err != nil {
			return
		}
		result := validateText(t, v, resource, base+"p")
		for _, issue := range result.Issues {
			require.NotEmpty(t, issue.Message)
			require.Positive(t, issue.Line, issue)
		}
	})
}
