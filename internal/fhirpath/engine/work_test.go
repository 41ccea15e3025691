package engine_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

func TestEvaluationsShareABudget(t *testing.T) {
	budget := int64(1000)
	e := engine.Evaluator{Env: engine.Env{Budget: &budget}}
	program, focus := compile(t, "descendants().count() > 0"), encounter(t)
	_, err := e.Test(program, focus)
	require.NoError(t, err)
	each := 1000 - budget
	require.Positive(t, each)

	runs := int64(1)
	for ; err == nil; runs++ {
		_, err = e.Test(program, focus)
	}
	assert.True(t, engine.IsLimit(err))
	assert.InDelta(t, 1000/each, runs, 2)

	budget = 100_000
	e.ConformsTo = func(element schema.Value, _ string) (system.Truth, error) { return e.Test(program, element) }
	_, err = e.Test(compile(t, "conformsTo('urn:p')"), focus)
	require.NoError(t, err)
	assert.Less(t, budget, 100_000-each, "an evaluation within a hook counts too")
}

// form returns a Questionnaire with n items and n codes, where item i refers to code i
// by its prefix. Its first item has n options.
func form(tb testing.TB, n int) schema.Value {
	tb.Helper()
	var codes, items, options []string
	for i := range n {
		codes = append(codes, fmt.Sprintf(`{"code":"c%d"}`, i))
		options = append(options, fmt.Sprintf(`{"valueString":"c%d"}`, i))
		items = append(items, fmt.Sprintf(`{"linkId":"i%d","type":"string","prefix":"c%d","text":"first"}`, i, i))
	}
	resource, err := deserialize.DeserializeString[r4.Questionnaire](`{"resourceType":"Questionnaire","status":"active",
		"code":[` + strings.Join(codes, ",") + `],
		"item":[{"linkId":"first","type":"choice","answerOption":[` + strings.Join(options, ",") + `]},` + strings.Join(items, ",") + `]}`)
	require.NoError(tb, err)
	return schema.ValueOf(resource)
}

// These have the forms of R5's invariants on ExampleScenario.
func TestInvariantsOnEachItemTakeLinearWork(t *testing.T) {
	const n = 2000
	resource := form(t, n)
	for _, source := range []string{
		"%resource.code.where(code = %context.prefix).count() = 1",
		"%resource.code.exists(%context.prefix = code and system.empty())",
		"%resource.code.where(code = %context.linkId).empty()",
		"%resource.descendants().select(code).where($this = %context.prefix).exists()",
		"%resource.descendants().where(prefix = %context.linkId or linkId = %context.linkId).prefix = prefix",
		"%resource.item.where(linkId = %context.text).answerOption.where(value = %context.prefix).exists()",
		"prefix in %resource.code.code and %resource.descendants().code contains prefix",
		"prefix.intersect(%resource.code.code).exists() and prefix.subsetOf(%resource.code.code)",
		"%resource.item.linkId.isDistinct() and %resource.repeat(item).count() > prefix.length()",
	} {
		budget := int64(600 * n) // Quadratic work would take thousands of steps for each item.
		e := engine.Evaluator{Env: engine.Env{Resource: resource, Budget: &budget}}
		program := compile(t, source)
		for i := 1; i <= n; i++ {
			truth, err := e.Test(program, resource.Member("item").At(i))
			require.NoError(t, err, source)
			require.Equal(t, system.True, truth, source)
		}
	}
}

func TestKeptResultsChangeNoAnswer(t *testing.T) {
	small, large := form(t, 40), form(t, 50)
	for _, source := range []string{
		"%resource.item.where(text = %context.text or prefix = %context.prefix).linkId",
		"%resource.item.where(text = %context.text and $index > 30).linkId",
		"%resource.item.where(prefix != %context.prefix).count()",
		"%resource.item.where(answerOption.value = %context.prefix).count()",
		"%resource.descendants().count() + %resource.code.where(code = %context.prefix).count()",
		"defineVariable('p', prefix).select(%resource.code.where(code = %p).code)",
		"%resource.code.select(defineVariable('c', code).select(%resource.item.where(prefix = %c).linkId))",
	} {
		program := compile(t, source)
		var warm engine.Evaluator
		cramped := engine.Evaluator{Env: engine.Env{Limits: engine.Limits{Items: 600}}} // its cache keeps filling up
		for i := range 20 {
			resource := []schema.Value{small, large}[i/3%2]
			texts := func(e *engine.Evaluator) (texts []string) {
				e.Resource = resource
				items, err := e.Evaluate(program, resource.Member("item").At(i))
				require.NoError(t, err, source)
				for _, item := range items {
					texts = append(texts, item.Text())
				}
				return texts
			}
			want := texts(new(engine.Evaluator))
			assert.Equal(t, want, texts(&warm), source)
			assert.Equal(t, want, texts(&cramped), source)
			assert.LessOrEqual(t, cramped.CacheSize(), 600)
		}
	}
}

