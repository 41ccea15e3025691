// Package writing holds what the writers of JSON and XML have in common: their
// error, and their bounds on nesting and indentation.
package writing

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Error names an element that cannot be written.
type Error struct {
	Path   schema.Path
	Reason string // free of the element's data
}

// maxPathSteps is the longest path that an Error prints.
const maxPathSteps = 64

func (e *Error) Error() string {
	if len(e.Path) > maxPathSteps {
		return e.Path[:maxPathSteps].String() + ": further down, " + e.Reason
	}
	return e.Path.String() + ": " + e.Reason
}

// NestedInChoice is the reason for refusing a nested element, such as
// Patient.contact, as the value of a choice.
const NestedInChoice = "a choice cannot hold a nested element, whose type has no name"

// A Walk is the state of a descent through a tree of elements: how deep it is, and
// its first fault. The zero Walk is at the root.
type Walk struct {
	depth int
	// anchors[i] is the ancestor at depth 1<<i. Comparing each element with the
	// nearest anchor above it finds a cycle within a few rounds (Brent's method), so
	// a large element that contains itself is not written thousands of times first.
	anchors [16]schema.Value

	reason  string
	culprit schema.Value
}

// firstAnchor is the depth from which cycles are looked for. Nearly all elements
// lie above it.
const firstAnchor = 8

// Enter goes down into v, and reports whether the walk may go on. It may not after
// a fault, such as that v contains itself. If it may, a call of Leave is due.
func (w *Walk) Enter(v schema.Value) bool {
	w.depth++
	return w.depth < firstAnchor || w.checkDeep(v)
}

// Leave undoes the last Enter.
func (w *Walk) Leave() { w.depth-- }

func (w *Walk) checkDeep(v schema.Value) bool {
	switch level := bits.Len(uint(w.depth)) - 1; {
	case w.Failed():
	case w.depth > schema.MaxDepth:
		w.Fail(v, fmt.Sprintf("elements are nested over %d deep", schema.MaxDepth))
	case w.depth == 1<<level:
		w.anchors[level] = v
	case w.anchors[level] == v:
		w.Fail(v, "the element contains itself")
	}
	return !w.Failed()
}

// Fail records a fault of the element culprit. Only the first call counts.
func (w *Walk) Fail(culprit schema.Value, reason string) {
	if !w.Failed() {
		w.culprit, w.reason = culprit, reason
		w.depth += firstAnchor + schema.MaxDepth // so that every Enter from now on takes a closer look
	}
}

// Failed reports whether Fail has been called.
func (w *Walk) Failed() bool { return w.reason != "" }

// Err returns the fault of a walk that has failed. It searches root for the
// culprit, so that no path has to be kept while all goes well.
func (w *Walk) Err(root schema.Value) *Error {
	err := &Error{Path: schema.Root(root), Reason: w.reason}
	schema.Walk(root, func(path schema.Path, v schema.Value) bool {
		found := v == w.culprit || v.Holder() == w.culprit
		if found {
			err.Path = slices.Clone(path)
		}
		return !found
	})
	return err
}

// maxIndent is the level beyond which lines are indented no further. Without it,
// deeply nested input would give output a thousand times its size. HL7's deepest
// examples just reach it.
const maxIndent = 24

// lineStart is a line break and the spaces of maxIndent levels.
const lineStart = "\n                                                "

// LineStart returns a line break and the indentation of a level.
func LineStart(level int) string { return lineStart[:1+2*min(level, maxIndent)] }
