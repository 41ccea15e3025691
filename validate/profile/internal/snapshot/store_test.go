package snapshot_test

import (
	"bytes"
	"flag"
	"fmt"
	"strings"
	"sync"
	"testing"

	json "github.com/goccy/go-json"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4bcore"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

func TestEveryCoreDefinitionHasATree(t *testing.T) {
	for model, pack := range map[*fhir.Model]*profile.Core{
		r4.Model: r4core.Definitions, r4b.Model: r4bcore.Definitions, r5.Model: r5core.Definitions,
	} {
		loader, err := definitions.NewLoader(model, (*definitions.Pack)(pack))
		require.NoError(t, err)
		set, err := loader.Set()
		require.NoError(t, err)
		store := snapshot.NewStore(set)
		require.Greater(t, len(set.StructureURLs()), 300)
		for _, url := range set.StructureURLs() {
			tree, err := store.Tree(url)
			require.NoError(t, err, set.Release())
			for n := range tree.Root.All() {
				if n.ContentReference != "" {
					content, err := store.Content(n)
					require.NoError(t, err, "%s %s %s", set.Release(), url, n.ID)
					assert.NotEmpty(t, content.Children)
				}
			}
		}
	}
}

func TestProfilesOfValidatorCases(t *testing.T) {
	files := map[string][]byte{}
	for _, file := range fixture.Archive(t, "validator-r4.zip") {
		files[file.Name] = file.Data
	}
	var cases []struct {
		Name, Profile string
		Definitions   []string
	}
	require.NoError(t, json.Unmarshal(files["cases.json"], &cases))

	ignored := map[string]bool{}
	for _, c := range cases {
		loader := newLoader(t)
		var profiles []string
		for _, name := range append(c.Definitions, c.Profile) {
			if name != "" {
				found, err := loader.AddReader(bytes.NewReader(files[name]))
				require.NoError(t, err, name)
				profiles = append(profiles, found...)
			}
		}
		store := newStore(t, loader)
		for _, canonical := range profiles {
			tree, err := store.Tree(canonical)
			require.NoError(t, err, c.Name)
			for _, path := range tree.Ignored {
				ignored[path] = true
			}
		}
	}
	assert.Equal(t, map[string]bool{"Patient.dateOfBirth": true}, ignored, "one profile names an element that does not exist")
}

func TestBrokenProfiles(t *testing.T) {
	// Each level has two slices, which copy all the levels below them.
	var doubling []string
	for depth := 25; depth > 0; depth-- {
		path := "Questionnaire" + strings.Repeat(".item", depth)
		doubling = append(doubling, el(path+":a"), el(path+":b"))
	}
	store := storeOf(t,
		profileOf("a", "Patient<b"), profileOf("b", "Patient<a"), profileOf("c", "Patient<a"), profileOf("self", "Patient<self"),
		profileOf("orphan", "Patient<gone"), profileOf("grandchild", "Patient<orphan"),
		profileOf("patient", "Patient"), profileOf("mismatch", "Person<patient"),
		profileOf("deep", "Patient", el("Patient"+strings.Repeat(".extension", 50_000))),
		profileOf("huge", "Questionnaire", doubling...),
		`{"resourceType":"StructureDefinition","url":"http://example.org/disorder","type":"Patient",
			"snapshot":{"element":[{"path":"Patient"},{"path":"Patient.name.given"}]}}`)
	for name, message := range map[string]string{
		"a":          "chain of base definitions returns to http://example.org/a",
		"c":          "chain of base definitions returns to http://example.org/a",
		"self":       "chain of base definitions returns to http://example.org/self",
		"orphan":     "base definition http://example.org/gone is not loaded",
		"grandchild": "base definition http://example.org/gone is not loaded",
		"mismatch":   "it constrains Person",
		"deep":       "more than 1000 bytes",
		"huge":       "more than 200000 elements",
		"disorder":   "Patient.name.given out of place",
	} {
		_, err := store.Tree(testPrefix + name)
		require.ErrorContains(t, err, message, name)
		require.NotErrorIs(t, err, definitions.ErrNotFound, name)
	}
	_, err := store.Tree(testPrefix + "gone")
	assert.ErrorIs(t, err, definitions.ErrNotFound)
}

func TestProfileThatUsesItsOwnDescendant(t *testing.T) {
	store := storeOf(t,
		profileOf("parent", "Extension", el("Extension.extension:a", typed("Extension", "child")), el("Extension.extension.id", required)),
		profileOf("child", "Extension<parent"))
	for _, name := range []string{"parent", "child"} {
		tree, err := store.Tree(testPrefix + name)
		require.NoError(t, err)
		assert.Equal(t, "1..1 string", summary(tree.Find("Extension.extension:a.id")))
	}
}

func TestIrregularSnapshot(t *testing.T) {
	tree, err := storeOf(t, `{"resourceType":"StructureDefinition","url":"http://example.org/p","type":"Observation","snapshot":{"element":[
		{"path":"Observation"},
		{"path":"Observation.extension","sliceName":"a","min":1,"max":"1"},
		{"path":"Observation.valueQuantity","max":"1","base":{"path":"Observation.value[x]","min":0,"max":"1"},"type":[{"code":"Quantity"}]},
		{"path":"Observation.valueQuantity.unit","min":1,"max":"1"}]}}`).Tree("http://example.org/p")
	require.NoError(t, err)
	assert.Equal(t, "0..* Extension value@url open", summary(tree.Find("Observation.extension")))
	assert.Equal(t, "1..1", summary(tree.Find("Observation.extension:a")))
	assert.Equal(t, "1..1", summary(tree.Find("Observation.value[x].unit")))
}

func TestColdConcurrentUse(t *testing.T) {
	store := storeOf(t, profileOf("p", "Patient", el("Patient.name.given", required)))
	trees := make([]*snapshot.Tree, 16)
	var wg sync.WaitGroup
	for i := range trees {
		wg.Go(func() { trees[i], _ = store.Tree(testPrefix + "p") })
	}
	wg.Wait()
	require.NotNil(t, trees[0])
	for _, tree := range trees {
		assert.Same(t, trees[0], tree)
	}
}

// TestAnyDifferentialGivesARegularTree feeds the generator entries in no
// sensible order, in two profiles that refer to each other.
func TestAnyDifferentialGivesARegularTree(t *testing.T) {
	entry := rapid.Custom(func(t *rapid.T) string {
		pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "pick") }
		path, id := "Parameters", "Parameters"
		for name := range strings.SplitSeq(pick("parameter", "parameter.part", "parameter.part.part.name", "parameter.value[x]",
			"parameter.valueCoding", "parameter.valueCoding.code", "parameter.value[x].extension", "parameter.extension",
			"parameter.extension.valueString", "parameter.resource", "parameter.resource.parameter", "parameter.", "nothing"), ".") {
			path, id = path+"."+name, id+"."+name+pick("", "", "", ":a", ":b")
		}
		return el(path+pick("", "", ":a", ":b", ":a/b", ":/", ":valueCoding"), fmt.Sprintf(`"id":%q`, id),
			pick(required, slicedBy("name", "closed"), typed("Coding", ""), typed("Parameters", "p"), typed("Parameters", "base"), typed("Nothing", "")),
			pick(`"max":"1"`, `"fixedString":"x"`))
	})
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == seed.DefValue {
		require.NoError(t, seed.Value.Set("1"))
	}
	rapid.Check(t, func(rt *rapid.T) {
		tree, err := storeOf(t,
			profileOf("base", "Parameters", rapid.SliceOfN(entry, 0, 10).Draw(rt, "base")...),
			profileOf("p", "Parameters<base", rapid.SliceOfN(entry, 0, 10).Draw(rt, "p")...)).Tree(testPrefix + "p")
		require.NoError(rt, err)
		seen := map[string]bool{}
		for n := range tree.Root.All() {
			require.False(rt, seen[n.ID], "%s is there twice", n.ID)
			seen[n.ID] = true
			require.True(rt, len(n.Slices) == 0 || n.Slicing != nil, n.ID)
			require.GreaterOrEqual(rt, min(n.Min, n.Max), 0, n.ID)
		}
	})
}

