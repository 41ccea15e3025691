package definitions

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// addArchive reads a gzipped tar in one pass, and keeps only its definitions.
//
// Whether the archive is a package shows only with its manifest, which may come last.
// Until then, the files in package/ and those elsewhere are gathered apart.
func (l *Loader) addArchive(r io.Reader, source string) ([]string, error) {
	unzipped, err := gzip.NewReader(r)
	if err != nil {
		return nil, fmt.Errorf("reading the archive: %w", err)
	}
	var (
		archive    = tar.NewReader(limit(unzipped, l.SizeLimit))
		manifest   npm.Manifest
		inside     = l.newBatch(source, true)
		outside    = l.newBatch(source, false)
		outsideErr error
		data       bytes.Buffer
	)
	for {
		name, err := nextFile(archive, &data)
		if errors.Is(err, io.EOF) {
			break
		}
		switch {
		case err != nil:
			err = fmt.Errorf("reading the archive: %w", err)
		case name == "package/"+npm.ManifestName:
			manifest = inside.manifestIn(name, data.Bytes())
		case path.Dir(name) == "package":
			err = inside.addFile(name, data.Bytes(), nil)
		default:
			outsideErr = cmp.Or(outsideErr, outside.addFile(name, data.Bytes(), nil))
		}
		if err != nil {
			return nil, err
		}
	}

	if manifest.Name != "" {
		inside.noteOutside(outside)
		return l.addPackage(manifest, inside)
	}
	if outsideErr != nil {
		return nil, outsideErr
	}
	inside.entries = append(inside.entries, outside.entries...)
	inside.notes = append(inside.notes, outside.notes...)
	inside.unused = append(inside.unused, outside.unused...)
	return l.addLoose(inside)
}

// manifestIn reads the manifest in a folder named "package". It returns the zero
// Manifest for one that cannot be read.
func (b *batch) manifestIn(name string, data []byte) npm.Manifest {
	m, err := npm.ParseManifest(data)
	if err != nil {
		b.note(Skipped, name, err.Error()+", so the definitions beside it are taken as single files")
	}
	return m
}

// noteOutside names the definitions that came with a package but do not belong to it.
func (b *batch) noteOutside(outside *batch) {
	const mostNamed = 3
	inside := map[string]bool{} // Some packages have their definitions in a second format.
	for _, e := range b.entries {
		inside[e.url] = true
	}
	var urls []string
	for _, e := range outside.entries {
		if !inside[e.url] {
			urls = append(urls, e.url)
		}
	}
	if more := len(urls) - mostNamed; more > 0 {
		urls = append(urls[:mostNamed], fmt.Sprintf("and %d more", more))
	}
	if len(urls) > 0 {
		b.note(Skipped, "", "skipped, since only the files beside "+npm.ManifestName+" belong to a package: "+strings.Join(urls, ", "))
	}
}

// isSideFolder tells the folders of a package in which a definition is only an example, or
// belongs to another package.
func isSideFolder(dir string) bool {
	first, _, _ := strings.Cut(strings.TrimPrefix(dir, "package/"), "/")
	switch strings.ToLower(first) {
	case "example", "examples", "tests", "node_modules":
		return true
	}
	return false
}

// nextFile reads into data the next file that may hold a definition.
func nextFile(archive *tar.Reader, data *bytes.Buffer) (name string, err error) {
	for {
		h, err := archive.Next()
		if err != nil {
			return "", err
		}
		name = path.Clean(strings.ReplaceAll(h.Name, `\`, "/"))
		isExample := strings.HasPrefix(name, "package/") && isSideFolder(path.Dir(name)) || strings.HasPrefix(name, "example/")
		if h.Typeflag != tar.TypeReg || !mayBeResource(name) || isExample {
			continue
		}
		if isSparse(h) {
			return "", fmt.Errorf("%s is a sparse file", name)
		}
		data.Reset()
		_, err = data.ReadFrom(archive)
		return name, err
	}
}

// isSparse tells a file with holes, which would unpack to more than it takes
// of the archive and so escape the limit on size.
func isSparse(h *tar.Header) bool {
	for key := range h.PAXRecords {
		if strings.HasPrefix(key, "GNU.sparse.") {
			return true
		}
	}
	return false
}
