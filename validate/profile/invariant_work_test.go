package profile_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

// numbered returns n copies of a text, each with its number in place of "#".
func numbered(n int, text string) []string {
	copies := make([]string, n)
	for i := range copies {
		copies[i] = strings.ReplaceAll(text, "#", strconv.Itoa(i))
	}
	return copies
}

// Each input is valid but for its last part. Finding that fault shows that the invariants
// ran to the end within the budget.
func TestCostlyInvariantsStayWithinTheBudget(t *testing.T) {
	const n = 2500
	v, err := profile.New(r5.Model, r5core.Definitions, profile.WithCache(""))
	require.NoError(t, err)

	steps := numbered(n+1, `{"operation":{"title":"o","initiator":"a#","request":{"instanceReference":"i","versionReference":"v0"}}}`)
	scenario := resource("ExampleScenario", `"status":"draft"`,
		jsonList("actor", numbered(n, `{"key":"a#","type":"person","title":"t#"}`)...),
		`"instance":[{"key":"i","structureType":{"system":"http://hl7.org/fhir/fhir-types","code":"Patient"},"title":"t",`+
			jsonList("version", numbered(n, `{"key":"v#","title":"t#"}`)...)+`}]`,
		`"process":[{"title":"p",`+jsonList("step", steps...)+`}]`)

	between := func(low, high string) string {
		bound := func(number string, unit string) string {
			return strings.TrimPrefix(ucumAnswer(number, unit), `"valueQuantity":`)
		}
		return `{"name":"p","valueRange":{"low":` + bound(low, "[pi]99.a") + `,"high":` + bound(high, "[pi]99.mo") + `}}`
	}
	ranges := resource("Parameters", jsonList("parameter", append(numbered(n, between("1", "24")), between("3", "12"))...))

	for rule, input := range map[string]string{"exs-17": scenario, "rng-2": ranges} {
		found := errorsOf(validateText(t, v, input))
		require.Len(t, found, 1, rule)
		assert.Equal(t, rule, found[0].Rule)
		assert.Contains(t, found[0].Path, "["+strconv.Itoa(n)+"]")
	}
}
