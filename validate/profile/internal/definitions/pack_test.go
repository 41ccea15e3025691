package definitions_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

const (
	richValueSet = `{"resourceType":"ValueSet","url":"urn:vs","compose":{"inactive":false,
		"include":[{"system":"urn:cs","version":"1","filter":[{"property":"concept","op":"is-a","value":"a"}],"valueSet":["urn:other"]}],
		"exclude":[{"system":"urn:cs","concept":[{"code":"b"}]}]},"expansion":{"contains":[{"system":"urn:cs","code":"a"}]}}`
	richCodeSystem = `{"resourceType":"CodeSystem","url":"urn:cs","version":"1","content":"complete","caseSensitive":true,"valueSet":"urn:all",
		"concept":[{"code":"a","display":"Words","concept":[{"code":"b","property":[{"code":"size","valueInteger":2}]}]}]}`
)

func packOf(t *testing.T, set *definitions.Set) []byte {
	t.Helper()
	pack, err := definitions.WritePack(set, definitions.Selection{Omit: func(url string) bool { return url == "urn:omitted" }})
	require.NoError(t, err)
	return pack
}

func TestPackKeepsAllButProse(t *testing.T) {
	source := setOf(t, richProfile, richValueSet, richCodeSystem, structure("urn:omitted"))
	pack := packOf(t, source)
	assert.Equal(t, pack, packOf(t, setOf(t, richCodeSystem, richValueSet, richProfile)), "the order of loading must not show")
	assert.NotContains(t, string(pack), "Words")

	loader, err := definitions.NewLoader(r4.Model, definitions.NewPack(string(pack)))
	require.NoError(t, err)
	packed := finish(t, loader)
	assert.Equal(t, []string{"urn:p"}, packed.StructureURLs())

	want, got := both(t, source.Structure, packed.Structure, "urn:p|2")
	want.Differential[0].Constraints[0].Human = ""
	w, g := &want.Differential[1], &got.Differential[1]
	for _, pair := range [][2]*schema.Value{{&w.Fixed, &g.Fixed}, {&w.Pattern, &g.Pattern}, {&w.MinValue, &g.MinValue}, {&w.MaxValue, &g.MaxValue}} {
		assert.True(t, schema.Equal(*pair[0], *pair[1]))
		*pair[1] = *pair[0]
	}
	assert.Equal(t, want, got)

	wantSet, gotSet := both(t, source.ValueSet, packed.ValueSet, "urn:vs")
	wantSet.BuiltIn = true
	assert.Equal(t, wantSet, gotSet)
	wantSystem, gotSystem := both(t, source.CodeSystem, packed.CodeSystem, "urn:cs")
	wantSystem.BuiltIn, wantSystem.Concepts[0].Displays = true, nil
	assert.Equal(t, wantSystem, gotSystem)
}

func both[T any](t *testing.T, first, second func(string) (T, error), canonical string) (a, b T) {
	t.Helper()
	a, err := first(canonical)
	require.NoError(t, err)
	b, err = second(canonical)
	require.NoError(t, err)
	return a, b
}

func TestDamagedPackDoesNotPanic(t *testing.T) {
	pack := packOf(t, setOf(t, richProfile, richValueSet, richCodeSystem))
	read := func(data []byte) bool {
		loader, err := definitions.NewLoader(r4.Model, definitions.NewPack(string(data)))
		if err != nil {
			return false
		}
		set := finish(t, loader)
		_, err1 := set.Structure("urn:p")
		_, err2 := set.ValueSet("urn:vs")
		_, err3 := set.CodeSystem("urn:cs")
		return err1 == nil && err2 == nil && err3 == nil
	}
	require.True(t, read(pack))
	for i := range pack {
		assert.False(t, read(pack[:i]), "cut to %d bytes", i)
		for _, b := range []byte{0, 1, 0x7f, 0xff} {
			damaged := slices.Clone(pack)
			damaged[i] = b
			assert.NotPanics(t, func() { read(damaged) }, "byte %d set to %d", i, b)
		}
	}
}

func TestCorePackHoldsNoExamples(t *testing.T) {
	set := setOf(t)
	for _, url := range []string{"http://snomed.info/sct", "http://hl7.org/fhir/CodeSystem/example"} {
		_, err := set.CodeSystem(url)
		require.ErrorIs(t, err, definitions.ErrNotFound, url)
	}
	_, err := set.Structure(definitions.CorePrefix + "example-composition")
	require.ErrorIs(t, err, definitions.ErrNotFound)
	_, err = set.Structure(definitions.CorePrefix + "ExampleScenario")
	require.NoError(t, err)
}

func BenchmarkColdPatient(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		set := setOf(b)
		for _, name := range []string{"Patient", "HumanName", "Identifier", "Address", "ContactPoint", "CodeableConcept", "Coding", "Extension"} {
			_, err := set.Structure(definitions.TypeURL(name))
			require.NoError(b, err)
		}
	}
}
