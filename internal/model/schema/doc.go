// Package schema turns struct tags into field tables, and gives the rest of the
// library uniform access to any element through them.
//
// A [Type] describes one Go struct and a [Field] one of its tagged fields. A
// [Value] is a handle on one element of any type. A [Member] is the values that
// an element holds under one name, in a typed field or in overflow. A [Model]
// names the types of one release. Package fhir documents the tags.
//
// A wrapper is a user's struct that embeds an element without following those
// tags' rules. See [Value.Unwrap].
//
// Two layouts are assumed, and checked when a Type is built:
//
//   - A complex element or resource starts with fhir.Core, which is one pointer
//     to an [Annex].
//   - A primitive starts with its text and a pointer to its companion, an
//     fhir.Element that holds its id, extensions and Annex.
//
// All use of package unsafe is in unsafe.go.
package schema
