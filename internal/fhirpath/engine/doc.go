// Package engine compiles FHIRPath into closures and evaluates them on
// [schema.Value], through the field tables.
//
// [Compile] gives an immutable [Program]. An [Evaluator] runs programs, one
// goroutine at a time. It keeps every collection on one stack that it reuses,
// so once warm it allocates only for new strings, decimals and large sets.
//
//	var e engine.Evaluator
//	e.Resource, e.RootResource = patient, patient
//	truth, err := e.Test(program, element)
//
// Every step charges for its work, against the [Limits] of the evaluation and the
// caller's budget. A result that is needed again is kept as a memo: dependencies.go
// says for how long, and search.go looks items up in one.
//
// Inside the package a failure unwinds by a panic with an [*Error], which the
// Evaluator's methods recover and return.
package engine
