package facts

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCommittedFactsAreInCanonicalForm(t *testing.T) {
	for _, pkg := range []string{"r4", "r4b", "r5"} {
		text, err := files.ReadFile(pkg + ".txt")
		require.NoError(t, err)
		release, err := Load(pkg)
		require.NoError(t, err)
		assert.Equal(t, strings.ReplaceAll(string(text), "\r\n", "\n"), string(release.Format()), pkg)
	}
}

// The expected values here are from the specification's pages, and so check
// the whole way from HL7's package to a parsed fact.
func TestKnownFacts(t *testing.T) {
	release, err := Load("r4")
	require.NoError(t, err)

	assert.Equal(t, []*Element{
		{Path: "Patient.link.other", Required: true, Summary: true, Types: []TypeRef{{"Reference", []string{"Patient", "RelatedPerson"}}}},
		{Path: "Patient.link.type", Required: true, Summary: true, Types: []TypeRef{{Name: "code"}}, Binding: Binding{"required", "link-type"}},
	}, release.Type("Patient").Children("Patient.link"))
	assert.Contains(t, release.Type("Bundle").Elements, &Element{Path: "Bundle.entry.link", Repeats: true, Summary: true, SameAs: "Bundle.link"})
	assert.Contains(t, release.Type("Patient").Elements, &Element{Path: "Patient.active", Summary: true, Modifier: true, Types: []TypeRef{{Name: "boolean"}}})
	assert.Len(t, release.OpenTypes(), 50)

	status := release.Type("Narrative").Elements[0]
	assert.Equal(t, []string{"generated", "extensions", "additional", "empty"}, release.Enum(status).Codes)
	currency := release.Type("Money").Elements[1]
	assert.True(t, currency.IsBoundCode())
	assert.Nil(t, release.Enum(currency), "currencies cannot be listed")
}

func TestParseRefuses(t *testing.T) {
	const start = "release R9 9.0.0\n"
	for text, want := range map[string]string{
		"":                                      "no release line",
		start + "profile X":                     `line 2: unknown keyword "profile"`,
		start + "resource":                      `line 2: "resource" names nothing`,
		start + "\tid 0..1 id":                  "line 2: an indented line must follow",
		start + "resource X\n\tid 0..1":         "line 3: \"id 0..1\" is not a path",
		start + "resource X\n\tid 2..3 integer": `line 3: unknown cardinality or flag in "2..3"`,
		start + "resource X\n\tid 0..1,big id":  `line 3: unknown cardinality or flag in "0..1,big"`,
	} {
		_, err := Parse(text)
		assert.ErrorContains(t, err, want)
	}
}

func TestLoadUnknownRelease(t *testing.T) {
	_, err := Load("r3")
	assert.ErrorContains(t, err, `no facts for release "r3"`)
}
