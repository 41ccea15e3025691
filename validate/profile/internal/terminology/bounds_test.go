package terminology_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// A meter is a budget that tells how much was spent.
type meter struct{ spent, limit int64 }

func (m *meter) Spend(steps int) bool {
	m.spent += int64(steps)
	return m.spent <= m.limit
}

// within returns a catalog that adds contained resources to that of catalogOf.
func within(tb testing.TB, outer *terminology.Catalog, budget terminology.Budget, contained ...string) *terminology.Catalog {
	tb.Helper()
	form, err := deserialize.New(r4.Model, deserialize.UsingMode(modes.Ostrich)).
		Deserialize([]byte(`{"resourceType":"Questionnaire","contained":[` + strings.Join(contained, ",") + `]}`))
	require.NoError(tb, err)
	return outer.Within(definitions.ContainedIn(schema.ValueOf(form)), budget)
}

func containedSet(id any, members string) string {
	return fmt.Sprintf(`{"resourceType":"ValueSet","id":"%v",%s}`, id, members)
}

// n is the number of parts in a hostile value set.
const n = 2000

func repeated(item func(i int) string) []string {
	list := make([]string, n)
	for i := range list {
		list[i] = item(i)
	}
	return list
}

func heapInUse() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestNamesCannotFillACatalog(t *testing.T) {
	catalog := catalogOf(t, nil)
	ask := func() []terminology.Answer {
		return []terminology.Answer{
			catalog.CodeSystem("urn:animals").Lookup(free, "", "cat").Defined,
			catalog.ValueSet("urn:zoo").Contains(free, coding("urn:animals", "dog")),
			catalog.ValueSet("urn:gone").ContainsCode(free, "dog"),
		}
	}
	fresh, zoo, before := ask(), catalog.ValueSet("urn:zoo"), heapInUse()
	for i := range 20_000 {
		// Each name is a part of a much larger input, which must not be kept alive.
		input := fmt.Sprintf("%s%d/%s", []string{"urn:", "urn:zoo|1.", "http://terminology.hl7.org/ValueSet/v3-Race|"}[i%3], i, strings.Repeat("x", 4000))
		name := input[:[]int{60, 500, 4000}[i/3%3]]
		catalog.CodeSystem(name).Lookup(free, name, "x")
		catalog.ValueSet(name).ContainsCode(free, "x")
	}
	assert.Less(t, heapInUse()-before, int64(8<<20))
	assert.Equal(t, []terminology.Answer{no, yes, unknown}, fresh)
	assert.Equal(t, fresh, ask())
	assert.Same(t, zoo, catalog.ValueSet("urn:zoo"))
}

func TestCostDoesNotDependOnEarlierQuestions(t *testing.T) {
	catalog := catalogOf(t, nil, valueSet("urn:vs", including(
		`{"system":"urn:animals","filter":[{"property":"code","op":"regex","value":"p.*"},{"property":"concept","op":"is-a","value":"mammal"}],"valueSet":["urn:zoo"]}`)))
	var cold, warm meter
	for _, m := range []*meter{&cold, &warm} {
		m.limit = 1000
		assert.Equal(t, yes, catalog.ValueSet("urn:vs").ContainsCode(terminology.Inquiry{Budget: m}, "pug"))
	}
	assert.Positive(t, cold.spent)
	assert.Equal(t, cold, warm)
}

func TestSpentBudgetDecidesNothing(t *testing.T) {
	catalog := catalogOf(t, nil, valueSet("urn:vs", `"compose":{"include":[{"valueSet":["urn:zoo"]}],
		"exclude":[{"system":"urn:animals","filter":[{"property":"concept","op":"is-not-a","value":"mammal"}]}]},
		"expansion":{"contains":[{"system":"urn:animals","code":"bat"}]}`))
	for code, want := range map[string]terminology.Answer{"pug": yes, "dodo": no} {
		for limit := range int64(100) {
			m := &meter{limit: limit}
			got := catalog.ValueSet("urn:vs").Contains(terminology.Inquiry{Budget: m}, coding("urn:animals", code))
			if m.spent <= limit || got != unknown {
				assert.Equal(t, want, got, "%s within %d steps", code, limit)
			}
		}
	}
}

func TestHostileValueSets(t *testing.T) {
	regexes := func(pattern string) []string {
		rule := `{"system":"urn:far","filter":[{"property":"code","op":"regex","value":` + fmt.Sprintf("%q", pattern) + `}]}`
		return []string{containedSet(0, including(strings.Repeat(rule+",", n)+rule))}
	}
	next := func(i int) string { return fmt.Sprintf(`{"valueSet":["#%d"]}`, i+1) }
	last := containedSet(n, including(`{"system":"urn:far","concept":[{"code":"0"}]}`))
	// In this system each concept has the next two as its parents.
	ladder := `{"resourceType":"CodeSystem","url":"urn:far","content":"complete","concept":[{"code":"top"},` + strings.Join(repeated(func(i int) string {
		return fmt.Sprintf(`{"code":"%d","property":[{"code":"parent","valueCode":"%d"},{"code":"parent","valueCode":"%d"}]}`, i, i+1, (i+2)%n)
	}), ",") + `]}`
	belowTop := `{"system":"urn:far","filter":[{"property":"concept","op":"is-a","value":"top"}]}`

	for _, c := range []struct {
		name      string
		contained []string
		code      string
		want      terminology.Answer
		runsOut   bool
	}{
		{"each includes the next twice", append(repeated(func(i int) string { return containedSet(i, including(next(i)+","+next(i))) }), last), "1", no, false},
		{"a long ring", repeated(func(i int) string { return containedSet(i, including(next((i+1)%n-1))) }), "0", unknown, false},
		{"a chain with a system in each link", append(repeated(func(i int) string {
			return containedSet(i, including(fmt.Sprintf(`{"system":"urn:%d","concept":[{"code":"x"}]},`, i)+next(i)))
		}), last), "0", unknown, true},
		{"a hierarchy with cycles", []string{ladder, containedSet(0, including(belowTop))}, "0", no, false},
		{"many filters on it", []string{ladder, containedSet(0, including(strings.Repeat(belowTop+",", n)+belowTop))}, "0", unknown, true},
		{"large programs", regexes(`(a|b){999}`), "0", unknown, true},
		{"large classes", regexes(`\pL{40}`), "0", unknown, true},
		{"wide ranges in any case", regexes(`(?i)[B-\x{1e942}]`), "0", unknown, true},
		{"a long code", regexes(`a*b`), strings.Repeat("a", 100_000), unknown, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := &meter{limit: 2_000_000}
			catalog := within(t, catalogOf(t, nil), m, c.contained...)
			allocated := allocatedBy(func() {
				vs := catalog.ValueSet("#0")
				assert.Equal(t, c.want, vs.ContainsCode(terminology.Inquiry{Budget: m}, c.code))
				if vs.Err() != nil {
					assert.Less(t, len(vs.Err().Error()), 100)
				}
			})
			assert.Equal(t, c.runsOut, m.spent > m.limit, "%d steps", m.spent)
			assert.Less(t, allocated, uint64(60<<20))
		})
	}
}
