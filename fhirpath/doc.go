// Package fhirpath evaluates FHIRPath expressions on the structs of any release,
// custom resources and overflow included.
//
// [Compile] an expression once. The [Expression] never changes, and goroutines
// may share it.
//
//	official := fhirpath.MustCompile("name.where(use = 'official').given")
//	given, err := fhirpath.Select[string](ctx, official, patient)
//
// [Expression.Evaluate] returns a list of [Item]. An item is either an element
// of the input, as a pointer into the caller's struct, or a value that the
// expression computed. [Expression.Bool], [Expression.Text] and [Select] are
// shorter ways to plain Go values.
//
// In FHIRPath a name that matches nothing gives an empty result, so a misspelled
// element goes unnoticed. [Expression.Check] finds such mistakes without data.
//
// # Limits
//
// An expression may be 64 KiB long and nested 200 deep. An evaluation ends with
// an error when it passes its [Limits], or when its context is done. No
// expression panics. Errors quote the expression, but never the data.
//
// # The language
//
// The package implements FHIRPath 2.0, FHIR's additions to it, and functions of
// later versions. docs/fhirpath.md lists them, and says what is done where the
// specification leaves a choice.
package fhirpath
