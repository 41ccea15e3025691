// Package finding fills in an issue from the catalogue of codes.
package finding

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
)

// New returns an issue with the severity, type and label of its code. A code
// that the catalogue does not know, such as a user's own, makes an error.
func New(code fhir.IssueCode, message string) fhir.Issue {
	entry, _ := codes.Lookup(string(code))
	return fhir.Issue{
		Code:     code,
		Severity: fhir.Severity(cmp.Or(entry.Severity, codes.Error)),
		Type:     cmp.Or(entry.Type, "invalid"),
		Label:    entry.Label,
		Message:  cmp.Or(message, entry.Label),
	}
}

// maxValue is the number of bytes of an offending value that an issue keeps.
const maxValue = 200

// Value returns an offending value as an issue keeps it: cut short, and copied
// so that it pins no input.
func Value(text string) string {
	if len(text) <= maxValue {
		return strings.Clone(text)
	}
	end := maxValue
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}
