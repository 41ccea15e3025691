package definitions

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// A ReleaseRange is the releases of FHIR from First to Last, such as "4.0" and "4.3".
// An end that is empty is open.
type ReleaseRange struct{ First, Last string }

// Has reports whether a FHIR version such as "4.0.1" lies in the range.
func (r ReleaseRange) Has(version string) bool {
	release := ReleaseNumber(version)
	return (r.First == "" || npm.Compare(ReleaseNumber(r.First), release) <= 0) &&
		(r.Last == "" || npm.Compare(release, ReleaseNumber(r.Last)) <= 0)
}

func (r ReleaseRange) String() string {
	switch {
	case r.First == "":
		return "up to " + r.Last
	case r.Last == "":
		return "from " + r.First + " on"
	}
	return "from " + r.First + " to " + r.Last
}

// ReleaseNumber returns "4.0" for the FHIR version "4.0.1".
func ReleaseNumber(version string) string {
	parts := strings.SplitN(version, ".", 3)
	return strings.Join(parts[:min(len(parts), 2)], ".")
}

// releasesOf returns the releases to which an extension's definition, or one of its
// contexts, is limited.
func releasesOf(v schema.Value) ReleaseRange {
	for use := range extensions(v, CorePrefix+"version-specific-use") {
		return ReleaseRange{extensionText(use, "startFhirVersion"), extensionText(use, "endFhirVersion")}
	}
	return ReleaseRange{}
}

// keepContextsOf drops the contexts that are for other releases. If all are, the extension
// itself is for other releases.
func (st *Structure) keepContextsOf(version string) {
	isForOthers := func(c Context) bool { return !c.Releases.Has(version) }
	if kept := slices.DeleteFunc(slices.Clone(st.Contexts), isForOthers); len(kept) > 0 {
		st.Contexts = kept
	} else if len(st.Contexts) > 0 {
		st.Releases = st.Contexts[0].Releases
	}
}
