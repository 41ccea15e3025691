package definitions_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// packageOf returns the files of a package in a cache, or in a folder of packages.
func packageOf(id, dependencies string, resources ...string) files {
	f := files{id + "/package/package.json": manifest(id, dependencies)}
	for i, resource := range resources {
		f[fmt.Sprintf("%s/package/%d.json", id, i)] = resource
	}
	return f
}

func together(all ...files) files {
	merged := files{}
	for _, f := range all {
		maps.Copy(merged, f)
	}
	return merged
}

// named loads the packages with these ids from a cache.
func named(t *testing.T, cache files, ids ...string) *definitions.Set {
	t.Helper()
	loader := newLoader(t)
	loader.CacheDir = cache.folder(t)
	for _, id := range ids {
		_, err := loader.Add(id)
		require.NoError(t, err)
	}
	return finish(t, loader)
}

func resource(resourceType, canonical, rest string) string {
	url, version := definitions.SplitCanonical(canonical)
	if version != "" {
		rest += fmt.Sprintf(`,"version":%q`, version)
	}
	return fmt.Sprintf(`{"resourceType":%q,"url":%q,%s}`, resourceType, url, rest)
}

func valueSet(canonical, code string) string {
	return resource("ValueSet", canonical, `"compose":{"include":[{"system":"urn:cs","concept":[{"code":"`+code+`"}]}]}`)
}

func codeSystem(canonical, code string) string {
	return resource("CodeSystem", canonical, `"valueSet":"urn:all","concept":[{"code":"`+code+`"}]`)
}

func bound(valueSet string) string {
	return `{"path":"Patient.maritalStatus","binding":{"strength":"required","valueSet":"` + valueSet + `"}}`
}

// boundSet returns the value set of the last element of a profile.
func boundSet(t *testing.T, set *definitions.Set, profile string) *definitions.ValueSet {
	t.Helper()
	s, err := set.Structure(profile)
	require.NoError(t, err)
	elements := s.Snapshot
	if len(elements) == 0 {
		elements = s.Differential
	}
	vs, err := set.ValueSet(elements[len(elements)-1].Binding.ValueSet)
	require.NoError(t, err)
	return vs
}

func firstCode(t *testing.T, set *definitions.Set, include definitions.ConceptSet) string {
	t.Helper()
	canonical := include.Source
	if canonical == "" {
		canonical = include.System
	}
	cs, err := set.CodeSystem(canonical)
	require.NoError(t, err)
	return cs.Concepts[0].Code
}

func TestCanonicalsResolveWithinTheirPackage(t *testing.T) {
	for name, versions := range map[string][2]string{"own versions": {"|1", "|2"}, "one version": {"|1", "|1"}, "no versions": {"", ""}} {
		t.Run(name, func(t *testing.T) {
			published := resource("StructureDefinition", "urn:derived", `"type":"Patient","baseDefinition":"urn:old",
				"differential":{"element":[{"path":"Patient"}]},"snapshot":{"element":[{"path":"Patient"},`+bound("urn:vs")+`]}`)
			set := named(t, together(
				packageOf("terms#1.0.0", "", valueSet("urn:vs"+versions[0], "red"), codeSystem("urn:cs"+versions[0], "red")),
				packageOf("terms#2.0.0", "", valueSet("urn:vs"+versions[1], "blue"), codeSystem("urn:cs"+versions[1], "blue")),
				packageOf("between#1.0.0", `"Terms":"1.0.x"`),
				packageOf("old#1.0.0", `"between":"1.0.0"`, structure("urn:old", bound("urn:vs")), structure("urn:implied", bound("urn:all"))),
				packageOf("new#1.0.0", `"terms":"2.0.0","old":"1.0.0"`, structure("urn:new", bound("urn:vs")), published),
				packageOf("careless#1.0.0", "", structure("urn:careless", bound("urn:vs"))),
			), "new#1.0.0", "careless#1.0.0")

			for profile, want := range map[string]string{"urn:old": "red", "urn:derived": "red", "urn:new": "blue", "urn:careless": "blue"} {
				include := boundSet(t, set, profile).Include[0]
				assert.Equal(t, want, include.Codes[0], profile)
				assert.Equal(t, want, firstCode(t, set, include), profile)
			}
			assert.Equal(t, "red", firstCode(t, set, boundSet(t, set, "urn:implied").Include[0]))
			assert.Empty(t, set.Missing())
			assert.Empty(t, set.Notes())
		})
	}
}

