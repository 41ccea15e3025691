package terminology_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

const (
	hl7Systems   = "http://terminology.hl7.org/CodeSystem/"
	hl7ValueSets = "http://terminology.hl7.org/ValueSet/"
	snomed       = "http://snomed.info/sct"
)

func codeSystem(url, version string, codes ...string) string {
	return fmt.Sprintf(`{"resourceType":"CodeSystem","url":%q,"version":%q,"content":"complete","caseSensitive":true,"concept":[{"code":"%s"}]}`,
		url, version, strings.Join(codes, `"},{"code":"`))
}

func TestVersionsOfACodeSystem(t *testing.T) {
	systems := []string{codeSystem("urn:cs", "1.0.0", "both", "old"), codeSystem("urn:cs", "1.0.1", "both", "new")}
	for _, c := range []struct{ included, coded, yes, no, unknown string }{
		{"", "", "both new", "old", ""},
		{"", "1.0.0", "both old", "new", ""},
		{"", "1.0.2", "", "", "both none"},
		{"1.0.0", "", "both old", "new", ""},
		{"1.0.0", "1.0.1", "", "both", ""},
		{"1.0.0", "2", "", "new", "both"},
		{"1.0.2", "", "", "", "both old none"},
		{"1.x", "", "both new", "old", ""},
		{"1.x.x", "1.0.0", "old", "new", ""},
		{"2.x", "", "", "", "both"},
		{"*", "", "both old new", "none", ""},
		{"*", "1.0.1", "new", "old", ""},
	} {
		catalog := catalogOf(t, nil, append(systems, valueSet("urn:vs", including(`{"system":"urn:cs","version":"`+c.included+`"}`)))...)
		for want, codes := range map[terminology.Answer]string{yes: c.yes, no: c.no, unknown: c.unknown} {
			for code := range strings.FieldsSeq(codes) {
				got := catalog.ValueSet("urn:vs").Contains(free, terminology.Coding{System: "urn:cs", Version: c.coded, Code: code})
				assert.Equal(t, want, got, "%s of version %q in version %q", code, c.coded, c.included)
			}
		}
	}

	system := catalogOf(t, nil, systems...).CodeSystem("urn:cs")
	assert.Equal(t, yes, system.Lookup(free, "", "old").Defined)
	assert.Equal(t, no, system.Lookup(free, "1.0.1", "old").Defined)
	assert.Equal(t, "1.0.1", system.VersionUsed("1.0.1"))
}

func TestHL7TerminologyIsPooled(t *testing.T) {
	catalog := catalogOf(t, nil, codeSystem(hl7Systems+"v3-ActCode", "99", "FUTURE"))
	for _, c := range []struct{ system, version, yes, no, unknown string }{
		{"v3-ActCode", "", "AMB CAREGAP FUTURE", "NONE", ""},
		{"v3-ActCode", "1.2.3", "AMB", "", "NONE"},
		{"v2-0203", "", "NNSWE NNxxx", "NNQQQ NNSE NN", ""},
		{"v2-0396", "", "99abc HL70203 LN", "98abc HL7x", ""},
		{"v2-0335", "", "Q6H Q2J2 PRNQ6H", "Q6X", ""},
		{"v2-0359", "", "0 7", "x", ""},
		{"ADAToothSurfaceCodes", "", "", "", "M"}, // Others own it, so it is not built in.
	} {
		for want, codes := range map[terminology.Answer]string{yes: c.yes, no: c.no, unknown: c.unknown} {
			for code := range strings.FieldsSeq(codes) {
				assert.Equal(t, want, catalog.CodeSystem(hl7Systems+c.system).Lookup(free, c.version, code).Defined, "%s %s", c.system, code)
			}
		}
	}

	for _, c := range []struct {
		valueSet, system, code string
		want                   terminology.Answer
	}{
		{core + "condition-clinical", "condition-clinical", "unknown", yes},
		{hl7ValueSets + "v3-ActCode", "v3-ActCode", "CAREGAP", yes},
		{hl7ValueSets + "v2-0203", "v2-0203", "NNSWE", yes},
		{hl7ValueSets + "encounter-class", "v3-ActCode", "AMB", yes}, // R4 lacks this one.
		{hl7ValueSets + "encounter-class|4.0.1", "v3-ActCode", "CAREGAP", no},
		{hl7ValueSets + "encounter-class|77", "v3-ActCode", "AMB", yes},
		{hl7ValueSets + "encounter-class|77", "v3-ActCode", "CAREGAP", unknown},
	} {
		assert.Equal(t, c.want, catalog.ValueSet(c.valueSet).Contains(free, coding(hl7Systems+c.system, c.code)), "%s %s", c.valueSet, c.code)
	}
	assert.Equal(t, terminology.NamesValueSet, catalog.CodeSystem(hl7ValueSets+"encounter-class").Kind())
}

