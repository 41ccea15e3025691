package project

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var repository = os.DirFS("../../..")

// files returns the text of the repository's files whose name ends in suffix.
func files(t *testing.T, suffix string) map[string]string {
	t.Helper()
	found := make(map[string]string)
	require.NoError(t, fs.WalkDir(repository, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case !strings.HasSuffix(name, suffix):
			return nil
		}
		data, err := fs.ReadFile(repository, name)
		found[name] = string(data)
		return err
	}))
	require.NotEmpty(t, found)
	return found
}

func withoutLayout(code string) string { return strings.Join(strings.Fields(code), " ") }

// Go code in the manual is an excerpt of an example, which the tests compile and run.
func TestSnippetsComeFromExamples(t *testing.T) {
	var examples strings.Builder
	for name, text := range files(t, ".go") {
		if strings.HasPrefix(name, "examples/") || strings.HasSuffix(name, "_test.go") && strings.Contains(text, "\nfunc Example") {
			examples.WriteString(withoutLayout(text))
		}
	}
	snippet := regexp.MustCompile("(?s)```go\n(.*?)```")
	for name, text := range files(t, ".md") {
		for _, match := range snippet.FindAllStringSubmatch(text, -1) {
			if !strings.Contains(examples.String(), withoutLayout(match[1])) {
				t.Errorf("%s has code that no example has:\n%s", name, match[1])
			}
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):# ]+)(#[^)]*)?\)`)
	code := regexp.MustCompile("(?s)```.*?```|`.*?`")
	for name, text := range files(t, ".md") {
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(text, ""), -1) {
			_, err := fs.Stat(repository, path.Join(path.Dir(name), match[1]))
			assert.NoError(t, err, name)
		}
	}
}
