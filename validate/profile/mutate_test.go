package profile_test

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

// mutate replaces some values of a JSON text with others of any shape.
func mutate(t *testing.T, random *rand.Rand, text string) string {
	t.Helper()
	var root any
	if json.Unmarshal([]byte(text), &root) != nil {
		return text
	}
	spare := []any{nil, "", "#", "x", 0, true, object{}, []any{}, []any{nil}, object{"id": "x"}, object{"resourceType": "X"}}
	var visit func(v any) any
	visit = func(v any) any {
		switch v := v.(type) {
		case object:
			for _, name := range slices.Sorted(maps.Keys(v)) {
				v[name] = visit(v[name])
				if random.IntN(60) == 0 {
					v["_"+name], v[name] = object{"id": "x"}, nil
				}
			}
		case []any:
			for i := range v {
				v[i] = visit(v[i])
			}
		}
		spare = append(spare, v, []any{v})
		if random.IntN(20) == 0 {
			return spare[random.IntN(len(spare))]
		}
		return v
	}
	data, err := json.Marshal(visit(root))
	require.NoError(t, err)
	return string(data)
}

func TestIrregularResourcesAndDefinitionsGetAVerdict(t *testing.T) {
	random, issues := rand.New(rand.NewPCG(1, 2)), 0
	for _, c := range allCases() {
		for round := 0; round < 4 && len(c.resource) < 1<<12; round++ {
			options := []profile.Option{profile.WithCache("")}
			for _, definition := range c.definitions {
				if round > 0 {
					definition = mutate(t, random, definition)
				}
				options = append(options, profile.WithReader(strings.NewReader(definition)))
			}
			v, err := profile.New(r4.Model, r4core.Definitions, options...)
			for i := 0; i < 10 && err == nil; i++ {
				input := mutate(t, random, c.resource)
				for _, issue := range validateText(t, v, input, base+"p").Issues {
					require.NotEmpty(t, issue.Message, input)
					require.Positive(t, issue.Line, input)
					issues++
				}
			}
		}
	}
	require.Greater(t, issues, 5000)
}
