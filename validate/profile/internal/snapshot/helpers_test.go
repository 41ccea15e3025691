package snapshot_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

func newLoader(tb testing.TB) *definitions.Loader {
	tb.Helper()
	loader, err := definitions.NewLoader(r4.Model, (*definitions.Pack)(r4core.Definitions))
	require.NoError(tb, err)
	loader.CacheDir = ""
	return loader
}

func newStore(tb testing.TB, loader *definitions.Loader) *snapshot.Store {
	tb.Helper()
	set, err := loader.Set()
	require.NoError(tb, err)
	return snapshot.NewStore(set)
}

const testPrefix = "http://example.org/"

// profileOf returns a StructureDefinition at testPrefix+name. Its base is a core
// type, or another of the test's profiles given as "Type<name".
func profileOf(name, base string, elements ...string) string {
	typeName, parent, derived := strings.Cut(base, "<")
	baseURL := definitions.TypeURL(typeName)
	if derived {
		baseURL = testPrefix + parent
	}
	return fmt.Sprintf(`{"resourceType":"StructureDefinition","url":%q,"type":%q,"baseDefinition":%q,
		"derivation":"constraint","differential":{"element":[%s]}}`,
		testPrefix+name, typeName, baseURL, strings.Join(elements, ","))
}

// el returns an element with a path, or with "path:sliceName", and further members.
func el(path string, members ...string) string {
	path, sliceName, sliced := strings.Cut(path, ":")
	if sliced {
		members = append(members, fmt.Sprintf(`"sliceName":%q`, sliceName))
	}
	return "{" + strings.Join(append(members, fmt.Sprintf(`"path":%q`, path)), ",") + "}"
}

func typed(code, profileName string) string {
	if profileName == "" {
		return fmt.Sprintf(`"type":[{"code":%q}]`, code)
	}
	return fmt.Sprintf(`"type":[{"code":%q,"profile":[%q]}]`, code, testPrefix+profileName)
}

func slicedBy(path, rules string) string {
	return fmt.Sprintf(`"slicing":{"discriminator":[{"type":"value","path":%q}],"rules":%q}`, path, rules)
}

func storeOf(tb testing.TB, documents ...string) *snapshot.Store {
	tb.Helper()
	loader := newLoader(tb)
	for _, document := range documents {
		_, err := loader.AddReader(strings.NewReader(document))
		require.NoError(tb, err, document)
	}
	return newStore(tb, loader)
}

// summary describes an element in a line, such as "1..1 Quantity".
func summary(n *snapshot.Node) string {
	if n == nil {
		return "absent"
	}
	parts := []string{strings.Replace(fmt.Sprintf("%d..%d", n.Min, n.Max), fmt.Sprint(definitions.Unbounded), "*", 1)}
	for _, t := range n.Types {
		parts = append(parts, t.Code)
	}
	if n.ContentReference != "" {
		parts = append(parts, n.ContentReference)
	}
	if !n.Fixed.IsZero() {
		parts = append(parts, "="+n.Fixed.Text())
	}
	if n.Slicing != nil {
		for _, d := range n.Slicing.Discriminators {
			parts = append(parts, string(d.Type)+"@"+d.Path)
		}
		parts = append(parts, string(n.Slicing.Rules))
	}
	return strings.Join(parts, " ")
}
