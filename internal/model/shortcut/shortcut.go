// Package shortcut holds what the parsers and the tag validator share beyond the
// validator's public interface, so that package validate need not export it.
package shortcut

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Element is what a parser passes to validate.Tags in place of an element, to
// spare it work. No other validator gets one.
type Element struct {
	// Base is nil. It only lets an Element stand for a fhir.Base.
	fhir.Base

	Value schema.Value
	// Sound has the Bit of each field that needs no look.
	Sound uint64
	// Wanted is asked about each finding before that has its message and its index.
	// Only those that it accepts are reported.
	Wanted func(code fhir.IssueCode, rule, member string) bool
}

// The messages of two findings of the validator that a parser raises itself when it
// streams a list, which the validator then never sees.
const (
	NullItem      = "expected a value or extensions in each item of the list, found null"
	SingleForList = "expected a list, found a single value"
)
