// Package r4core embeds the core definitions of FHIR R4 (4.0.1) for package
// profile, so that validation needs no set-up and no network.
//
// Only a program that imports this package links them. They are read in place,
// each when it is first needed.
package r4core