func TestLimitsOfAProfile(t *testing.T) {
	var slices, invariants, profiles []string
	for i := range definitions.MaxListLength + 1 {
		slices = append(slices, el(fmt.Sprint("Patient.name:s", i)))
		invariants = append(invariants, el("Patient.gender", fmt.Sprintf(`"constraint":[{"key":"k%d"}]`, i)))
	}
	for i := range 101 {
		profiles = append(profiles, profileOf(fmt.Sprint("p", i), fmt.Sprint("Patient<p", i+1)))
	}
	published := strings.Replace(profileOf("published", "Patient", append([]string{el("Patient"), el("Patient.name")}, slices...)...), "differential", "snapshot", 1)
	store := storeOf(t, append(profiles, published,
		profileOf("slices", "Patient", slices...), profileOf("fewer", "Patient", slices[1:]...), profileOf("invariants", "Patient", invariants...))...)
	for name, message := range map[string]string{
		"slices": "more than 1000 slices", "published": "more than 1000 slices", "invariants": "more than 1000 slices or invariants", "p0": "longer than 100",
	} {
		_, err := store.Tree(testPrefix + name)
		require.ErrorContains(t, err, message, name)
	}
	_, err := store.Tree(testPrefix + "fewer")
	require.NoError(t, err)
}
