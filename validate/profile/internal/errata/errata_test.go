package errata_test

import (
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/errata"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4bcore"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

type invariant struct{ key, expression string }

// published returns the invariants and context invariants of a release and packages.
func published(t *testing.T, model *fhir.Model, core *profile.Core, packages ...string) []invariant {
	t.Helper()
	loader, err := definitions.NewLoader(model, (*definitions.Pack)(core))
	require.NoError(t, err)
	loader.CacheDir = ""
	for _, path := range packages {
		_, err := loader.Add(path)
		require.NoError(t, err)
	}
	set, err := loader.Set()
	require.NoError(t, err)

	var all []invariant
	seen := map[invariant]bool{}
	add := func(i invariant) {
		if !seen[i] && i.expression != "" {
			seen[i], all = true, append(all, i)
		}
	}
	for _, url := range set.StructureURLs() {
		s, err := set.Structure(url)
		require.NoError(t, err)
		for _, expression := range s.ContextInvariants {
			add(invariant{"", expression})
		}
		for _, e := range slices.Concat(s.Snapshot, s.Differential) {
			for _, c := range e.Constraints {
				add(invariant{c.Key, c.Expression})
			}
		}
	}
	require.Greater(t, len(all), 200)
	return all
}

func ofCore(t *testing.T) []invariant {
	t.Helper()
	return slices.Concat(published(t, r4.Model, r4core.Definitions), published(t, r4b.Model, r4bcore.Definitions), published(t, r5.Model, r5core.Definitions))
}

func ofUSCore(t *testing.T) []invariant {
	t.Helper()
	return published(t, r4.Model, r4core.Definitions, fixture.Shared(t, "corpus/hl7.fhir.us.core-3.1.0.tgz"))
}

func TestEveryInvariantCompiles(t *testing.T) {
	for name, invariants := range map[string]func(*testing.T) []invariant{"core": ofCore, "US Core": ofUSCore} {
		t.Run(name, func(t *testing.T) {
			for _, i := range invariants(t) {
				_, err := engine.Compile(errata.Expression(i.key, i.expression))
				assert.NoError(t, err, "%s: %s", i.key, i.expression)
			}
		})
	}
}

func TestEveryErratumIsNeededAndDocumented(t *testing.T) {
	all := slices.Concat(ofUSCore(t), ofCore(t))
	page, err := os.ReadFile("../../../../docs/profiles.md")
	require.NoError(t, err)
	for _, e := range errata.All() {
		assert.True(t, slices.ContainsFunc(all, func(i invariant) bool { return e.Corrects(i.key, i.expression) }), "nothing is %s", e.Published)
		assert.Contains(t, string(page), e.Key)
		assert.Contains(t, string(page), e.Reason)
	}
}

func TestAnotherInvariantWithTheSameKeyIsKept(t *testing.T) {
	assert.Equal(t, "item.exists()", errata.Expression("que-7", "item.exists()"))
}
