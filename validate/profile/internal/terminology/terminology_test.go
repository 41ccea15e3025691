package terminology_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4bcore"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

const (
	yes, no, unknown = terminology.Yes, terminology.No, terminology.Unknown

	core = "http://hl7.org/fhir/ValueSet/"

	// animals links its concepts by nesting, and by parent and child properties.
	animals = `{"resourceType":"CodeSystem","url":"urn:animals","version":"1","content":"complete","caseSensitive":true,"valueSet":"urn:zoo",
		"property":[{"code":"under","uri":"http://hl7.org/fhir/concept-properties#parent"}],"concept":[
		{"code":"mammal","concept":[{"code":"dog","property":[{"code":"legs","valueInteger":4}],"concept":[{"code":"pug"}]}]},
		{"code":"bat","property":[{"code":"under","valueCode":"mammal"},{"code":"legs","valueInteger":2}]},
		{"code":"bird","property":[{"code":"child","valueCode":"dodo"}]},
		{"code":"dodo","property":[{"code":"inactive","valueBoolean":true}]}]}`
	pets = `{"resourceType":"CodeSystem","url":"urn:pets","content":"supplement","supplements":"urn:animals|1","concept":[
		{"code":"pug","property":[{"code":"kept","valueCoding":{"code":"indoors"}}]}]}`
	plants = `{"resourceType":"CodeSystem","url":"urn:plants","content":"fragment","concept":[{"code":"Tree","concept":[{"code":"Éik"}]},{"code":"moss"}]}`
)

// free is an inquiry without a budget.
var free = terminology.Inquiry{Context: context.Background()}

func coding(system, code string) terminology.Coding {
	return terminology.Coding{System: system, Code: code}
}

func catalogOf(tb testing.TB, service terminology.Service, documents ...string) *terminology.Catalog {
	tb.Helper()
	loader, err := definitions.NewLoader(r4.Model, (*definitions.Pack)(r4core.Definitions))
	require.NoError(tb, err)
	for _, document := range append([]string{animals, pets, plants}, documents...) {
		_, err := loader.AddReader(strings.NewReader(document))
		require.NoError(tb, err, document)
	}
	set, err := loader.Set()
	require.NoError(tb, err)
	return terminology.NewCatalog(set, service)
}

func valueSet(url, members string) string {
	return fmt.Sprintf(`{"resourceType":"ValueSet","url":%q,%s}`, url, members)
}

func including(rules string) string { return `"compose":{"include":[` + rules + `]}` }

func filtered(system, property, op, value string) string {
	return including(fmt.Sprintf(`{"system":%q,"filter":[{"property":%q,"op":%q,"value":%q}]}`, system, property, op, value))
}

