package engine_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/check"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

func invariant(tb testing.TB, source string) *engine.Program {
	tb.Helper()
	program, err := engine.CompileInvariant(source)
	require.NoError(tb, err, source)
	return program
}

func observation(tb testing.TB) schema.Value {
	tb.Helper()
	resource, err := deserialize.DeserializeString[r4.Observation](`{
		"resourceType": "Observation", "status": "final", "code": {"text": "red"},
		"effectiveDateTime": "2020-01-02T03:04:05Z", "valueString": "abc",
		"component": [
			{"code": {"text": "a"}, "valueInteger": 12},
			{"code": {"text": "b"}, "valueQuantity": {"value": 1.50, "code": "mg"}}]}`)
	require.NoError(tb, err)
	return schema.ValueOf(resource)
}

func TestInvariantsAreReadAsPublished(t *testing.T) {
	focus := observation(t)
	for _, source := range []string{
		"valueString.length() = 3",
		"valueString.exists() and valueQuantity.empty()",
		"component.valueInteger = 12",
		"%resource.component.where(valueQuantity.code = 'mg').count() = 1",
		"effective.matches('^.{20}$') and effective.startsWith('2020')",
		"effective.substring(0, 4) & component[0].value = '202012'",
		"component[1].value.value.length() = 4",
		`status = "final" and "code"."text".empty() and code."text" = "red"`,
		`%"ucum".endsWith(".org")`,
		"code.text.matches('^(?!green)') and code.text.matches('^(?!red)').not()",
		"code.text.matches('(?<=R)ED', 'i')",
		"code.text.matchesFull('[a-z]{1,2000}') and code.text.matchesFull('(?=r)re').not()",
		`'a\n'.matches('^(?=a)a$').not() and '٣'.matches('(?=.)\\d').not()`,
		`'aa'.matches('(a)\\1') and 'é'.matches('(?=\\u00e9)')`,
		"'1é2é3'.replaceMatches('(?<=é)(\\\\d)', '[$1$$]') = '1é[2$]é[3$]'",
		"'ab'.replaceMatches('(?=b)', '-') = 'a-b'",
		`'a b'.matches('^\\p{Lower}\\h[\\p{Alpha}\\h]$') and 'h'.matches('\\h').not()`,
		`'é'.matches('\\p{IsLatin}') and '\\h'.matches('^\\Q\\h\\E$') and '!'.matches('(?=.)[^\\p{Alnum}]')`,
		"3.toDecimal().toInteger() = 3 and 3.5.toInteger().empty()",
		"status.ofType(System.String).exists() and value.ofType(System.string).exists()",
		"(effective as DateTime).exists() and component.value.ofType(System.Quantity).count() = 1",
	} {
		var e engine.Evaluator
		e.Resource = focus
		truth, err := e.Test(invariant(t, source), focus)
		require.NoError(t, err, source)
		assert.Equal(t, system.True, truth, source)

		if strict, err := engine.Compile(source); err == nil {
			truth, _ = e.Test(strict, focus)
			assert.NotEqual(t, system.True, truth, "Compile must stay strict: %s", source)
		}
	}
}

func TestJavaSyntaxIsNotMisread(t *testing.T) {
	for _, pattern := range []string{`[a-z&&[^x]]`, `\\H`, `a\\R`} {
		_, err := engine.CompileInvariant("matches('" + pattern + "')")
		require.ErrorContains(t, err, "not supported", pattern)
	}
	invariant(t, "matches('[a]&&b')")
}

func TestSlice(t *testing.T) {
	const source = "component.slice('urn:p', 'b').value"
	_, err := engine.Compile(source)
	require.ErrorContains(t, err, "is not a function")

	var e engine.Evaluator
	_, err = e.Evaluate(invariant(t, source), observation(t))
	require.ErrorContains(t, err, "needs a profile validator")

	e.InSlice = func(element schema.Value, profile, slice string) (bool, error) {
		return profile == "urn:p" && element.Child("code").ChildText("text") == slice, nil
	}
	items, err := e.Evaluate(invariant(t, source), observation(t))
	require.NoError(t, err)
	require.Len(t, items, 1)
	assert.Equal(t, "Quantity", items[0].Element().TypeName())

	e.InSlice = func(schema.Value, string, string) (bool, error) { return false, errors.ErrUnsupported }
	_, err = e.Evaluate(invariant(t, source), observation(t))
	require.ErrorIs(t, err, errors.ErrUnsupported)
	assert.False(t, engine.IsLimit(err))
}

func TestBacktrackingEndsAtALimit(t *testing.T) {
	secret := strings.Repeat("a", 60) + "secret"
	budget := int64(1 << 40)
	e := engine.Evaluator{Env: engine.Env{Budget: &budget}}
	_, err := e.Test(invariant(t, "'"+secret+"'.matches('^(?=a)(a|aa)+\\\\1$')"), schema.Value{})
	require.True(t, engine.IsLimit(err), err)
	assert.NotContains(t, err.Error(), "secret")
	assert.Less(t, budget, int64(1<<40-1_000_000), "the time is charged")

	_, err = engine.CompileInvariant("matchesFull('(?=a))(b')")
	require.ErrorContains(t, err, "not valid")
}

func TestNames(t *testing.T) {
	model := (*schema.Model)(r4.Model)
	for _, c := range []struct{ path, source, want string }{
		{"Observation", "valueString.length() > 1 and effective.matches('a')", ""},
		{"Observation", "descendants().first().anything", ""},
		{"Observation.value[x]", "$this is Period implies start.exists()", ""},
		{"Observation.value[x]", "ofType(System.String).extension.exists()", ""},
		{"Observation.valueQuantity", "unit.exists()", ""},
		{"Extension", "valueCoding.code = %resource.anything", ""},
		{"Patient", "name.slice('urn:p', 'a').family.exists()", ""},
		{"DomainResource", "anything", ""},
		{"Observation", "valueAddress.exists()", `no element "valueAddress"`},
		{"Observation", "issued > 1 and valueQuantity.units.empty()", `no element "units"`},
		{"Observation.value[x]", "valueQuantity.system.empty()", `no element "valueQuantity"`},
		{"Observation", "value is Quantiti", `no type "Quantiti"`},
		{"Patient.contact", "%resource.nam.exists()", `no element "nam"`},
		{"Patient", "Observation.code.exists()", "starts with Observation"},
	} {
		err := check.Names(invariant(t, c.source), model, c.path)
		if c.want == "" {
			assert.NoError(t, err, c.source)
		} else {
			assert.ErrorContains(t, err, c.want, c.source)
		}
	}
}

func FuzzInvariant(f *testing.F) {
	f.Add(`valueString.matches("(?<!a)b{1,2000}\\Qx")`)
	f.Add(`%resource.component.where(code."text" = %context.code.text).slice('a', 'b').ofType(System.String)`)
	f.Add(`effective.replaceMatches('(?=0)(?<n>.)', '${n}$1$')`)
	focus := observation(f)
	f.Fuzz(func(t *testing.T, source string) {
		program, err := engine.CompileFromInput(source)
		if err != nil {
			return
		}
		_ = check.Names(program, (*schema.Model)(r4.Model), "Observation") // It must only not panic.
		budget := int64(100_000)
		e := engine.Evaluator{Env: engine.Env{Resource: focus, Budget: &budget}}
		if _, err := e.Evaluate(program, focus); err != nil {
			var coded *engine.Error
			require.ErrorAs(t, err, &coded)
		}
		require.LessOrEqual(t, budget, int64(100_000))
	})
}
