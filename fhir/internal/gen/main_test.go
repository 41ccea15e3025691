package main

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/emit"
	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/facts"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	const remedy = "run: go run ./fhir/internal/gen"
	tree := os.DirFS("../..")
	for _, target := range targets {
		t.Run(target.pkg(), func(t *testing.T) {
			release, err := facts.Load(target.pkg())
			require.NoError(t, err)
			want, err := emit.Package(release, tree)
			require.NoError(t, err)

			paths, err := fs.Glob(tree, target.pkg()+"/*.go")
			require.NoError(t, err)
			for _, file := range paths {
				data, err := fs.ReadFile(tree, file)
				require.NoError(t, err)
				got := strings.ReplaceAll(string(data), "\r\n", "\n")
				if strings.HasSuffix(file, emit.Suffix) || strings.HasPrefix(got, "// Code generated") {
					// Not assert.Equal, which would print both files whole.
					if got != string(want[path.Base(file)]) {
						t.Errorf("%s is stale; %s", file, remedy)
					}
					delete(want, path.Base(file))
				}
			}
			assert.Empty(t, slices.Sorted(maps.Keys(want)), "files are missing; %s", remedy)
		})
	}
}

func TestReplaceGeneratedSparesOtherFiles(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"patient.go", "gone_gen.go", "kept_gen.go"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte("old"), 0o644))
	}

	require.NoError(t, replaceGenerated(dir, map[string][]byte{"kept_gen.go": []byte("new"), "added_gen.go": []byte("new")}))

	got := map[string]string{}
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		require.NoError(t, err)
		got[entry.Name()] = string(data)
	}
	assert.Equal(t, map[string]string{"patient.go": "old", "kept_gen.go": "new", "added_gen.go": "new"}, got)
}

func TestMissingPackageIsAnError(t *testing.T) {
	err := targets[0].generate(t.TempDir(), t.TempDir())
	assert.ErrorIs(t, err, fs.ErrNotExist)
}
