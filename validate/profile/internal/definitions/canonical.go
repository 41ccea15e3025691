package definitions

import (
	"cmp"
	"strconv"
	"strings"
)

// SplitCanonical splits "url|version" into its parts. The version may be empty.
func SplitCanonical(canonical string) (url, version string) {
	url, version, _ = strings.Cut(canonical, "|")
	return url, version
}

// TypeURL returns the canonical URL of the type that a type code names.
func TypeURL(code string) string {
	if strings.Contains(code, ":") {
		return code
	}
	return CorePrefix + code
}

// compareVersions orders versions as semantic versioning does, and does the
// nearest thing for those of other schemes, such as dates: numbers compare as
// numbers, and a labelled version such as 2.0.0-ballot comes before 2.0.0.
func compareVersions(a, b string) int {
	a, labelA, labelledA := strings.Cut(a, "-")
	b, labelB, labelledB := strings.Cut(b, "-")
	if c := compareDotted(a, b); c != 0 {
		return c
	}
	switch {
	case labelledA && !labelledB:
		return -1
	case labelledB && !labelledA:
		return 1
	}
	return compareDotted(labelA, labelB)
}

func compareDotted(a, b string) int {
	for a != "" || b != "" {
		var partA, partB string
		partA, a, _ = strings.Cut(a, ".")
		partB, b, _ = strings.Cut(b, ".")
		c := strings.Compare(partA, partB)
		x, errA := strconv.ParseUint(partA, 10, 64)
		y, errB := strconv.ParseUint(partB, 10, 64)
		if errA == nil && errB == nil {
			c = cmp.Compare(x, y)
		}
		if c != 0 {
			return c
		}
	}
	return 0
}

// versionFits reports whether a version can stand in for the one wanted: it
// differs at most in the patch number, or in parts that wanted leaves out or
// gives as a wildcard.
func versionFits(version, wanted string) bool {
	for range 2 {
		var have, want string
		have, version, _ = strings.Cut(version, ".")
		want, wanted, _ = strings.Cut(wanted, ".")
		if want == "" || want == "x" || want == "*" {
			return true
		}
		if have != want {
			return false
		}
	}
	return true
}
