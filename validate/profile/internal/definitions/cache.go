package definitions

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// cached lists the packages in the cache. Only names from this list become paths, so
// no name can lead outside the cache.
func (l *Loader) cached() []npm.ID {
	if l.CacheDir == "" {
		return nil
	}
	return npm.Cached(l.CacheDir)
}

// findCached returns the one of the cached packages that is wanted.
func findCached(cached []npm.ID, wanted npm.ID, release string) (npm.ID, bool) {
	for _, name := range npm.Forms(wanted.Name, release) {
		var versions []string
		byVersion := map[string]npm.ID{}
		for _, id := range cached {
			if strings.EqualFold(id.Name, name) {
				versions = append(versions, id.Version)
				byVersion[id.Version] = id
			}
		}
		if version, ok := npm.Choose(versions, wanted.Version); ok {
			return byVersion[version], true
		}
	}
	return npm.ID{}, false
}

// A notCachedError is the error for a package that was named but is not in the cache.
type notCachedError struct {
	id  npm.ID
	dir string
}

func (e *notCachedError) Error() string {
	return fmt.Sprintf("%s is neither a file nor a package in the FHIR package cache %q%s", e.id, e.dir, fetchAdvice(e.id.String()))
}

func (*notCachedError) Unwrap() error { return fs.ErrNotExist }

// addCached adds a package of the cache that the user named.
func (l *Loader) addCached(wanted npm.ID) ([]string, error) {
	id, ok := findCached(l.cached(), wanted, l.core.release)
	if !ok {
		return nil, &notCachedError{wanted, l.CacheDir}
	}
	m, found, err := l.readCached(id)
	if err != nil {
		return nil, err
	}
	return l.addPackage(m, found)
}

// readCached indexes a package of the cache. Those can hold gigabytes of
// terminology and do not change, so their files are left on disk until needed.
func (l *Loader) readCached(id npm.ID) (npm.Manifest, *batch, error) {
	dir := filepath.Join(l.CacheDir, id.String(), "package")
	fsys, sizeLimit := os.DirFS(dir), l.SizeLimit
	data, err := readFile(fsys, npm.ManifestName, sizeLimit)
	if err != nil {
		return npm.Manifest{}, nil, within(dir, err)
	}
	m, err := npm.ParseManifest(data)
	if err != nil {
		l.notes.add(Skipped, "%s: %v, so its dependencies are not known", dir, err)
	}
	// Dependencies ask for a package as its folder is named, which for a build such as
	// "current" is not what the manifest says.
	m.ID = id

	files, err := fs.ReadDir(fsys, ".")
	if err != nil {
		return m, nil, within(dir, err)
	}
	listed := readListing(fsys, sizeLimit)
	found := l.newBatch(dir, true)
	for _, item := range files {
		name := item.Name()
		if item.IsDir() || !mayBeResource(name) {
			continue
		}
		reread := func() ([]byte, error) { return readFile(fsys, name, sizeLimit) }
		if found.addListed(listed[name], reread) {
			continue
		}
		data, err := reread()
		if err == nil {
			err = found.addFile(name, data, reread)
		}
		if err != nil {
			return m, nil, within(dir, err)
		}
	}
	return m, found, nil
}

// A listing is what the index of a package says about one file.
type listing struct {
	Filename     string `json:"filename"`
	ResourceType string `json:"resourceType"`
	ID           string `json:"id"`
	URL          string `json:"url"`
	Version      string `json:"version"`
}

// readListing returns a package's own index by file name, or nil if it has
// none that can be read.
func readListing(fsys fs.FS, sizeLimit int64) map[string]listing {
	var index struct {
		Files []listing `json:"files"`
	}
	data, err := readFile(fsys, ".index.json", sizeLimit)
	if err != nil || json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &index) != nil {
		return nil
	}
	listed := make(map[string]listing, len(index.Files))
	for _, file := range index.Files {
		listed[file.Filename] = file
	}
	return listed
}

// addListed indexes a file by its listing. It reports false if that does not tell enough,
// so that the file has to be read.
func (b *batch) addListed(file listing, read func() ([]byte, error)) bool {
	c, isDefinition := classOf(file.ResourceType)
	if !isDefinition {
		return file.ResourceType != ""
	}
	if c == codeSystemClass || c == guideClass || file.URL == "" {
		return false
	}
	b.addLazy(header{key: key{c, file.URL}, version: file.Version, id: file.ID}, file.Filename, read)
	return true
}
