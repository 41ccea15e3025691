package codes_test

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/codes"
)

var update = flag.Bool("update", false, "rewrite docs/codes.md, and add new codes to api/codes.txt")

const root = "../../"

// sections has the packages that publish codes, in the order of the manual.
var sections = []struct{ dir, title string }{
	{"jsonparse", "JSON"},
	{"xmlparse", "XML"},
	{"validate", "The validator"},
	{"deserialize", "Input that cannot be read"},
	{"validate/profile", "Profile validation"},
}

// constants returns the names of the issue codes that a package declares, by code.
func constants(t *testing.T, dir string) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(root + dir + "/codes*.go")
	require.NoError(t, err)
	names := make(map[string]string)
	for _, name := range paths {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		require.NoError(t, err)
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.ValueSpec); ok {
				code, err := strconv.Unquote(spec.Values[0].(*ast.BasicLit).Value)
				require.NoError(t, err)
				names[code] = spec.Names[0].Name
			}
		}
	}
	return names
}

func TestEachCodeHasOneConstant(t *testing.T) {
	var published, catalogued []string
	for _, section := range sections {
		for code, name := range constants(t, section.dir) {
			published = append(published, code)
			entry, _ := codes.Lookup(code)
			assert.True(t, strings.EqualFold(name, strings.ReplaceAll(entry.Name, "_", "")), "%s is %s, but %s in the catalogue", code, name, entry.Name)
		}
	}
	for _, entry := range codes.All() {
		catalogued = append(catalogued, entry.Code)
	}
	assert.ElementsMatch(t, catalogued, published)
}

// TestRecordedCodesAreKept holds the catalogue to what programs may rely on. Labels
// and descriptions are free to change.
func TestRecordedCodesAreKept(t *testing.T) {
	var current []string
	for _, e := range codes.All() {
		line := fmt.Sprint(e.Code, " ", e.Name, " ", e.Severity, " ", e.Type)
		if e.Overflow {
			line += " overflow"
		}
		current = append(current, line)
	}
	recorded := strings.Split(strings.TrimSpace(readFile(t, "api/codes.txt")), "\n")
	require.Subset(t, current, recorded, "a released code must not change")
	checkFile(t, "api/codes.txt", strings.Join(current, "\n")+"\n")
}

const introduction = `<!-- Generated from internal/codes by "go test ./internal/codes -update". Do not edit. -->

# Issue codes

A code never changes its meaning. The JSON, XML and PVAL codes mean what they mean in Firely's .NET SDK 6.
[Modes and errors](modes.md) explains the severities, and which codes fail a read. "Type" is the issue type in
an OperationOutcome. After a code marked "overflow", a typed field may not hold a usable value.
`

func TestReferenceIsCurrent(t *testing.T) {
	page := []string{introduction}
	for _, section := range sections {
		page = append(page, fmt.Sprintf("## %s\n\nThe constants are in package `%s`.\n", section.title, section.dir),
			"| Code | Constant | Severity | Type | When |", "|---|---|---|---|---|")
		names := constants(t, section.dir)
		for _, e := range codes.All() {
			if e.Overflow {
				e.Severity += ", overflow"
			}
			if name, ok := names[e.Code]; ok {
				page = append(page, fmt.Sprintf("| %s | `%s.%s` | %s | %s | %s |", e.Code, path.Base(section.dir), name, e.Severity, e.Type, strings.ReplaceAll(e.Doc, "|", `\|`)))
			}
		}
		page = append(page, "")
	}
	checkFile(t, "docs/codes.md", strings.Join(page, "\n"))
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(root + name)
	require.NoError(t, err)
	return string(data)
}

func checkFile(t *testing.T, name, want string) {
	t.Helper()
	if *update {
		require.NoError(t, os.WriteFile(root+name, []byte(want), 0o644))
	}
	assert.Equal(t, want, readFile(t, name), `%s is stale: run "go test ./internal/codes -update"`, name)
}

// Package deserialize relies on this when it does not run the validator in Recoverable.
func TestNoCodeOfTheValidatorIsFatal(t *testing.T) {
	for code := range constants(t, "validate") {
		entry, known := codes.Lookup(code)
		require.True(t, known, code)
		assert.NotEqual(t, codes.Fatal, entry.Severity, code)
	}
}
