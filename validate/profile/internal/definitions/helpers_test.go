package definitions_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

func newLoader(tb testing.TB) *definitions.Loader {
	tb.Helper()
	loader, err := definitions.NewLoader(r4.Model, (*definitions.Pack)(r4core.Definitions))
	require.NoError(tb, err)
	loader.CacheDir = ""
	return loader
}

func finish(tb testing.TB, loader *definitions.Loader) *definitions.Set {
	tb.Helper()
	set, err := loader.Set()
	require.NoError(tb, err)
	return set
}

func setOf(tb testing.TB, documents ...string) *definitions.Set {
	tb.Helper()
	loader := newLoader(tb)
	for _, document := range documents {
		_, err := loader.AddReader(strings.NewReader(document))
		require.NoError(tb, err, document)
	}
	return finish(tb, loader)
}

// structure returns a profile of Patient with these elements in its differential.
func structure(canonical string, elements ...string) string {
	url, version := definitions.SplitCanonical(canonical)
	if version != "" {
		version = fmt.Sprintf(`"version":%q,`, version)
	}
	return fmt.Sprintf(`{"resourceType":"StructureDefinition","url":%q,%s"type":"Patient",
		"baseDefinition":"http://hl7.org/fhir/StructureDefinition/Patient","differential":{"element":[%s]}}`,
		url, version, strings.Join(elements, ","))
}

func manifest(id, dependencies string) string {
	name, version, _ := strings.Cut(id, "#")
	return fmt.Sprintf(`{"name":%q,"version":%q,"fhirVersions":["4.0.1"],"dependencies":{%s}}`, name, version, dependencies)
}

// files maps names to contents.
type files map[string]string

func (f files) fs() fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, content := range f {
		fsys[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return fsys
}

func (f files) folder(tb testing.TB) string {
	tb.Helper()
	dir := filepath.Join(tb.TempDir(), "files")
	require.NoError(tb, os.CopyFS(dir, f.fs()))
	return dir
}

func (f files) archive(tb testing.TB) []byte {
	tb.Helper()
	var data bytes.Buffer
	zipped := gzip.NewWriter(&data)
	archive := tar.NewWriter(zipped)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		require.NoError(tb, archive.WriteHeader(&tar.Header{Name: name, Size: int64(len(f[name]))}))
		_, err := archive.Write([]byte(f[name]))
		require.NoError(tb, err)
	}
	require.NoError(tb, archive.Close())
	require.NoError(tb, zipped.Close())
	return data.Bytes()
}