func TestMembership(t *testing.T) {
	const a, p, far = "urn:animals", "urn:plants", "urn:far"
	mammals := valueSet("urn:mammals", filtered(a, "concept", "is-a", "mammal"))
	for _, c := range []struct{ name, members, system, yes, no, unknown string }{
		{"whole system", including(`{"system":"urn:animals"}`), a, "dog dodo", "Dog cat", ""},
		{"another version", including(`{"system":"urn:animals","version":"2"}`), a, "", "", "dog cat"},
		{"fragment, in any case", including(`{"system":"urn:plants"}`), p, "tree TREE éIK", "", "fern"},
		{"absent system", including(`{"system":"urn:far"}`), far, "", "", "x"},
		{"listed", including(`{"system":"urn:far","concept":[{"code":"x"}]}`), far, "x", "X y", ""},
		{"is-a", filtered(a, "concept", "is-a", "mammal"), a, "mammal dog pug bat", "bird cat", ""},
		{"is-a by child property", filtered(a, "concept", "is-a", "bird"), a, "bird dodo", "bat", ""},
		{"is-a in a fragment", filtered(p, "concept", "is-a", "tree"), p, "Tree Éik", "", "moss fern"},
		{"is-a in an absent system", filtered(far, "concept", "is-a", "x"), far, "x", "", "y"},
		{"descendent-of", filtered(a, "concept", "descendent-of", "mammal"), a, "dog pug", "mammal", ""},
		{"descendent-leaf", filtered(a, "concept", "descendent-leaf", "mammal"), a, "pug bat", "mammal dog", ""},
		{"child-of", filtered(a, "concept", "child-of", "mammal"), a, "dog bat", "mammal pug", ""},
		{"generalizes", filtered(a, "concept", "generalizes", "dog"), a, "dog mammal", "pug bat", ""},
		{"is-not-a", filtered(a, "concept", "is-not-a", "dog"), a, "mammal bird", "dog pug cat", ""},
		{"in", filtered(a, "concept", "in", "dog, bat"), a, "dog bat", "pug", ""},
		{"not-in", filtered(a, "concept", "not-in", "dog,bat"), a, "pug", "dog cat", ""},
		{"regex", filtered(a, "code", "regex", "d.*|b"), a, "dog dodo", "bird deer", ""},
		{"regex in an absent system", filtered(far, "code", "regex", "a+"), far, "", "b", "aa"},
		{"regex that Go cannot run", filtered(a, "code", "regex", "(?=d).*"), a, "", "cat", "dog"},
		{"property", filtered(a, "legs", "=", "4"), a, "dog", "bat bird cat", ""},
		{"unset flag", filtered(a, "inactive", "=", "false"), a, "dog", "dodo", ""},
		{"parent", filtered(a, "parent", "=", "mammal"), a, "dog bat", "pug", ""},
		{"child", filtered(a, "child", "exists", "false"), a, "pug dodo", "dog bird", ""},
		{"property of a supplement", filtered(a, "kept", "=", "indoors"), a, "pug", "dog", ""},
		{"unknown property", filtered(a, "colour", "=", "red"), a, "", "cat", "dog"},
		{"unknown operator", filtered(a, "legs", "about", "4"), a, "", "cat", "dog"},
		{"nested", including(`{"valueSet":["urn:mammals"]}`), a, "dog", "bird", ""},
		{"intersection", including(`{"system":"urn:animals","concept":[{"code":"bat"},{"code":"bird"}],"valueSet":["urn:mammals"]}`), a, "bat", "bird dog", ""},
		{"named by its system", including(`{"valueSet":["urn:zoo"]}`), a, "dog", "cat", ""},
		{"contained", `"contained":[{"resourceType":"ValueSet","id":"c",` + including(`{"system":"urn:animals"}`) + `}],` + including(`{"valueSet":["#c"]}`), a, "dog", "cat", ""},
		{"missing nested", including(`{"valueSet":["urn:gone"]},{"valueSet":["urn:mammals"]}`), a, "dog", "", "bird"},
		{"exclude", `"compose":{"include":[{"system":"urn:animals"}],"exclude":[{"valueSet":["urn:mammals"]}]}`, a, "bird", "dog", ""},
		{"exclude that cannot tell", `"compose":{"include":[{"valueSet":["urn:mammals"]}],"exclude":[{"valueSet":["urn:gone"]}]}`, a, "", "bird", "dog"},
		{"active only", `"compose":{"inactive":false,"include":[{"system":"urn:animals"}]}`, a, "bird", "dodo", ""},
		{"expansion", `"expansion":{"contains":[{"system":"urn:far","code":"g","abstract":true,"contains":[{"system":"urn:far","code":"x"}]}]}`, far, "x", "g y", ""},
		{"expansion where rules cannot tell", including(`{"system":"urn:far"}`) + `,"expansion":{"contains":[{"system":"urn:far","code":"x"}]}`, far, "x", "y", ""},
		{"page of an expansion", `"expansion":{"total":9,"contains":[{"system":"urn:far","code":"x"}]}`, far, "x", "", "y"},
		{"no content", `"status":"draft"`, a, "", "", "dog"},
	} {
		t.Run(c.name, func(t *testing.T) {
			vs := catalogOf(t, nil, mammals, valueSet("urn:vs", c.members)).ValueSet("urn:vs")
			require.NoError(t, vs.Err())
			for want, codes := range map[terminology.Answer]string{yes: c.yes, no: c.no, unknown: c.unknown} {
				for code := range strings.FieldsSeq(codes) {
					assert.Equal(t, want, vs.Contains(free, coding(c.system, code)), code)
					assert.Equal(t, want, vs.ContainsCode(free, code), "%s without its system", code)
					assert.NotEqual(t, yes, vs.Contains(free, coding("urn:other", code)), code)
					assert.Equal(t, no, vs.Contains(free, coding("", code)), code)
				}
			}
		})
	}
}

