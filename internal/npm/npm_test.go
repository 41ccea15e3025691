package npm_test

import (
	"os"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

func TestCompare(t *testing.T) {
	ascending := []string{"", "1.9.0", "1.10.0-ballot", "1.10.0-ballot.2", "1.10.0-ballot.10", "1.10.0", "2023-11-02", "2024-01-05"}
	for i, a := range ascending {
		for _, b := range ascending[i+1:] {
			assert.Negative(t, npm.Compare(a, b), "%s < %s", a, b)
			assert.Positive(t, npm.Compare(b, a), "%s > %s", b, a)
		}
	}
	assert.Zero(t, npm.Compare("1.0.0+b-1", "1.0.0"))
}

func TestChooseAndNearest(t *testing.T) {
	versions := []string{"1.0.0", "1.0.1-ballot", "1.2.0+b1", "2.0.0-ballot", "2.0.0-ballot2", "current"}
	for range 2 {
		for wanted, want := range map[string]string{
			"1.0.x": "1.0.0", "1.0": "1.0.0", "1.x": "1.2.0+b1", "1.2.0": "1.2.0+b1", "2.0.x": "2.0.0-ballot2", "1.0.1-ballot": "1.0.1-ballot",
			"": "1.2.0+b1", "latest": "1.2.0+b1", "*": "1.2.0+b1", "current": "current", "dev": "", "1.0.1": "", "3.x": "",
		} {
			got, ok := npm.Choose(versions, wanted)
			assert.Equal(t, want, got, wanted)
			assert.Equal(t, want != "", ok, wanted)
		}
		for wanted, want := range map[string]string{"1.0.7": "1.0.0", "1.1.0": "1.2.0+b1", "2.1.0": "2.0.0-ballot2", "3.0.0": "1.2.0+b1"} {
			assert.Equal(t, want, npm.Nearest(versions, wanted), wanted)
		}
		slices.Reverse(versions)
	}
	assert.Equal(t, "dev", npm.Nearest([]string{"dev"}, "1.0.0"))
}

func TestManifest(t *testing.T) {
	m, err := npm.ParseManifest([]byte("\uFEFF" + `{"name":"a.b","version":"1.0.0","dependencies":
		{"HL7.FHIR.R5.Core":"5.0.0","old@npm:c.d":"1.0.0","c.d":"2.0.0","e":"npm:e.f@3.0.0"}}`))
	require.NoError(t, err)
	assert.Equal(t, npm.Manifest{
		ID: npm.ParseID("a.b#1.0.0"), FHIRVersions: []string{"5.0.0"},
		Needs: []npm.ID{npm.ParseID("c.d#1.0.0"), npm.ParseID("c.d#2.0.0"), npm.ParseID("e.f#3.0.0")},
	}, m)

	for fields, isForR4 := range map[string]bool{
		`"fhirVersions":["4.3.0"]`: true, `"fhirVersions":"5.0.0"`: false, `"fhir-version-list":["3.0.1"]`: false,
		`"fhirVersions":["3.0.1","4.0.0"]`: true, `"fhirVersions":["R4"]`: true, `"fhirVersions":["5.0.0-ballot"]`: false,
		`"dependencies":{"hl7.fhir.core":"3.0.1"}`: false, `"canonical":"urn:a"`: true,
		`"fhirVersions":["4.0.1"],"dependencies":{"hl7.fhir.r3.core":"3.0.2"}`: true,
	} {
		m, err := npm.ParseManifest([]byte(`{"name":"a.b",` + fields + `}`))
		require.NoError(t, err, fields)
		assert.True(t, m.IsFHIR(), fields)
		assert.Equal(t, isForR4, m.IsFor("4.0.1"), fields)
	}
	for _, text := range []string{`{`, `{}`, `{"name":"a","fhirVersions":4}`} {
		_, err := npm.ParseManifest([]byte(text))
		require.ErrorContains(t, err, "package.json", text)
	}
}

func TestNames(t *testing.T) {
	assert.Equal(t, npm.Terminology, npm.Family("HL7.Terminology.R4B"))
	assert.Equal(t, "my.guide.r4", npm.Family("My.Guide.r4"))
	assert.Equal(t, []string{"hl7.fhir.uv.extensions.r4", "hl7.fhir.uv.extensions"}, npm.Forms("hl7.fhir.uv.extensions", "4.0.1"))
	assert.Equal(t, []string{"a.b"}, npm.Forms("A.b", "5.0.0"))
}

func TestCached(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{
		"a.b#1.0.0/package/package.json": {}, ".c.d#1.0.0/package/package.json": {}, "a.b#2.0.0.lock": {}, "e.f#1.0.0/other": {}, "packages.ini": {},
	}))
	assert.Equal(t, []npm.ID{npm.ParseID("a.b#1.0.0")}, npm.Cached(dir))
}

func FuzzManifest(f *testing.F) {
	f.Add(`{"name":"a","version":"1.0.0-x+y","fhirVersions":"4.0.1","dependencies":{"b@npm:c":"1.x"}}`)
	f.Fuzz(func(t *testing.T, text string) {
		m, _ := npm.ParseManifest([]byte(text))
		for _, need := range m.Needs {
			assert.Equal(t, npm.Compare(m.Version, need.Version), -npm.Compare(need.Version, m.Version))
			assert.Equal(t, m.Version, npm.Nearest([]string{m.Version}, need.Version))
		}
	})
}
