package npm

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Compare orders versions as semantic versioning does, and does the nearest thing for
// other schemes, such as dates. Numbers compare as numbers, a pre-release such as
// 2.0.0-ballot comes before 2.0.0, and build metadata such as +b1 has no rank.
func Compare(a, b string) int {
	numbersA, labelA := split(a)
	numbersB, labelB := split(b)
	if c := compareDotted(numbersA, numbersB); c != 0 {
		return c
	}
	switch {
	case labelA != "" && labelB == "":
		return -1
	case labelA == "" && labelB != "":
		return 1
	}
	return compareDotted(labelA, labelB)
}

// split returns "1.2.3" and "ballot" for "1.2.3-ballot+b1".
func split(version string) (numbers, label string) {
	version, _, _ = strings.Cut(version, "+")
	numbers, label, _ = strings.Cut(version, "-")
	return numbers, label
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

// Fits reports whether a version has the major and minor number of the one wanted, as
// far as that gives them.
func Fits(version, wanted string) bool { return agree(version, wanted, 2) }

// agree compares at most the first n numbers, and stops where wanted ends or has a wildcard.
func agree(version, wanted string, n int) bool {
	for range n {
		var have, want string
		have, version, _ = strings.Cut(version, ".")
		want, wanted, _ = strings.Cut(wanted, ".")
		if isWildcard(want) {
			return true
		}
		if have != want {
			return false
		}
	}
	return true
}

func isWildcard(part string) bool { return part == "" || part == "x" || part == "X" || part == "*" }

// IsExact tells a version that names one package from one that leaves a choice, such
// as "6.1.x", "6.1" or "latest". The unpublished builds "current" and "dev" are exact.
func IsExact(wanted string) bool {
	if !isNumbered(wanted) {
		return wanted != "latest" && !isWildcard(wanted)
	}
	numbers, label := split(wanted)
	parts := strings.Split(numbers, ".")
	return (len(parts) >= 3 || label != "") && !slices.ContainsFunc(parts, isWildcard)
}

func isNumbered(version string) bool { return version != "" && '0' <= version[0] && version[0] <= '9' }

// Choose returns the one of the versions that is meant by wanted: that very version, or
// the latest that a wildcard admits. A wildcard takes a pre-release only if there is no
// release, and never an unpublished build.
func Choose(versions []string, wanted string) (string, bool) {
	switch {
	case wanted != "" && slices.Contains(versions, wanted):
		return wanted, true
	case IsExact(wanted):
		return latest(versions, func(v string) bool { return Compare(v, wanted) == 0 })
	case wanted == "latest":
		wanted = "*"
	}
	return latest(versions, func(v string) bool { return isNumbered(v) && Fits(v, wanted) })
}

// Nearest returns the version that best stands in for one that is not there: the latest
// with the same major and minor number, or else with the same major number, or else of
// all. There must be at least one version.
func Nearest(versions []string, wanted string) string {
	for n := 2; n >= 0; n-- {
		if v, ok := latest(versions, func(v string) bool { return isNumbered(v) && agree(v, wanted, n) }); ok {
			return v
		}
	}
	return slices.MaxFunc(versions, Compare)
}

// latest returns the latest release that is admitted, or else the latest pre-release.
func latest(versions []string, admitted func(string) bool) (best string, found bool) {
	for _, v := range versions {
		if admitted(v) && (!found || isBetter(v, best)) {
			best, found = v, true
		}
	}
	return best, found
}

// IsPreRelease reports whether a version has a label, as 2.0.0-ballot does.
func IsPreRelease(version string) bool {
	_, label := split(version)
	return label != ""
}

func isBetter(a, b string) bool {
	if IsPreRelease(a) != IsPreRelease(b) {
		return IsPreRelease(b)
	}
	// The comparison of texts makes the choice among builds independent of their order.
	return cmp.Or(Compare(a, b), strings.Compare(a, b)) > 0
}
