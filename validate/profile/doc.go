// Package profile validates resources against profiles, such as those of US Core,
// with no server and no network.
//
// A [Validator] is made from the model and the embedded core definitions of one
// release, and from any further packages:
//
//	v, err := profile.New(r4.Model, r4core.Definitions, profile.WithPackage("hl7.fhir.us.core#3.1.0"))
//	result, err := v.Validate(ctx, data)
//
// A resource is held to the definition of its type, to the profiles that it
// claims in meta.profile, and to those that the caller names. So are the resources
// in it. What is wrong with the resource is in the [Result]; an error means that
// the run itself failed.
//
// The checks are grouped in nine phases (see [Phase]), which can be switched off
// with [Without] and added to with [WithPhase]. A fatal issue means that data was
// lost in reading, and skips the later phases. What cannot be checked, such as a
// code of a system that is not loaded, is never an error, and is counted in
// [Result.Unchecked]. The work of a validation is bounded by the size of its
// input; see [WorkLimit].
package profile
