package npm

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// ManifestName is the name of the manifest within the folder "package".
const ManifestName = "package.json"

// A Manifest is what a package says about itself.
type Manifest struct {
	ID
	// Canonical starts the URLs of most of the package's definitions.
	Canonical string
	// FHIRVersions are those that the package is for. It is empty if nothing tells.
	FHIRVersions []string
	// Needs are the packages that it depends on, sorted and under their real names.
	// The core packages are left out, since their definitions are built in.
	Needs []ID
}

// ParseManifest reads a package.json.
func ParseManifest(data []byte) (Manifest, error) {
	var file struct {
		Name         string            `json:"name"`
		Version      string            `json:"version"`
		Canonical    string            `json:"canonical"`
		FHIRVersions versionList       `json:"fhirVersions"`
		OlderList    versionList       `json:"fhir-version-list"`
		Dependencies map[string]string `json:"dependencies"`
	}
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &file); err != nil {
		return Manifest{}, fmt.Errorf("reading %s: %w", ManifestName, err)
	}
	if file.Name == "" {
		return Manifest{}, errors.New(ManifestName + " names no package")
	}

	m := Manifest{ID: ID{file.Name, file.Version}, Canonical: file.Canonical}
	var coreVersions []string
	for key, version := range file.Dependencies {
		need := dependency(key, version)
		if fhirVersion, isCore := coreVersion(need); isCore {
			coreVersions = append(coreVersions, fhirVersion)
		} else {
			m.Needs = append(m.Needs, need)
		}
	}
	slices.SortFunc(m.Needs, func(a, b ID) int {
		return cmp.Or(strings.Compare(a.Name, b.Name), strings.Compare(a.Version, b.Version))
	})
	slices.Sort(coreVersions)

	switch {
	case len(file.FHIRVersions) > 0:
		m.FHIRVersions = file.FHIRVersions
	case len(file.OlderList) > 0:
		m.FHIRVersions = file.OlderList
	default:
		m.FHIRVersions = slices.Compact(coreVersions)
	}
	return m, nil
}

// A versionList is a list of strings, for which some manifests have a single string.
type versionList []string

func (l *versionList) UnmarshalJSON(data []byte) error {
	var one string
	if json.Unmarshal(data, &one) != nil {
		return json.Unmarshal(data, (*[]string)(l))
	}
	if one != "" {
		*l = versionList{one}
	}
	return nil
}

// dependency resolves an alias, by which a package can need two versions of another.
// FHIR writes one as "alias@npm:name": "1.0.0", and npm as "alias": "npm:name@1.0.0".
func dependency(key, version string) ID {
	if _, name, ok := strings.Cut(key, "@npm:"); ok {
		return ID{name, version}
	}
	if target, ok := strings.CutPrefix(version, "npm:"); ok {
		name, version, _ := strings.Cut(target, "@")
		return ID{name, version}
	}
	return ID{key, version}
}

// IsFHIR tells the manifest of a FHIR package from that of a JavaScript project.
func (m Manifest) IsFHIR() bool {
	return m.Canonical != "" || len(m.FHIRVersions) > 0 ||
		slices.ContainsFunc(m.Needs, func(need ID) bool { return strings.Contains(need.Name, ".fhir.") })
}

// IsFor reports whether the package can be used with a FHIR version. Guides for R4 are
// in common use with R4B, so only the major version must agree.
func (m Manifest) IsFor(fhirVersion string) bool {
	major := func(version string) string { return strings.TrimSuffix(ReleaseName(version), "B") }
	return len(m.FHIRVersions) == 0 ||
		slices.ContainsFunc(m.FHIRVersions, func(own string) bool { return major(own) == major(fhirVersion) })
}

// IsCore tells the packages in which HL7 publishes a release itself.
func IsCore(name string) bool {
	_, isCore := coreVersion(ID{Name: name})
	return isCore
}

// coreVersion returns the FHIR version of a core package.
func coreVersion(id ID) (fhirVersion string, isCore bool) {
	name := strings.ToLower(id.Name)
	if name == "hl7.fhir.core" {
		return id.Version, true
	}
	for _, r := range releases() {
		stem := "hl7.fhir." + r.inPackages
		if name == stem+".core" || name == stem+".examples" {
			return r.version, true
		}
	}
	return "", false
}

type release struct{ name, version, inPackages string }

func releases() [6]release {
	return [...]release{
		{"DSTU2", "1.0.2", "r2"}, {"STU3", "3.0.2", "r3"}, {"R4", "4.0.1", "r4"},
		{"R4B", "4.3.0", "r4b"}, {"R5", "5.0.0", "r5"}, {"R6", "6.0.0", "r6"},
	}
}

// ReleaseName returns the name of the release with a FHIR version: "R4" for "4.0.1".
// A version that belongs to no release is returned as it is.
func ReleaseName(fhirVersion string) string {
	if Fits(fhirVersion, "4.1") {
		return "R4B" // its ballot
	}
	for _, r := range releases() {
		if Fits(r.version, fhirVersion) && fhirVersion != "" || strings.EqualFold(fhirVersion, r.name) {
			return r.name
		}
	}
	return fhirVersion
}