func TestRepeatOnDeepNestingTakesLinearWork(t *testing.T) {
	const depth = 200
	var text strings.Builder
	for i := range depth {
		fmt.Fprintf(&text, `,"item":[{"linkId":"%d","type":"group"`, i)
	}
	resource, err := deserialize.DeserializeString[r4.Questionnaire](
		`{"resourceType":"Questionnaire","status":"active"` + text.String() + strings.Repeat("}]", depth) + "}")
	require.NoError(t, err)
	e := engine.Evaluator{Env: engine.Env{Limits: engine.Limits{Steps: 200 * depth}}}
	truth, err := e.Test(compile(t, "repeat(item).count() = 200"), schema.ValueOf(resource))
	require.NoError(t, err)
	assert.Equal(t, system.True, truth)
}

func TestCostlyPatternsArePaidForBeforeTheyAreParsed(t *testing.T) {
	for _, pattern := range []string{strings.Repeat(`\pL`, 10_000), "(?i)" + strings.Repeat(`[B-\x{1e900}]`, 2000)} {
		var e engine.Evaluator
		e.Variables = map[string][]engine.Item{"p": {engine.ValueItem(system.Text(pattern))}}
		program := compile(t, "'a'.matches(%p)")
		var err error
		allocations := testing.AllocsPerRun(1, func() { _, err = e.Test(program, schema.Value{}) })
		assert.True(t, engine.IsLimit(err))
		assert.Less(t, allocations, 50.0)
	}
}

// BenchmarkStep reports the time of a step in each kind of work. The charges are
// right if no kind takes much longer than the first, which only navigates.
func BenchmarkStep(b *testing.B) {
	resource := form(b, 500)
	text := func(s string, n int) []engine.Item {
		return []engine.Item{engine.ValueItem(system.Text(strings.Repeat(s, n)))}
	}
	variables := map[string][]engine.Item{"a": text("a", 5000), "e": text("é<&", 2000), "digits": text("7", 1400)}
	for _, source := range []string{
		"item.linkId", "descendants()", "item.where(prefix = 'c1').exists()", "item.distinct()", "descendants().isDistinct()",
		"item = item.tail().combine(item.first())", "item ~ item", "item.sort(prefix)", "item.type().name", "descendants().ofType(Coding)",
		"item.select(prefix & linkId)", "item.extension('urn:a')", "item.first().type().element",
		"%e.upper()", "%e.length()", "%e ~ %e.lower()", "%e.toChars()", "%e.escape('html').unescape('html')", "%e.escape('json')",
		"%e.encode('ascii')", "%e.substring(5999)", "%a.replace('a', 'bb')", "%a.contains(%a.substring(4900) & 'b')",
		"%a.matches('a{1,200}b')", "%a.matches('^[a-z]*$')", "%a.matches('(a|aa|a*)*b')", "%a.replaceMatches('a', 'b')", "%a.matches('(?=a)b')",
		"'aaaaaaaaaaaaaaaaaaaa'.matches('(a|aa|a*)*b')", `'a'.matchesFull('\\pL{900}' & '')`, `'a'.matches('[B-\\x{1e900}]', 'i')`, "'a'.matches('[a-z]+' & '')",
		"1.5 < 2.5", "1.5 * 2.5 / 7", "1.5 ~ 2.5", "%digits.toDecimal() / 7.1", "2.ln()", "2.5.power(3.5)", "2.5.exp()", "2.5.lowBoundary()",
		"@2020-01-01T10:00:00Z < @2020-01-01T11:00:00+01:00", "@2020-01-01 + 3 days", "@2020-01-01.duration(@2021-01-01, 'month')",
		"1 'mg' < 2 'mg'", "1 'mg' < 2 'g'", "1 'mg/dL' + 2 'g/L'", "1 year < 2 'a'", "1 '[psi]' < 2 '[in_i\\'Hg]'", "1 'Oe' ~ 2 'A/m'",
		"1 '[pi]99.a' < 2 '[pi]99.mo'", "1 '[pi]399.a' < 2 'mo'", "1 'deg6' < 2 'rad6'", "1 'Ym399' < 2 'ym399'", "1 '[HP]99' + 2 'W99'",
		"item.select($index * 1.5).distinct()", "item.select($index * 1 day).distinct()", "item.select($index * 1.5 'mg').sort()",
	} {
		b.Run(source, func(b *testing.B) {
			program, budget := invariant(b, source), int64(math.MaxInt64)
			var e engine.Evaluator
			for b.Loop() {
				e.Env = engine.Env{Variables: variables, Budget: &budget}
				_, err := e.Evaluate(program, resource)
				if err != nil {
					b.Fatal(err)
				}
				e.EmptyCache()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(math.MaxInt64-budget), "ns/step")
		})
	}
}
