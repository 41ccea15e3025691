// Package modes says which issues fail a read.
//
// A parser keeps all the data that it can and reports every irregularity,
// whatever the mode. A [Filter], which starts from a [Mode], then sets some
// issues aside. Any issue that is left, a warning too, fails the read.
package modes

import (
	"fmt"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/validate"
)

// A Mode is a preset of what to check and what to tolerate.
type Mode uint8

// The modes.
const (
	// Default validates all but the narrative, and tolerates nothing.
	Default Mode = iota
	// Strict is Default with FHIR's full rules for the narrative.
	Strict
	// NoOverflow tolerates whatever leaves all data usable in typed fields.
	NoOverflow
	// Recoverable tolerates whatever loses no data.
	Recoverable
	// BackwardsCompatible tolerates what another release of FHIR may bring:
	// unknown elements, codes, choice types and resources, and respelled names.
	BackwardsCompatible
	// SyntaxOnly checks the rules of JSON or XML alone, and tolerates nothing.
	SyntaxOnly
	// Ostrich checks nothing and tolerates all, even the loss of data. Only input
	// that cannot be read fails.
	Ostrich
)

var names = [...]string{"default", "strict", "no-overflow", "recoverable", "backwards-compatible", "syntax-only", "ostrich"}

// String returns the mode's name on the command line, such as "no-overflow".
func (m Mode) String() string {
	if int(m) < len(names) {
		return names[m]
	}
	return fmt.Sprintf("Mode(%d)", m)
}

// MarshalText returns the name that String gives.
func (m Mode) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText sets the mode by the name that String gives, so that a flag or a
// configuration file can hold one.
func (m *Mode) UnmarshalText(text []byte) error {
	for i, name := range names {
		if name == string(text) {
			*m = Mode(i)
			return nil
		}
	}
	return fmt.Errorf("unknown mode %q: use one of %s", text, strings.Join(names[:], ", "))
}

// Validates reports whether the mode runs the validator.
func (m Mode) Validates() bool { return m != SyntaxOnly && m != Ostrich }

// Narrative returns how far the mode checks the narrative.
func (m Mode) Narrative() validate.Narrative {
	if m == Strict {
		return validate.NarrativeFull
	}
	return validate.NarrativeOff
}

// Filter returns the filter that ignores what the mode tolerates.
func (m Mode) Filter() Filter { return Filter{mode: m} }

func (m Mode) ignores(code fhir.IssueCode, severity fhir.Severity) bool {
	switch m {
	case NoOverflow:
		entry, _ := codes.Lookup(string(code))
		return severity != fhir.SeverityFatal && !entry.Overflow
	case Recoverable:
		return severity != fhir.SeverityFatal
	case BackwardsCompatible:
		switch code {
		case validate.ChoiceTypeNotAllowed, validate.InvalidCodedValue, validate.UnknownElement,
			validate.UnknownResourceType, validate.WrongCasedElement, validate.WrongCasedResourceType:
			return true
		}
	}
	return m == Ostrich
}
