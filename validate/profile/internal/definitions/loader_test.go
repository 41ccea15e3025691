package definitions_test

import (
	"bytes"
	"io/fs"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

const xmlProfile = `<StructureDefinition xmlns="http://hl7.org/fhir"><url value="urn:xml"/><type value="Patient"/></StructureDefinition>`

func bundleOf(resource string) string {
	return `{"resourceType":"Bundle","entry":[{},{"resource":{"resourceType":"Patient"}},{"resource":` + resource + `}]}`
}

func TestPackageFromEverySource(t *testing.T) {
	pkg := files{
		"package/package.json":   manifest("a.b#1.0.0", `"hl7.fhir.r4.core":"4.0.1","c.d":"2.0.0"`),
		"package/one.json":       "\uFEFF" + structure("urn:one|1"),
		"package/two.json":       `{"url":"urn:two","type":"Patient","resourceType":"StructureDefinition"}`,
		"package/patient.json":   `{"resourceType":"Patient"}`,
		"package/bundle.json":    bundleOf(structure("urn:bundled")),
		"package/example/x.json": structure("urn:example"),
	}
	archive := pkg.archive(t)
	for name, add := range map[string]func(*definitions.Loader) ([]string, error){
		"reader":       func(l *definitions.Loader) ([]string, error) { return l.AddReader(bytes.NewReader(archive)) },
		"fs":           func(l *definitions.Loader) ([]string, error) { return l.AddFS(pkg.fs()) },
		"folder":       func(l *definitions.Loader) ([]string, error) { return l.Add(pkg.folder(t)) },
		"inner folder": func(l *definitions.Loader) ([]string, error) { return l.Add(filepath.Join(pkg.folder(t), "package")) },
		"archive": func(l *definitions.Loader) ([]string, error) {
			return l.Add(filepath.Join(files{"a.tgz": string(archive)}.folder(t), "a.tgz"))
		},
	} {
		t.Run(name, func(t *testing.T) {
			loader := newLoader(t)
			found, err := add(loader)
			require.NoError(t, err)
			assert.Equal(t, []string{"urn:one|1", "urn:two"}, found)

			set := finish(t, loader)
			assert.Equal(t, []string{"c.d#2.0.0"}, set.Missing())
			for _, canonical := range found {
				s, err := set.Structure(canonical)
				require.NoError(t, err)
				assert.Equal(t, "Patient", s.Type)
			}
		})
	}
}

func TestPlainFolder(t *testing.T) {
	found, err := newLoader(t).AddFS(files{
		"package.json":    `{"name":"web-app","dependencies":{"left-pad":"1"}}`,
		"a/deep/p.json":   structure("urn:deep"),
		"b.xml":           xmlProfile,
		"bundle.json":     bundleOf(structure("urn:bundled")),
		".git/p.json":     structure("urn:hidden"),
		"broken.json":     `{"a":`,
		"list.json":       `[1]`,
		"patient.json":    `{"resourceType":"Patient","name":`,
		"pom.xml":         `<project/>`,
		"no-url.json":     `{"resourceType":"ValueSet"}`,
		"StructureDef.md": `<StructureDefinition`,
	}.fs())
	require.NoError(t, err)
	assert.Equal(t, []string{"urn:deep", "urn:xml", "urn:bundled"}, found)
}

func TestPackageCache(t *testing.T) {
	cache := files{
		"a.b#1.2.0/package/package.json":   manifest("a.b#1.2.0", ""),
		"a.b#1.2.0/package/p.json":         structure("urn:p|1.2.0"),
		"a.b#current/package/package.json": manifest("a.b#9.0.0", ""),
		"a.b#current/package/p.json":       structure("urn:p|9.0.0"),
		"a.b#1.10.0/package/package.json":  manifest("a.b#1.10.0", `"c.d":"2.0.x","old@npm:a.b":"1.2.0"`),
		"a.b#1.10.0/package/p.json":        structure("urn:p|1.10.0"),
		"c.d#2.0.3/package/package.json":   manifest("c.d#2.0.3", `"a.b":"1.10.0","e.f":"1.0.0"`),
		"c.d#2.0.3/package/p.json":         structure("urn:p|5.0.0"),
		"c.d#2.0.3/package/listed.json":    `not read until it is needed`,
		"c.d#2.0.3/package/.index.json":    `{"files":[{"filename":"listed.json","resourceType":"ValueSet","url":"urn:listed"}]}`,
	}.folder(t)
	cached := func() *definitions.Loader {
		loader := newLoader(t)
		loader.CacheDir = cache
		return loader
	}
	for name, want := range map[string]string{
		"a.b#1.2.0": "urn:p|1.2.0", "a.b#1.2.x": "urn:p|1.2.0", "a.b": "urn:p|1.10.0", "a.b#latest": "urn:p|1.10.0", "a.b#current": "urn:p|9.0.0",
	} {
		found, err := cached().Add(name)
		require.NoError(t, err, name)
		assert.Equal(t, []string{want}, found, name)
	}
	for _, name := range []string{"a.b#1.2.1", "x.y", "missing.json"} {
		_, err := cached().Add(name)
		require.ErrorIs(t, err, fs.ErrNotExist)
		require.ErrorContains(t, err, name)
	}

	loader := cached()
	_, err := loader.Add("a.b#1.10.0")
	require.NoError(t, err)
	set := finish(t, loader)
	assert.Equal(t, []string{"e.f#1.0.0"}, set.Missing())
	for canonical, want := range map[string]string{"urn:p": "5.0.0", "urn:p|1.10.0": "1.10.0", "urn:p|5.0.0": "5.0.0", "urn:p|1.2.0": "1.2.0"} {
		s, err := set.Structure(canonical)
		require.NoError(t, err)
		assert.Equal(t, want, s.Version)
	}
	_, err = set.ValueSet("urn:listed")
	require.ErrorContains(t, err, "listed.json")
	assert.NotErrorIs(t, err, definitions.ErrNotFound)
}

func TestChoiceOfVersion(t *testing.T) {
	const patient = definitions.CorePrefix + "Patient"
	set := setOf(t,
		structure("urn:p|1.9.0"), structure("urn:p|1.10.0-ballot"), structure("urn:p|1.10.0"), structure("urn:p|1.9.2"),
		structure("urn:dated|2023-11-02"), structure("urn:dated|2024-01-05"), structure("urn:dated|2023-12-01"),
		structure("urn:bare"), structure(patient+"|0.1"))
	for canonical, want := range map[string]string{
		"urn:p": "1.10.0", "urn:p|1.9.0": "1.9.0", "urn:p|1.9": "1.9.2", "urn:p|1.9.7": "1.9.2", "urn:p|1": "1.10.0",
		"urn:p|1.10.0-ballot": "1.10.0-ballot", "urn:dated": "2024-01-05", "urn:bare|3": "",
		patient: "0.1", patient + "|4.0.1": "4.0.1", patient + "|4.0.0": "4.0.1",
	} {
		s, err := set.Structure(canonical)
		require.NoError(t, err, canonical)
		assert.Equal(t, want, s.Version, canonical)
	}
	_, err := set.Structure("urn:p|2.0.0")
	require.ErrorIs(t, err, definitions.ErrNotFound)

	vs, err := set.ValueSet("http://terminology.hl7.org/ValueSet/v3-NullFlavor|4.0.1")
	require.NoError(t, err)
	assert.Equal(t, "2018-08-12", vs.Version)
}

func TestRefusedInput(t *testing.T) {
	archive := files{"package/p.json": structure("urn:p") + strings.Repeat(" ", 1<<20)}.archive(t)
	for input, message := range map[string]string{
		"":                                       "READ104",
		`{"resourceType":"ValueSet",`:            "READ101",
		`<ValueSet xmlns="http://hl7.org/fhir">`: "READ102",
		`{"resourceType":"Patient"}`:             "this Patient is no definition",
		`{"resourceType":"ValueSet"}`:            "with a url",
		`{"resourceType":"StructureDefinition","url":"urn:p"}`:                                                    "it has no type",
		structure("urn:p", `{"path":"Patient","type":[`+strings.Repeat(`{"code":"a"},`, 1000)+`{"code":"a"}]}`):   "more than 1000 types",
		structure("urn:p", `{"min":1}`):                                                                           "differential.element[0]: it has no path",
		structure("urn:p", `{"path":"Patient","max":"many"}`):                                                     `max is "many"`,
		structure("urn:p", `{"path":"Patient","min":-1}`):                                                         `min is "-1"`,
		structure("urn:p", `{"path":"Patient","binding":{"strength":"mighty"}}`):                                  `strength is "mighty"`,
		strings.Repeat(" ", 1<<17):                                                                                "larger than the limit",
		string(archive):                                                                                           "larger than the limit",
		string(archive[:40]):                                                                                      "reading the archive",
		string(files{"notes.txt": ""}.archive(t)):                                                                 "holds no StructureDefinition",
		string(files{"package/p.json": `{"resourceType":"ValueSet",]`}.archive(t)):                                "package/p.json",
		string(files{"package/package.json": `{"name":"a.b","version":"1","fhirVersions":["5.0.0"]}`}.archive(t)): "a.b#1 is for FHIR R5 (5.0.0), not R4 (4.0.1)",
	} {
		loader := newLoader(t)
		loader.SizeLimit = 1 << 16
		_, err := loader.AddReader(strings.NewReader(input))
		require.ErrorContains(t, err, message)
	}

	_, err := definitions.NewLoader(r5.Model, (*definitions.Pack)(r4core.Definitions))
	require.ErrorContains(t, err, "the model is of FHIR 5.0.0")
	_, err = definitions.NewLoader(r4.Model, nil)
	require.ErrorContains(t, err, "no core definitions")
}

func TestFaultInFolderSparesTheRest(t *testing.T) {
	loader := newLoader(t)
	_, err := loader.AddFS(files{"bad.json": structure("urn:bad", `{"min":1}`), "good.json": structure("urn:good")}.fs())
	require.NoError(t, err)
	set := finish(t, loader)
	_, err = set.Structure("urn:good")
	require.NoError(t, err)
	_, err = set.Structure("urn:bad")
	require.ErrorContains(t, err, "StructureDefinition urn:bad: differential.element[0]")
}

func TestUSCoreFromColdGoroutines(t *testing.T) {
	loader := newLoader(t)
	found, err := loader.Add(fixture.Shared(t, "corpus/hl7.fhir.us.core-3.1.0.tgz"))
	require.NoError(t, err)
	require.Len(t, found, 29)
	set := finish(t, loader)
	assert.Empty(t, set.Missing())

	results := make([][]*definitions.Structure, 16)
	var wg sync.WaitGroup
	for i := range results {
		wg.Go(func() {
			for _, canonical := range append([]string{definitions.CorePrefix + "Patient"}, found...) {
				s, _ := set.Structure(canonical)
				results[i] = append(results[i], s)
			}
		})
	}
	wg.Wait()
	for _, result := range results {
		for i, s := range result {
			require.NotNil(t, s)
			assert.Same(t, results[0][i], s)
		}
	}
}

func BenchmarkLoadUSCore(b *testing.B) {
	path := fixture.Shared(b, "corpus/hl7.fhir.us.core-3.1.0.tgz")
	b.ReportAllocs()
	for b.Loop() {
		loader := newLoader(b)
		_, err := loader.Add(path)
		require.NoError(b, err)
		_, err = finish(b, loader).Structure("http://hl7.org/fhir/us/core/StructureDefinition/us-core-patient")
		require.NoError(b, err)
	}
}