func TestDefines(t *testing.T) {
	catalog := catalogOf(t, nil)
	for _, c := range []struct{ system, version, yes, no, unknown string }{
		{"urn:animals", "", "pug", "PUG,cat", ""},
		{"urn:animals", "2", "", "", "pug,cat"},
		{"urn:pets", "", "", "pug", ""},
		{"urn:plants", "", "MOSS", "", "fern"},
		{"http://snomed.info/sct", "", "", "", "1"},
		{"http://terminology.hl7.org/CodeSystem/v2-0203", "", "MR,mr", "XYZ", ""},
		{"http://terminology.hl7.org/CodeSystem/v2-0360", "", "MD", "", "XYZ"},
		{"http://unitsofmeasure.org", "", "mg/dL,mm[Hg],{beats}/min", "mmHg,kg/", ""},
		{"urn:iso:std:iso:4217", "", "AED,EUR,ZWL", "eur,EURO,$", "QQQ"},
		{"urn:iso:std:iso:3166", "", "AD,NO,ZW,NOR,578", "no,Norway", "QQ"},
		{"urn:iso:std:iso:3166:-2", "", "", "CA", "US-CA"},
		{"urn:ietf:bcp:13", "",
			`text/plain,application/fhir+json; fhirVersion=4.0,a/b;c="d;\"e" ;f=g,json`,
			`text,text/,/plain,a/b/c,a b/c,a/b;c,a/b;c=,a/b;c="d,a/b;c=d e`, ""},
		{"urn:ietf:bcp:47", "",
			"en,EN-us,zh-yue-Hant-HK,es-419,de-CH-1901,sl-rozaj-biske,en-u-co-phonebk-x-a,x-mine,i-klingon",
			"e,english,en_US,en-,-en,en--US,en-US-a,en-x,en-US-GB,1a,a-bc", ""},
	} {
		for want, codes := range map[terminology.Answer]string{yes: c.yes, no: c.no, unknown: c.unknown} {
			for _, code := range strings.FieldsFunc(codes, func(r rune) bool { return r == ',' }) {
				assert.Equal(t, want, catalog.CodeSystem(c.system).Lookup(free, c.version, code).Defined, "%s %s", c.system, code)
			}
		}
	}
}

func TestCoreValueSets(t *testing.T) {
	catalog := catalogOf(t, nil)
	for _, c := range []struct {
		valueSet, code string
		want           terminology.Answer
	}{
		{core + "administrative-gender|4.0.1", "female", yes},
		{core + "administrative-gender|4.0.1", "F", no},
		{core + "mimetypes", "image/png", yes},
		{core + "all-languages", "nb-NO", yes},
		{core + "currencies", "dollar", no},
		{core + "iso3166-1-2", "NO", yes},
		{core + "iso3166-1-2", "NOR", no},
		{core + "observation-codes", "8480-6", unknown},
		{"http://terminology.hl7.org/ValueSet/v3-ActEncounterCode", "AMB", yes},
		{"http://terminology.hl7.org/ValueSet/v3-ActEncounterCode", "_ActEncounterCode", no},
	} {
		assert.Equal(t, c.want, catalog.ValueSet(c.valueSet).ContainsCode(free, c.code), "%s %s", c.valueSet, c.code)
	}
	implicit := catalog.ValueSet("http://snomed.info/sct?fhir_vs=isa/1")
	assert.Equal(t, unknown, implicit.Contains(free, coding("http://snomed.info/sct", "2")))
	assert.Equal(t, no, implicit.Contains(free, coding("http://loinc.org", "2")))
}

func TestEveryCoreValueSetCompiles(t *testing.T) {
	for model, pack := range map[*fhir.Model]*profile.Core{
		r4.Model: r4core.Definitions, r4b.Model: r4bcore.Definitions, r5.Model: r5core.Definitions,
	} {
		loader, err := definitions.NewLoader(model, (*definitions.Pack)(pack))
		require.NoError(t, err)
		set, err := loader.Set()
		require.NoError(t, err)
		catalog := terminology.NewCatalog(set, nil)
		require.Greater(t, len(set.ValueSetURLs()), 700)
		for _, url := range set.ValueSetURLs() {
			assert.NoError(t, catalog.ValueSet(url).Err(), set.Release())
		}
	}
}

func TestBrokenValueSets(t *testing.T) {
	nesting := func(url string, nested ...string) string {
		return valueSet(url, including(`{"valueSet":["`+strings.Join(nested, `"]},{"valueSet":["`)+`"]}`))
	}
	documents := []string{
		nesting("urn:a", "urn:b"), nesting("urn:b", "urn:a"), nesting("urn:c", "urn:a"), valueSet("urn:empty", including(`{"version":"1"}`)),
		`{"resourceType":"CodeSystem","url":"urn:ring","content":"complete","concept":[
			{"code":"a","property":[{"code":"parent","valueCode":"b"}]},{"code":"b","property":[{"code":"parent","valueCode":"a"}]}]}`,
		valueSet("urn:round", filtered("urn:ring", "concept", "is-a", "a")),
	}
	catalog := catalogOf(t, nil, documents...)
	for url, message := range map[string]string{
		"urn:a": "includes itself", "urn:b": "includes itself", "urn:c": "includes itself",
		"urn:empty": "neither a system nor a value set", "urn:gone": "not found",
	} {
		vs := catalog.ValueSet(url)
		require.ErrorContains(t, vs.Err(), message)
		assert.Equal(t, url == "urn:gone", errors.Is(vs.Err(), definitions.ErrNotFound))
		assert.Equal(t, unknown, vs.Contains(free, coding("urn:animals", "dog")))
		assert.Equal(t, unknown, vs.ContainsCode(free, "dog"))
	}
	assert.Equal(t, yes, catalog.ValueSet("urn:round").ContainsCode(free, "b"))
}

