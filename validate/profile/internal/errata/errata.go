// Package errata corrects the faults of HL7's published definitions, and words the
// core invariants, which are embedded without their text.
package errata

import (
	"slices"
	"strings"
)

// An Erratum corrects one invariant. It is known by its key and its expression
// together, so it also applies to the copies in a guide's snapshots, and never to
// a guide's own invariant that happens to have the same key.
type Erratum struct {
	// Key is empty if the expression is wrong under any key.
	Key string
	// Published is the expression, or its start if that ends in "…".
	Published string
	// Corrected replaces it. "…" stands for the published expression.
	Corrected string
	Reason    string
}

// All returns the errata of invariants.
func All() []Erratum { return slices.Clone(invariants) }

// Expression returns the expression by which to evaluate an invariant.
func Expression(key, published string) string {
	for i := range invariants {
		if e := &invariants[i]; e.Corrects(key, published) {
			return strings.Replace(e.Corrected, "…", published, 1)
		}
	}
	return published
}

// Corrects reports whether the erratum is about an invariant.
func (e *Erratum) Corrects(key, published string) bool {
	if e.Key != key && e.Key != "" {
		return false
	}
	start, cut := strings.CutSuffix(e.Published, "…")
	return published == start || cut && strings.HasPrefix(published, start)
}