func TestLabelHasTheVersionAmongSeveral(t *testing.T) {
	set := setOf(t, structure("urn:p|1"), structure("urn:p|2"), structure("urn:q|1"))
	for canonical, want := range map[string]string{"urn:p": "urn:p|2", "urn:p|1": "urn:p|1", "urn:q|1": "urn:q"} {
		s, err := set.Structure(canonical)
		require.NoError(t, err)
		assert.Equal(t, want, s.Label)
	}
}

func TestReleaseKeepsToItsOwnButForTerminology(t *testing.T) {
	const gender, marital = "http://hl7.org/fhir/administrative-gender", "http://terminology.hl7.org/CodeSystem/v3-MaritalStatus"
	set := setOf(t, codeSystem(gender+"|4.0.1", "new"), codeSystem(marital+"|3.0.0", "new"))
	for url, want := range map[string]string{"administrative-gender": "male", "marital-status": "new"} {
		vs, err := set.ValueSet("http://hl7.org/fhir/ValueSet/" + url)
		require.NoError(t, err)
		assert.Equal(t, want, firstCode(t, set, vs.Include[0]))
	}
	all, err := set.CodeSystems(gender)
	require.NoError(t, err)
	require.Len(t, all, 2)
	assert.Equal(t, "new", all[0].Concepts[0].Code)
}

func TestLaterTerminologyWinsWhateverItsVersionsSay(t *testing.T) {
	const url = "http://terminology.hl7.org/CodeSystem/x"
	set := named(t, together(
		packageOf("hl7.terminology#1.0.0", "", codeSystem(url+"|2018-08-12", "old")),
		packageOf("hl7.terminology.r4#5.0.0", "", codeSystem(url+"|2.0.0", "new")),
	), "hl7.terminology#5.0.0", "hl7.terminology#1.0.0")
	assert.Equal(t, "new", firstCode(t, set, definitions.ConceptSet{System: url}))
}

func TestStandIns(t *testing.T) {
	set := named(t, together(
		packageOf("terms#1.1.0", "", valueSet("urn:vs|1.1.0", "near")),
		packageOf("terms#2.0.0", "", valueSet("urn:vs|2.0.0", "far")),
		packageOf("a#1.0.0", `"terms":"1.0.0","hl7.terminology.r4":"5.0.0","gone":"1.0.0"`, structure("urn:a", bound("urn:vs"))),
		packageOf("b#1.0.0", `"terms":"1.0.0"`, structure("urn:b", bound("urn:vs|1.0.0"))),
	), "a#1.0.0", "b#1.0.0", "terms#1.1.0", "terms#2.0.0")
	assert.Equal(t, "1.1.0", boundSet(t, set, "urn:a").Version)
	assert.Equal(t, "1.1.0", boundSet(t, set, "urn:b").Version)
	assert.Equal(t, []string{"gone#1.0.0"}, set.Missing())
	assert.Equal(t, []definitions.Note{
		{Kind: definitions.StandIn, Text: "terms#1.1.0 stands in for terms#1.0.0"},
		{Kind: definitions.StandIn, Text: "the built-in hl7.terminology#7.0.1 stands in for hl7.terminology.r4#5.0.0"},
	}, set.Notes())
}

