package project

import (
	"go/parser"
	"go/token"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/fhirkeep/fhirkeep/"

// imports returns what each file of the product imports.
func imports(t *testing.T) map[string][]string {
	t.Helper()
	byFile := make(map[string][]string)
	for name, text := range files(t, ".go") {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			imported, err := strconv.Unquote(spec.Path.Value)
			require.NoError(t, err)
			byFile[name] = append(byFile[name], strings.TrimPrefix(imported, module))
		}
	}
	return byFile
}

// importers returns the files that import any of the packages.
func importers(t *testing.T, packages ...string) []string {
	t.Helper()
	byFile := imports(t)
	maps.DeleteFunc(byFile, func(_ string, imported []string) bool {
		return !slices.ContainsFunc(imported, func(name string) bool { return slices.Contains(packages, name) })
	})
	require.NotEmpty(t, byFile)
	return slices.Sorted(maps.Keys(byFile))
}

func TestOnlyProgramsImportReleases(t *testing.T) {
	sources := files(t, ".go")
	for _, name := range importers(t, "fhir/r4", "fhir/r4b", "fhir/r5", "validate/profile/r4core", "validate/profile/r4bcore", "validate/profile/r5core") {
		assert.Contains(t, "\n"+sources[name], "\npackage main\n", "%s would link a release into every program that uses %s", name, path.Dir(name))
	}
}

func TestUnsafeStaysInOneFile(t *testing.T) {
	assert.Equal(t, []string{"internal/model/schema/unsafe.go"}, importers(t, "unsafe"))
}

// A program links net/http only if it asks for the network.
func TestFewPackagesReachTheNetwork(t *testing.T) {
	online := []string{"fetch", "validate/profile/txclient", "internal/testing/npmtest"}
	sources := files(t, ".go")
	for _, name := range importers(t, append(online, "net", "net/http")...) {
		isProgram := strings.Contains("\n"+sources[name], "\npackage main\n")
		assert.True(t, isProgram || slices.Contains(online, path.Dir(name)), name)
	}
}
