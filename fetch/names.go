package fetch

import (
	"errors"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// Names and versions come from strangers, and become parts of URLs and of a folder's
// name. With these lengths, that name stays within the 255 bytes of most file systems.
const (
	maxNameLength    = 150
	maxVersionLength = 100
)

// checkRequest refuses a name or a version that no package can have.
func checkRequest(id npm.ID) error {
	if !isPlain(id.Name, "._-", maxNameLength) {
		return errors.New("expected NAME or NAME#VERSION, with a name of letters, digits, dots, hyphens and underscores")
	}
	// A wildcard never becomes a path, so it is checked as if it were a number.
	if id.Version != "" && !isSafeVersion(strings.ReplaceAll(id.Version, "*", "0")) {
		return errors.New("expected a version such as 6.1.0, 6.1.x or latest")
	}
	return nil
}

// isSafeVersion reports whether a version can end the name of a folder in the cache.
// HL7's Java tools would take a name that ends in ".lock" for one of their locks.
func isSafeVersion(version string) bool {
	return isPlain(version, "._-+", maxVersionLength) && !isLockName(version)
}

func isLockName(name string) bool { return strings.HasSuffix(strings.ToLower(name), ".lock") }

// isPlain reports whether text is ASCII letters and digits with the given punctuation
// between them.
func isPlain(text, punctuation string, maxLength int) bool {
	if text == "" || len(text) > maxLength || strings.Trim(text, punctuation) != text || strings.Contains(text, "..") {
		return false
	}
	return !strings.ContainsFunc(text, func(r rune) bool {
		isAlphanumeric := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
		return !isAlphanumeric && !strings.ContainsRune(punctuation, r)
	})
}

// isUnpublished tells the versions that stand for the latest build of a guide.
func isUnpublished(version string) bool { return version == "current" || version == "dev" }
