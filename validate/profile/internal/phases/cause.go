package phases

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// One wrong value can raise many issues: its resource misses a profile, so the entry is
// in no slice, so that slice is short, and each reference to the resource fails. All of
// them carry the same cause. The one closest to it stands for the cause, and the others
// are marked as its consequences.

// A cause is a fault that is not due to another.
type cause struct {
	element schema.Value
	member  string // of the element, if the fault lies below it
	code    fhir.IssueCode
	rule    string
}

// causeInReading stands for whatever error reading has found.
func causeInReading() cause { return cause{code: "reading"} }

// A failure says why a value does not meet a definition.
type failure struct {
	// reason describes the cause, with its path from the value that has it.
	reason string
	cause  cause
	// distance is the number of trials between the one who asks and the cause.
	distance int

	// These tell which of several definitions the value came nearest to: it names that
	// one in meta.profile, or else it passed the most checks before it failed.
	claimed, claimIsKnown bool
	progress              int
}

// isNearerThan compares two failures of one value. Either may be nil.
func (f *failure) isNearerThan(other *failure) bool {
	switch {
	case f == nil || other == nil:
		return f != nil
	case f.claimed != other.claimed:
		return f.claimed
	}
	return f.progress > other.progress
}

// causeOf returns the cause of a fault at the current element, and how far away it is.
func (w *walk) causeOf(f *fault) (c cause, distance int) {
	if f.because != nil {
		return f.because.cause, f.because.distance
	}
	c = cause{code: f.code, rule: f.rule}
	if len(w.frames) > 0 {
		c.element = w.top().value
	}
	if len(f.below) > 0 {
		c.member = f.below[0].Name
	}
	return c, 0
}

// markConsequences marks each error whose cause another error states more directly.
func markConsequences(issues []Issue) {
	closest := make(map[cause]*Issue)
	for i := range issues {
		issue := &issues[i]
		if other := closest[issue.cause]; isError(issue.Severity) && (other == nil || issue.distance < other.distance) {
			closest[issue.cause] = issue
		}
	}
	for i := range issues {
		issue := &issues[i]
		issue.Consequence = issue.explained && closest[issue.cause] != nil && closest[issue.cause] != issue
	}
}
