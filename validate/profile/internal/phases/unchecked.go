package phases

import "github.com/fhirkeep/fhirkeep/internal/codes/finding"

// An Unchecked counts the things of one kind and name that could not be checked.
// Package validate/profile documents it.
type Unchecked struct {
	Kind  UncheckedKind
	Name  string
	Count int
}

// An UncheckedKind says what could not be checked.
type UncheckedKind string

// The kinds, each with what its name is.
const (
	UncheckedCodes     UncheckedKind = "codes"     // the URL of their system
	UncheckedValueSet  UncheckedKind = "value-set" // the URL
	UncheckedProfile   UncheckedKind = "profile"   // the canonical
	UncheckedExtension UncheckedKind = "extension" // the URL
	UncheckedInvariant UncheckedKind = "invariant" // the key
	UncheckedForm      UncheckedKind = "form"      // the canonical of the Questionnaire
	UncheckedByGuides  UncheckedKind = "no-guide"  // the type of the resource
)

// maxUncheckedNames bounds the record, since the data chooses the names. Further
// ones are counted under the empty name.
const maxUncheckedNames = 100

// maxUncheckedName is the length beyond which a name is cut short.
const maxUncheckedName = 200

// noteUnchecked records that one thing could not be checked. Trials record nothing,
// since the main walk sees the same elements.
func (w *walk) noteUnchecked(kind UncheckedKind, name string) {
	if w.trial != nil {
		return
	}
	f := &w.findings
	w.charge(len(f.unchecked) / 4)
	if f.countUnchecked(kind, name) {
		return
	}
	// A long name is kept cut short, so it has to be looked for in that form too.
	if len(name) > maxUncheckedName {
		name = finding.Value(name)
		if f.countUnchecked(kind, name) {
			return
		}
	}
	if len(f.unchecked) >= maxUncheckedNames {
		name = ""
		if f.countUnchecked(kind, name) {
			return
		}
	}
	f.unchecked = append(f.unchecked, Unchecked{kind, name, 1})
}

// countUnchecked adds one to an item of the record, and reports whether there is that item.
func (f *findings) countUnchecked(kind UncheckedKind, name string) bool {
	for i := range f.unchecked {
		if u := &f.unchecked[i]; u.Name == name && u.Kind == kind {
			u.Count++
			return true
		}
	}
	return false
}
