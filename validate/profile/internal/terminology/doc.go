// Package terminology tells whether a code is in a value set or a code system. It
// goes by the loaded definitions, by HL7's terminology, which is built in, and by
// the grammars of a few well-known systems.
//
// There are three answers, since most of the world's terminology is not at hand.
// [Unknown] means that the code could not be checked, and is never a reason to
// refuse it.
//
// A [Catalog] compiles each [CodeSystem] and [ValueSet] once. A code system has one
// edition for each of its versions that is at hand. A value set is a list of rules,
// one for each include and exclude, and is never expanded: each question is put to
// the rules, and its cost is charged to the budget of the [Inquiry] that asks it.
package terminology
