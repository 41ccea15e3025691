package fhirpath_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/modes"
)

func testBundle(tb testing.TB) *r4.Bundle {
	tb.Helper()
	data, err := os.ReadFile("testdata/bundle.json")
	require.NoError(tb, err)
	bundle, err := deserialize.Deserialize[r4.Bundle](data, deserialize.UsingMode(modes.Ostrich))
	require.NoError(tb, err)
	return bundle
}

func testPatient(tb testing.TB) *r4.Patient {
	tb.Helper()
	return testBundle(tb).Entry[0].Resource.(*r4.Patient)
}

func fixedClock() time.Time {
	return time.Date(2024, time.May, 17, 9, 30, 0, 0, time.FixedZone("", 2*60*60))
}

type languageCase struct{ typeName, source, want string }

func languageCases(tb testing.TB) (cases []languageCase) {
	tb.Helper()
	data, err := os.ReadFile("testdata/language.txt")
	require.NoError(tb, err)
	typeName := ""
	for line := range strings.Lines(string(data)) {
		if source, want, ok := strings.Cut(line, " →"); ok {
			cases = append(cases, languageCase{typeName, source, strings.TrimSpace(want)})
		} else if strings.HasPrefix(line, "[") {
			typeName = strings.Trim(line, "[]\r\n")
		}
	}
	require.NotEmpty(tb, cases)
	return cases
}

func TestLanguage(t *testing.T) {
	bundle := testBundle(t)
	inputs := map[string]fhir.Resource{"Bundle": bundle, "Patient": bundle.Entry[0].Resource, "Observation": bundle.Entry[1].Resource}
	kinds := map[string]fhirpath.ErrorKind{"syntax": fhirpath.SyntaxError, "type": fhirpath.TypeError, "evaluation": fhirpath.EvaluationError}
	for _, c := range languageCases(t) {
		t.Run(c.source, func(t *testing.T) {
			items, err := checkAndEvaluate(t.Context(), c.source, inputs[c.typeName], fhirpath.WithClock(fixedClock))
			if kind, text, _ := strings.Cut(c.want, ": "); kinds[kind] != 0 {
				var failure *fhirpath.Error
				require.ErrorAs(t, err, &failure)
				assert.Equal(t, kinds[kind], failure.Kind)
				assert.Contains(t, failure.Error(), text)
				return
			}
			require.NoError(t, err)
			want, typed := strings.CutPrefix(c.want, "typed ")
			texts := make([]string, len(items))
			for i, item := range items {
				texts[i] = item.String()
				if typed {
					texts[i] = strings.TrimSpace(item.Type() + " " + item.String())
				}
			}
			assert.Equal(t, want, strings.Join(texts, ", "))
		})
	}
}

// FuzzExpression holds that no expression panics, that each failure is an
// *Error, and that the short cuts for conditions agree with full evaluation.
func FuzzExpression(f *testing.F) {
	for _, c := range languageCases(f) {
		f.Add(c.source)
	}
	bundle := testBundle(f)
	options := []fhirpath.Option{
		fhirpath.WithRoot(bundle), fhirpath.WithClock(fixedClock),
		fhirpath.WithLimits(fhirpath.Limits{Steps: 200_000, Bytes: 1 << 20}),
		fhirpath.WithTrace(func(string, []fhirpath.Item) {}),
	}
	f.Fuzz(func(t *testing.T, source string) {
		var failure *fhirpath.Error
		x, err := fhirpath.Compile(source)
		if err != nil {
			require.ErrorAs(t, err, &failure)
			require.Positive(t, failure.Column)
			return
		}
		if err := x.Check(r4.Model, "Patient"); err != nil {
			require.ErrorAs(t, err, &failure)
		}
		for _, input := range []fhir.Base{nil, bundle, bundle.Entry[0].Resource, bundle.Entry[1].Resource} {
			items, err := x.Evaluate(t.Context(), input, options...)
			if err != nil {
				require.ErrorAs(t, err, &failure)
				continue
			}
			for _, item := range items {
				require.NotEmpty(t, item.Type())
			}
			if truth, err := x.Bool(t.Context(), input, options...); err == nil {
				want := len(items) == 1 && (items[0].Type() != "boolean" || items[0].String() == "true")
				require.Equal(t, want, truth)
			}
		}
	})
}