// A recorder is a Service that knows the code "good" and fails on "down".
type recorder []string

func (r *recorder) ask(_ context.Context, q terminology.Query) (bool, error) {
	*r = append(*r, q.ValueSet+" "+q.System+" "+q.Code)
	if q.Code == "down" {
		return false, errors.New("the service is down")
	}
	return q.Code == "good", nil
}

func TestServiceIsAskedOnlyWhenInDoubt(t *testing.T) {
	var asked recorder
	catalog := catalogOf(t, asked.ask, valueSet("urn:vs", `"version":"3",`+including(`{"system":"urn:animals"},{"system":"urn:far"}`)))
	vs := catalog.ValueSet("urn:vs")
	assert.Equal(t, []terminology.Answer{yes, no, no, yes, no, unknown, yes, yes}, []terminology.Answer{
		vs.Contains(free, coding("urn:animals", "dog")), vs.Contains(free, coding("urn:animals", "good")), catalog.CodeSystem("urn:animals").Lookup(free, "", "good").Defined,
		vs.Contains(free, coding("urn:far", "good")), vs.ContainsCode(free, "bad"), vs.Contains(free, coding("urn:far", "down")),
		catalog.CodeSystem("urn:far").Lookup(free, "", "good").Defined, catalog.ValueSet("urn:gone").ContainsCode(free, "good"),
	})
	assert.Equal(t, recorder{"urn:vs|3 urn:far good", "urn:vs|3  bad", "urn:vs|3 urn:far down", " urn:far good", "urn:gone  good"}, asked)
}

func TestChecksDoNotAllocate(t *testing.T) {
	catalog := catalogOf(t, nil, valueSet("urn:vs", filtered("urn:plants", "concept", "is-a", "tree")))
	for _, c := range [][3]string{
		{"urn:vs", "urn:plants", "ÉIK"},
		{core + "marital-status", "http://terminology.hl7.org/CodeSystem/v3-MaritalStatus", "none"},
		{core + "observation-codes", "http://loinc.org", "8480-6"},
		{core + "ucum-units", "http://unitsofmeasure.org", "10*3/uL"},
		{core + "mimetypes", "urn:ietf:bcp:13", "text/plain; charset=utf-8"},
		{core + "all-languages", "urn:ietf:bcp:47", "en-US"},
		{core + "currencies", "urn:iso:std:iso:4217", "EUR"},
	} {
		assert.Zero(t, testing.AllocsPerRun(20, func() {
			catalog.ValueSet(c[0]).Contains(free, coding(c[1], c[2]))
			catalog.ValueSet(c[0]).ContainsCode(free, c[2])
			catalog.CodeSystem(c[1]).Lookup(free, "", c[2])
		}), c[0])
	}
}

func TestColdConcurrentUse(t *testing.T) {
	catalog := catalogOf(t, nil)
	sets := make([]*terminology.ValueSet, 16)
	var wg sync.WaitGroup
	for i := range sets {
		wg.Go(func() {
			sets[i] = catalog.ValueSet(core + "marital-status" + []string{"", "|4.0.1"}[i%2])
			assert.Equal(t, yes, sets[i].ContainsCode(free, "M"))
			assert.Equal(t, yes, catalog.CodeSystem("urn:animals").Lookup(free, "", "dog").Defined)
		})
	}
	wg.Wait()
	for _, vs := range sets {
		assert.Same(t, sets[0], vs)
	}
}

func BenchmarkContains(b *testing.B) {
	vs := catalogOf(b, nil).ValueSet("http://terminology.hl7.org/ValueSet/v3-ActEncounterCode")
	b.ReportAllocs()
	for b.Loop() {
		vs.Contains(free, coding("http://terminology.hl7.org/CodeSystem/v3-ActCode", "AMB"))
	}
}
