package profile_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

func newR5Validator(tb testing.TB, options ...profile.Option) *profile.Validator {
	tb.Helper()
	v, err := profile.New(r5.Model, r5core.Definitions, options...)
	require.NoError(tb, err)
	return v
}

// A cost is what one validation took.
type cost struct {
	result    *profile.Result
	steps     int64
	allocated uint64
}

func costOf(t *testing.T, v *profile.Validator, input string) (c cost) {
	t.Helper()
	var before, after runtime.MemStats
	var err error
	runtime.ReadMemStats(&before)
	c.result, c.steps, err = v.ValidateCounting(t.Context(), []byte(input))
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	c.allocated = after.TotalAlloc - before.TotalAlloc
	return c
}

func hasCode(result *profile.Result, code fhir.IssueCode) bool {
	return slices.ContainsFunc(result.Issues, func(i profile.Issue) bool { return i.Code == code })
}

func TestWorkAndMemoryGrowWithTheInputAndNoFaster(t *testing.T) {
	forR4, forR5 := newValidator(t, defining(linkedPatients...)...), newR5Validator(t)
	for _, input := range hostileInputs {
		t.Run(input.name, func(t *testing.T) {
			v := forR4
			if input.r5 {
				v = forR5
			}
			small, large := costOf(t, v, input.make(100)), costOf(t, v, input.make(800))
			assert.False(t, hasCode(large.result, "READ101"), "the input is malformed")
			assert.Less(t, large.steps, 12*small.steps)
			assert.Less(t, large.allocated, 12*small.allocated+2<<20)
		})
	}
}

func TestGeneratedInputStaysWithinItsBudget(t *testing.T) {
	const size = 30_000
	for model, v := range map[*fhir.Model]*profile.Validator{r4.Model: newValidator(t), r5.Model: newR5Validator(t)} {
		g := generator{rand.New(rand.NewPCG(1, 2)), (*schema.Model)(model), model.ResourceTypes()}
		for range 12 {
			input := strings.ReplaceAll(g.resource(size), "§", "1")
			c := costOf(t, v, input)
			require.False(t, hasCode(c.result, "READ101"), "the input is malformed")
			assert.Less(t, c.steps, int64(100*len(input)+200_000), "%.300s", input)
			// The allowance is for the definitions that the type is the first to need.
			assert.Less(t, c.allocated, uint64(600*len(input)+8<<20), "%.300s", input)
		}
	}
}

func TestAFaultIsFoundAnyNumberOfReferencesDown(t *testing.T) {
	v := newValidator(t, append(defining(linkedPatients...), quiet)...)
	for _, length := range []int{1, 31, 32, 33, 64, 65, 3000} {
		assert.Empty(t, summary(validateText(t, v, chain(length, `"active":true`))), length)

		result := validateText(t, v, chain(length, `"gender":"male"`))
		require.Equal(t, list("REFERENCE_TARGET_PROFILE link[0].other"), summary(result), length)
		assert.Contains(t, result.Issues[0].Message, "Patient.active: the required element active is missing")
	}
}

// A patient meets the profile if all that it leads to are active, which a search can tell too.
func TestCyclesOfReferencesGetTheRightVerdict(t *testing.T) {
	v := newValidator(t, append(defining(linkedPatients...), quiet)...)
	random := rand.New(rand.NewPCG(3, 4))
	for range 50 {
		n := 2 + random.IntN(120)
		links, faulty := make([][]int, n), random.IntN(n)
		entries := make([]string, n)
		for i := range entries {
			members := list(claiming("p"), `"active":true`)
			if i == faulty {
				members = members[:1]
			}
			// Mostly the next one, so that paths are long, and now and then any.
			links[i] = []int{min(i+1, n-1), i}
			if random.IntN(20) == 0 {
				links[i][random.IntN(2)] = random.IntN(n)
			}
			members = append(members, linksTo(fmt.Sprint("urn:x:", links[i][0]), fmt.Sprint("urn:x:", links[i][1])))
			entries[i] = entry(fmt.Sprint("urn:x:", i), patient(members...))
		}

		fails := map[int]bool{faulty: true}
		for range n {
			for i, targets := range links {
				fails[i] = fails[i] || fails[targets[0]] || fails[targets[1]]
			}
		}
		want := list(fmt.Sprintf("CARDINALITY_MIN entry[%d].resource.active", faulty))
		for i, targets := range links {
			for j, target := range targets {
				if fails[target] {
					want = append(want, fmt.Sprintf("REFERENCE_TARGET_PROFILE entry[%d].resource.link[%d].other", i, j))
				}
			}
		}
		result := validateText(t, v, bundle("collection", entries...))
		require.Equal(t, want, summary(result))
		require.Equal(t, want[:1], causesOf(result))
	}
}

func TestPaddingSwitchesNoRuleOff(t *testing.T) {
	padded := patient(`"active":false,"name":[` + times(2500, `{"text":"§"}`) + `]`)
	costly := defining(structure("p", "Patient", `Patient `+invariant("p-1", "error", "name.select(defineVariable('n', text).select(%context.name.select(text & %n))).exists($this = 'x')")))

	v := newValidator(t, append(costly, profile.Ignoring(profile.WorkLimit, profile.ConstraintNotChecked), tolerating(t, "WORK_LIMIT"), profile.MaxIssues(1))...)
	result := validateText(t, v, padded, base+"p")
	assert.True(t, hasCode(result, profile.WorkLimit), summary(result))
	assert.False(t, result.Valid())

	_, err := v.ConformsTo(t.Context(), result.Resource, base+"p")
	require.ErrorContains(t, err, "more work")
}

func TestResultsDoNotDependOnTheCache(t *testing.T) {
	for _, c := range allCases() {
		if len(c.definitions) > 0 {
			want := validateText(t, c.validator(t), c.resource)
			assert.Equal(t, want.Issues, validateText(t, c.validator(t, profile.CacheSize(1)), c.resource).Issues, c.name)
		}
	}

	roomy, full := newValidator(t), newValidator(t, profile.CacheSize(1))
	random := rand.New(rand.NewPCG(5, 6))
	for range 20 {
		input := claimingVitalSigns(random)
		want, got := costOf(t, roomy, input), costOf(t, full, input)
		assert.Equal(t, want.result.Issues, got.result.Issues)
		assert.Equal(t, want.steps, got.steps)
	}
}

func TestAValidatorCannotBeFilled(t *testing.T) {
	held := func() uint64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	const cache = 2 << 20
	v, random := newValidator(t, profile.CacheSize(cache)), rand.New(rand.NewPCG(7, 8))
	send := func(requests int) {
		for range requests {
			validateText(t, v, claimingVitalSigns(random))
			url := fmt.Sprint("urn:x:", random.Int(), strings.Repeat("a", random.IntN(20_000)))
			validateText(t, v, patient(`"extension":[{"url":"`+url+`","valueCoding":{"system":"`+url+`","code":"x"}}]`))
		}
	}
	send(50)
	before := held()
	send(250)
	assert.Less(t, held(), before+2*cache)
	runtime.KeepAlive(v)
}

// A countdown is a context that ends when it has been asked often enough.
type countdown struct {
	context.Context //nolint:containedctx // it is a context
	left            *int
}

func (c countdown) Err() error {
	*c.left--
	if *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationEndsTrials(t *testing.T) {
	left := 20
	v := newValidator(t, defining(linkedPatients...)...)
	patients := validateText(t, v, chain(2000, `"active":true`)).Resource
	_, err := v.ValidateResource(countdown{t.Context(), &left}, patients)
	require.ErrorIs(t, err, context.Canceled)
	assert.Greater(t, left, -10)
}
