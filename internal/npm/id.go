// Package npm holds the rules for FHIR packages that loading and fetching share:
// how packages are named, what a manifest says, and which version is meant.
// It uses no network.
package npm

import (
	"os"
	"path/filepath"
	"strings"
)

// An ID names a package. The version may be exact, a wildcard such as "6.1.x",
// "latest", or empty, which also means the latest.
type ID struct {
	Name, Version string
}

// ParseID reads "name#version" or "name".
func ParseID(s string) ID {
	name, version, _ := strings.Cut(s, "#")
	return ID{name, version}
}

func (id ID) String() string {
	if id.Version == "" {
		return id.Name
	}
	return id.Name + "#" + id.Version
}

// Terminology is the [Family] of the packages of HL7's terminology.
const Terminology = "hl7.terminology"

// Family returns the form of a name by which packages are compared. Letter case does
// not count. Nor does the suffix of HL7's terminology and extensions, which are
// published once for each release: the family of "hl7.terminology.r4" is "hl7.terminology".
func Family(name string) string {
	name = strings.ToLower(name)
	for _, suffix := range [...]string{".r4", ".r4b", ".r5"} {
		if stem := strings.TrimSuffix(name, suffix); hasReleaseForms(stem) {
			return stem
		}
	}
	return name
}

func hasReleaseForms(name string) bool {
	return name == Terminology || name == "hl7.fhir.uv.extensions"
}

// Forms returns the names, in lower case and the best first, under which to ask for a
// dependency of a package for a FHIR version such as "4.0.1".
func Forms(name, fhirVersion string) []string {
	name = strings.ToLower(name)
	release := ReleaseName(fhirVersion)
	switch {
	case !hasReleaseForms(name):
		return []string{name}
	case release == "R4B":
		return []string{name + ".r4b", name + ".r4", name}
	case release == "R4" || release == "R5":
		return []string{name + "." + strings.ToLower(release), name}
	}
	return []string{name}
}

// DefaultCache returns the folder of the package cache that FHIR tools share, or ""
// if the user has no home.
func DefaultCache() string {
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".fhir", "packages")
}

// Cached returns the packages in a cache. The String of each is the name of its
// folder. A cache that cannot be read has no packages.
func Cached(dir string) []ID {
	folders, _ := os.ReadDir(dir)
	var ids []ID
	for _, folder := range folders {
		id := ParseID(folder.Name())
		if id.Version == "" || strings.HasPrefix(id.Name, ".") {
			continue
		}
		// Other tools leave lock files and half-filled folders behind.
		if _, err := os.Stat(filepath.Join(dir, folder.Name(), "package", ManifestName)); err == nil {
			ids = append(ids, id)
		}
	}
	return ids
}
