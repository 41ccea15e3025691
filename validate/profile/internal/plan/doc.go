// Package plan compiles definitions into the tables that validation walks.
//
// Several element definitions can apply to one value at once: those of its type,
// of the element in each profile, of a slice, of an extension. Each is a [Source].
// A [Plan] merges a list of sources for one Go type, without repeats, and has a
// [Member] for each of the type's fields.
//
// Plans form an automaton that is built as it is used. [Member.Plan] leads to a
// child, and [Plan.With] adds a [Layer] that only the data can choose, such as a
// slice or a claimed profile. Equal lists of sources give the same Plan, so
// recursive types need only finitely many. The data chooses which are built, so they
// are kept in a cache of bounded size.
//
// Everything here is safe for concurrent use, and must not be changed.
package plan