func TestWildcardPrefersACachedReleaseToALoadedBallot(t *testing.T) {
	set := named(t, together(
		packageOf("terms#1.0.0", "", valueSet("urn:vs|1.0.0", "release")),
		packageOf("terms#1.0.1-ballot", "", valueSet("urn:vs|1.0.1-ballot", "ballot")),
		packageOf("a#1.0.0", `"terms":"1.0.x"`, structure("urn:a", bound("urn:vs"))),
	), "terms#1.0.1-ballot", "a#1.0.0")
	assert.Equal(t, "1.0.0", boundSet(t, set, "urn:a").Version)
}

func TestOtherReleaseReplacesNothing(t *testing.T) {
	const gender = "http://hl7.org/fhir/ValueSet/administrative-gender"
	cache := together(
		packageOf("a#1.0.0", `"five":"1.0.0"`, structure(definitions.CorePrefix+"Patient|9")),
		packageOf("five#1.0.0", "", valueSet(gender+"|5.0.0", "x"), valueSet("urn:vs", "x"), structure("urn:five")))
	cache["five#1.0.0/package/package.json"] = `{"name":"five","fhir-version-list":["5.0.0"]}`
	set := named(t, cache, "a#1.0.0")

	patient, err := set.Structure(definitions.CorePrefix + "Patient")
	require.NoError(t, err)
	assert.Equal(t, "4.0.1", patient.Version)
	vs, err := set.ValueSet(gender)
	require.NoError(t, err)
	assert.Equal(t, "4.0.1", vs.Version)
	_, err = set.ValueSet("urn:vs")
	require.NoError(t, err)
	_, err = set.Structure("urn:five")
	require.ErrorIs(t, err, definitions.ErrNotFound)
	assert.Contains(t, fmt.Sprint(set.Notes()), "five#1.0.0 is for FHIR R5")
	assert.Contains(t, fmt.Sprint(set.Notes()), "Patient|9 was skipped")
}

func TestFetchAdvice(t *testing.T) {
	set := named(t, packageOf("a#1.0.0", `"org.base":"1.0.0","other":"2.0.0"`, structure("urn:a")), "a#1.0.0")
	inPackage, err := set.Structure("urn:a")
	require.NoError(t, err)
	assert.Equal(t, "; get it with: fhirkeep fetch org.base#1.0.0", inPackage.FetchAdvice("http://base.org/p"))
	assert.Equal(t, "; get it with: fhirkeep fetch org.base#1.0.0 other#2.0.0", inPackage.FetchAdvice("urn:p"))

	alone, err := setOf(t, structure("urn:a")).Structure("urn:a")
	require.NoError(t, err)
	assert.Empty(t, alone.FetchAdvice("urn:p"))
	assert.Contains(t, alone.FetchAdvice("http://hl7.org/fhir/us/core/StructureDefinition/p|6.1.0"), "fetch hl7.fhir.us.core#6.1.0")
}

func TestDocumentsAndContainedDefinitions(t *testing.T) {
	contained := `"contained":[{"resourceType":"ValueSet","id":"v","compose":{"include":[{"system":"urn:%s"}]}}]`
	guide := `"global":[{"type":"Patient","profile":"urn:%s"}]`
	set := named(t, together(
		packageOf("a#1.0.0", `"c":"1.0.0"`, valueSet("urn:vs|1", "red"),
			resource("Questionnaire", "urn:q|1", fmt.Sprintf(contained, "old")),
			resource("ImplementationGuide", "urn:ig", fmt.Sprintf(guide, "named"))),
		packageOf("b#1.0.0", "", valueSet("urn:vs|2", "blue"),
			resource("Questionnaire", "urn:q|2", fmt.Sprintf(contained, "new")),
			resource("StructureDefinition", "urn:p|1", `"type":"Patient","contained":[{"resourceType":"StructureDefinition","id":"gp","type":"Organization"}],
				"differential":{"element":[{"path":"Patient.generalPractitioner","type":[{"code":"Reference","targetProfile":["#gp"]}]}]}`)),
		packageOf("c#1.0.0", "", resource("ImplementationGuide", "urn:ig2", fmt.Sprintf(guide, "dependency"))),
	), "a#1.0.0", "b#1.0.0")

	form, err := set.Questionnaire("urn:q|1")
	require.NoError(t, err)
	assert.Equal(t, "urn:vs|1", form.ValueSet("urn:vs"))
	vs, err := set.ValueSet(form.ValueSet("#v"))
	require.NoError(t, err)
	assert.Equal(t, "urn:old", vs.Include[0].System)
	assert.Equal(t, []string{"urn:named"}, set.GlobalProfiles("Patient"))

	profile, err := set.Structure("urn:p")
	require.NoError(t, err)
	target, err := set.Structure(profile.Differential[0].Types[0].TargetProfiles[0])
	require.NoError(t, err)
	assert.Equal(t, "Organization", target.Type)
}

