package project

import (
	"io/fs"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// ranks gives each entry of the table of imports in docs/architecture.md its place
// in reading order. An entry is a package, or with "/..." a package and all below it.
type ranks map[string]int

func ranksInTheManual(t *testing.T) ranks {
	t.Helper()
	page, err := fs.ReadFile(repository, "docs/architecture.md")
	require.NoError(t, err)
	_, section, found := strings.Cut(string(page), "\n## Imports\n")
	require.True(t, found)
	section, _, _ = strings.Cut(section, "\n## ")

	r := make(ranks)
	entry := regexp.MustCompile("`([^`]+)`")
	for line := range strings.Lines(section) {
		if strings.HasPrefix(line, "|") {
			for _, match := range entry.FindAllStringSubmatch(line, -1) {
				r[match[1]] = len(r)
			}
		}
	}
	return r
}

// entryOf returns the entry that covers a package most closely, or "".
func (r ranks) entryOf(pkg string) string {
	if _, listed := r[pkg]; listed {
		return pkg
	}
	for dir := pkg; dir != "."; dir = path.Dir(dir) {
		if _, listed := r[dir+"/..."]; listed {
			return dir + "/..."
		}
	}
	return ""
}

func TestImportsRunAsTheManualSays(t *testing.T) {
	r := ranksInTheManual(t)
	sources := files(t, ".go")
	used := make(map[string]bool)
	for name, imported := range imports(t) {
		if strings.Contains("\n"+sources[name], "\npackage main\n") {
			continue // A program may import anything, and nothing can import it.
		}
		from := r.entryOf(path.Dir(name))
		if !assert.NotEmpty(t, from, "the table lacks %s", path.Dir(name)) {
			continue
		}
		used[from] = true
		for _, pkg := range imported {
			if to := r.entryOf(pkg); to != "" {
				assert.LessOrEqual(t, r[to], r[from], "%s imports %s, which comes later in the table", name, pkg)
			}
		}
	}
	for entry := range r {
		assert.True(t, used[entry], "the table names %s, which does not exist", entry)
	}
}

func TestNoImportNeedsAnAlias(t *testing.T) {
	for name, imported := range imports(t) {
		byName := make(map[string]string)
		for _, pkg := range imported {
			if other, taken := byName[path.Base(pkg)]; taken && !versionSuffix.MatchString(pkg) {
				t.Errorf("%s imports both %s and %s", name, other, pkg)
			}
			byName[path.Base(pkg)] = pkg
		}
	}
}

var versionSuffix = regexp.MustCompile(`/v\d+$`)
