// Package definitions holds the conformance resources that validation needs:
// StructureDefinitions, ValueSets and CodeSystems, in a form that is the same
// for every FHIR release.
//
// A [Loader] gathers definitions from packages, folders and files on top of a
// release's embedded [Pack], and yields a [Set] to look them up in. Loading
// only indexes: a definition is parsed when it is first asked for, and once.
//
// Everything that a Set returns is shared and must not be changed.
package definitions