func TestFolderOfPackages(t *testing.T) {
	archive := func(manifest string, rest files) string {
		return string(together(files{"package/package.json": manifest}, rest).archive(t))
	}
	loader := newLoader(t)
	found, err := loader.AddFS(together(packageOf("b#1.0.0", `"a":"1.0.0"`, structure("urn:b", `{"path":"Patient"}`)), files{
		"b#1.0.0/package/example/x.json": structure("urn:example"),
		"a.tgz": archive(manifest("a#1.0.0", ""), files{
			"package/p.json": structure("urn:a", `{"path":"Patient"}`), "old/p.json": structure("urn:outside"), "old/q.xml": "<ValueSet",
		}),
		"five.tgz": archive(`{"name":"five","version":"1","dependencies":{"hl7.fhir.r5.core":"5.0.0"}}`, nil),
	}).fs())
	require.NoError(t, err)
	assert.Equal(t, []string{"urn:a", "urn:b"}, found)
	set := finish(t, loader)
	assert.Empty(t, set.Missing())
	require.Len(t, set.Notes(), 2)
	assert.Contains(t, set.Notes()[0].Text, "urn:outside")
	assert.Contains(t, set.Notes()[1].Text, "five.tgz: it was skipped: package five#1 is for FHIR R5")
}

func TestDefinitionsBelowAManifestAreNamed(t *testing.T) {
	loader := newLoader(t)
	_, err := loader.AddFS(files{
		"package.json": manifest("a#1.0.0", ""), "p.json": structure("urn:p", `{"path":"Patient"}`),
		"xml/p.json": structure("urn:p"), "xml/q.xml": xmlProfile, "examples/r.json": structure("urn:example"),
	}.fs())
	require.NoError(t, err)
	notes := finish(t, loader).Notes()
	require.Len(t, notes, 1)
	assert.Equal(t, "skipped, since only the files beside package.json belong to a package: urn:xml", notes[0].Text)
}

func TestWhatAFolderCannotUseIsNamed(t *testing.T) {
	wide := func(text string) string { return "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00" }
	loader := newLoader(t)
	found, err := loader.AddFS(files{
		"a-wide.json":  wide(structure("urn:wide", `{"path":"Patient"}`)),
		"b-wide.xml":   wide(xmlProfile),
		"empty.json":   structure("urn:empty"),
		"no-type.json": `{"url":"urn:x","baseDefinition":"urn:y"}`,
		"no-url.json":  `{"resourceType":"ValueSet"}`,
		"names.json":   `{"resourceType":"NamingSystem"}`,
		"patient.json": `{"resourceType":"Patient"}`,
	}.fs())
	require.NoError(t, err)
	assert.Equal(t, []string{"urn:wide", "urn:xml", "urn:empty"}, found)
	set := finish(t, loader)
	_, err = set.Structure("urn:wide")
	require.NoError(t, err)

	want := []string{"b-wide.xml: the StructureDefinition urn:xml has no diff", "empty.json: the", "no-type.json", "no-url.json", "no use for it: NamingSystem"}
	require.Len(t, set.Notes(), len(want))
	for i, note := range set.Notes() {
		assert.Contains(t, note.Text, want[i])
	}
}
