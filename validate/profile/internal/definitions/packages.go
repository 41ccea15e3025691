package definitions

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	json "github.com/goccy/go-json"
)

const manifestName = "package.json"

// A manifest is the package.json of a FHIR package.
type manifest struct {
	Name         string            `json:"name"`
	Version      string            `json:"version"`
	Canonical    string            `json:"canonical"`
	FHIRVersions []string          `json:"fhirVersions"`
	Dependencies map[string]string `json:"dependencies"`
}

// parseManifest reports false for what is not the manifest of a FHIR package,
// such as that of a JavaScript project that keeps some profiles.
func parseManifest(data []byte) (manifest, bool) {
	var m manifest
	if json.Unmarshal(withoutBOM(data), &m) != nil || m.Name == "" {
		return m, false
	}
	return m, m.Canonical != "" || len(m.FHIRVersions) > 0 ||
		slices.ContainsFunc(slices.Collect(maps.Keys(m.Dependencies)), func(name string) bool {
			return strings.Contains(name, ".fhir.")
		})
}

// addPackage adds a package that the user named.
func (l *Loader) addPackage(m manifest, entries []*entry) ([]string, error) {
	// Guides for R4 are in common use with R4B, so only the major version must agree.
	major, _, _ := strings.Cut(l.core.release, ".")
	if len(m.FHIRVersions) > 0 && !slices.ContainsFunc(m.FHIRVersions, func(v string) bool { return versionFits(v, major) }) {
		return nil, fmt.Errorf("package %s#%s is for FHIR %s, not %s", m.Name, m.Version, strings.Join(m.FHIRVersions, " and "), l.core.release)
	}
	l.packages = append(l.packages, m)
	return l.add(entries), nil
}

func (l *Loader) addNamed(id string) ([]string, error) {
	name, version, _ := strings.Cut(id, "#")
	dir := l.findCached(name, version)
	if dir == "" {
		return nil, fmt.Errorf("%s is neither a file nor a package in the FHIR package cache %q: %w", id, l.CacheDir, fs.ErrNotExist)
	}
	m, entries, err := l.readCached(dir)
	if err != nil {
		return nil, err
	}
	return l.addPackage(m, entries)
}

// isCore tells the packages for which a Pack stands in.
func isCore(name string) bool {
	switch name {
	case "hl7.fhir.core", "hl7.fhir.r4.core", "hl7.fhir.r4b.core", "hl7.fhir.r5.core":
		return true
	}
	return false
}

// loadDependencies loads what the packages need, directly or not, and returns
// what it could not find.
func (l *Loader) loadDependencies() (missing []string, err error) {
	visited := map[string]bool{}
	for i := 0; i < len(l.packages); i++ { // the list grows
		needs := l.packages[i].Dependencies
		for _, alias := range slices.Sorted(maps.Keys(needs)) {
			// A package that needs two versions of another calls one "alias@npm:name".
			name, version := alias[strings.LastIndexByte(alias, ':')+1:], needs[alias]
			if isCore(name) || l.hasPackage(name, version) {
				continue
			}
			dir := l.findCached(name, version)
			if dir == "" {
				missing = append(missing, name+"#"+version)
			} else if !visited[dir] {
				visited[dir] = true
				if err := l.addDependency(dir); err != nil {
					return nil, err
				}
			}
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing), nil
}

func (l *Loader) addDependency(dir string) error {
	m, entries, err := l.readCached(dir)
	if err != nil {
		return err
	}
	for _, e := range entries {
		e.dependency = true
	}
	l.packages = append(l.packages, m)
	l.add(entries)
	return nil
}

func (l *Loader) hasPackage(name, version string) bool {
	return slices.ContainsFunc(l.packages, func(m manifest) bool {
		return m.Name == name && satisfies(m.Version, version)
	})
}

// satisfies reports whether a version of a package is one that is asked for:
// that very one, or any that fits a partial version such as "6.1.x".
func satisfies(version, wanted string) bool {
	switch {
	case wanted == version || wanted == "" || wanted == "latest" || wanted == "*":
		return true
	case strings.HasSuffix(wanted, ".x") || strings.HasSuffix(wanted, ".*") || strings.Count(wanted, ".") < 2:
		return versionFits(version, wanted)
	}
	return false
}

// findCached returns the folder of the latest package in the cache that
// satisfies a name and version, or "". It picks from the folders that are
// there, so no name can lead outside the cache.
func (l *Loader) findCached(name, wanted string) string {
	if l.CacheDir == "" {
		return ""
	}
	folders, _ := os.ReadDir(l.CacheDir) // a cache that cannot be read has no packages
	var versions []string
	for _, folder := range folders {
		version, ok := strings.CutPrefix(folder.Name(), name+"#")
		// A build such as "current" or "dev" is taken only when asked for by name.
		if ok && (version == wanted || satisfies(version, wanted) && strings.IndexAny(version, "0123456789") == 0) {
			versions = append(versions, version)
		}
	}
	if len(versions) == 0 {
		return ""
	}
	return filepath.Join(l.CacheDir, name+"#"+slices.MaxFunc(versions, compareVersions), "package")
}

// readCached indexes a package of the cache. Those can hold gigabytes of
// terminology and do not change, so their files are left on disk until needed.
func (l *Loader) readCached(dir string) (manifest, []*entry, error) {
	fsys, model, sizeLimit := os.DirFS(dir), l.model, l.SizeLimit
	data, err := readFile(fsys, manifestName, sizeLimit)
	if err != nil {
		return manifest{}, nil, within(dir, err)
	}
	m, _ := parseManifest(data)
	files, err := fs.ReadDir(fsys, ".")
	if err != nil {
		return m, nil, within(dir, err)
	}
	listed := readListing(fsys, sizeLimit)

	var entries []*entry
	for _, file := range files {
		name := file.Name()
		if file.IsDir() || !mayBeResource(name) {
			continue
		}
		read := func() ([]byte, error) { return readFile(fsys, name, sizeLimit) }
		h, err := cachedHeader(listed[name], read)
		if err != nil {
			return m, nil, within(filepath.Join(dir, name), err)
		}
		if h.url != "" {
			entries = append(entries, lazyEntry(model, h, filepath.Join(dir, name), read))
		}
	}
	return m, entries, nil
}

// A listing is what the index of a package says about one file.
type listing struct {
	Filename     string `json:"filename"`
	ResourceType string `json:"resourceType"`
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
	if err != nil || json.Unmarshal(withoutBOM(data), &index) != nil {
		return nil
	}
	listed := make(map[string]listing, len(index.Files))
	for _, file := range index.Files {
		listed[file.Filename] = file
	}
	return listed
}

// cachedHeader returns the header of a file, without a URL if it is no
// definition. It reads the file only if the listing does not tell enough.
func cachedHeader(listed listing, read func() ([]byte, error)) (header, error) {
	c, isDefinition := classOf(listed.ResourceType)
	switch {
	case listed.ResourceType != "" && !isDefinition:
		return header{}, nil
	case isDefinition && c != codeSystemClass && listed.URL != "":
		return header{key: key{c, listed.URL}, version: listed.Version}, nil
	}
	data, err := read()
	if err != nil {
		return header{}, err
	}
	h, resourceType, err := scanHeader(data)
	if _, isDefinition = classOf(cmp.Or(resourceType, listed.ResourceType)); !isDefinition {
		return header{}, nil
	}
	return h, err
}
