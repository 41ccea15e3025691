// Package r5core embeds the core definitions of FHIR R5 (5.0.0) for package
// profile, so that validation needs no set-up and no network.
//
// Only a program that imports this package links them. They are read in place,
// each when it is first needed.
package r5core