func TestWhatOnlySNOMEDKnowsIsUnknown(t *testing.T) {
	sketch := codeSystem(snomed, "1", "1", "2") // It claims to be complete.
	for _, f := range [][3]string{{"concept", "in", "1"}, {"concept", "not-in", "1"}, {"constraint", "=", "<< 1"}, {"expression", "=", "1:2=3"}} {
		for _, loaded := range [][]string{nil, {sketch}} {
			catalog := catalogOf(t, nil, append(loaded, valueSet("urn:vs", filtered(snomed, f[0], f[1], f[2])))...)
			for _, code := range []string{"1", "2", "3", "1:2=3"} {
				assert.Equal(t, unknown, catalog.ValueSet("urn:vs").Contains(free, coding(snomed, code)), "%s %s", f, code)
			}
		}
	}
}

func TestLocalDefinitions(t *testing.T) {
	outer := catalogOf(t, nil)
	catalog := within(t, outer, nil,
		codeSystem("urn:animals", "7", "unicorn"),
		containedSet("a", `"url":"urn:local",`+including(`{"system":"urn:animals"},{"valueSet":["#b"]}`)),
		containedSet("b", including(`{"system":"urn:plants","concept":[{"code":"moss"}]}`)))
	for _, canonical := range []string{"#a", "urn:local"} {
		vs := catalog.ValueSet(canonical)
		assert.Equal(t, []terminology.Answer{yes, yes, no}, []terminology.Answer{
			vs.ContainsCode(free, "unicorn"), vs.ContainsCode(free, "MOSS"), vs.ContainsCode(free, "dog"),
		})
		require.Error(t, outer.ValueSet(canonical).Err())
	}
	assert.Equal(t, no, catalog.ValueSet("urn:zoo").ContainsCode(free, "unicorn"), "a loaded value set keeps its own system")
	assert.Error(t, catalog.ValueSet("#c").Err())
}

func TestLocalValueSetsGoToAServiceByTheirContent(t *testing.T) {
	var names, sent []string
	outer := catalogOf(t, func(ctx context.Context, q terminology.Query) (bool, error) {
		names, sent = append(names, q.ValueSet), append(sent, string(terminology.ExchangeOf(ctx).ValueSet.JSON))
		return true, nil
	})
	for _, anchor := range []string{"1", "2", "1"} {
		catalog := within(t, outer, nil,
			containedSet("vs", `"url":"urn:private","name":"Words",`+including(`{"valueSet":["#inner","`+core+`body-site"]}`)),
			containedSet("inner", filtered(snomed, "concept", "is-a", anchor)))
		assert.Equal(t, yes, catalog.ValueSet("#vs").Contains(free, coding(snomed, "9")))
	}
	assert.NotEqual(t, names[0], names[1])
	assert.Equal(t, names[0], names[2])
	assert.JSONEq(t, `{"resourceType":"ValueSet","status":"active",`+including(`{"valueSet":["#vs1","`+core+`body-site|4.0.1"]}`)+`,
		"contained":[{"resourceType":"ValueSet","id":"vs1","status":"active",`+filtered(snomed, "concept", "is-a", "1")+`}]}`, sent[0])
}
