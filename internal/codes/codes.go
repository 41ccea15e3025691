// Package codes is the catalogue of issue codes. Whatever depends on a code
// (its severity, the modes that ignore it, the reference in the manual) reads
// it from here.
package codes

import (
	"slices"
	"sync"
)

// Severities, as an OperationOutcome spells them.
const (
	Fatal       = "fatal"
	Error       = "error"
	Warning     = "warning"
	Information = "information"
)

// An Entry describes one code.
type Entry struct {
	Code     string
	Name     string // such as DUPLICATE_PROPERTY
	Severity string
	Type     string // the issue type in an OperationOutcome
	Label    string // a few words for a summary
	Overflow bool   // after it, a typed field may not hold a usable value
	Doc      string // when it is raised, and what becomes of the data
}

// All returns the catalogue in the order of the manual.
func All() []Entry {
	return slices.Concat(Reading(), profileCodes, terminologyCodes, conformanceCodes, formsCodes)
}

// Reading returns the codes that deserialization raises.
func Reading() []Entry { return slices.Concat(jsonCodes, xmlCodes, validatorCodes, readCodes) }

var byCode = sync.OnceValue(func() map[string]*Entry {
	index := make(map[string]*Entry)
	for _, entry := range All() {
		index[entry.Code] = &entry
	}
	return index
})

// Lookup returns the entry of a code.
func Lookup(code string) (Entry, bool) {
	if entry := byCode()[code]; entry != nil {
		return *entry, true
	}
	return Entry{}, false
}
