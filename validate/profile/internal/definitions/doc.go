// Package definitions holds the conformance resources that validation needs.
// StructureDefinitions, ValueSets and CodeSystems are converted to a form that is
// the same for every FHIR release. The few others are kept as a [Document].
//
// A [Loader] gathers definitions from packages, folders and files on top of a
// release's embedded [Pack], and yields a [Set] to look them up in. Loading
// only indexes: a definition is parsed when it is first asked for, and once.
//
// Several versions of a definition may be loaded. Which one a canonical means depends
// on the package that wrote it: choose.go has the rules, and pin.go applies them.
//
// Everything that a Set returns is shared and must not be changed.
package definitions
