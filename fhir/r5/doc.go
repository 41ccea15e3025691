// Package r5 holds the structs of FHIR R5 (5.0.0): its 158 resources, its
// datatypes, and constants for its required codes. [Model] hands them to the
// parsers and validators.
//
// The package is generated from HL7's definitions, and has the same form as
// [github.com/fhirkeep/fhirkeep/fhir/r4], whose comment explains the fields, the
// names and the methods. A program may use several releases at once. They share
// the primitives and the Extension of package fhir, but no other types.
//
// The abstract types that R5 adds have no structs: what the specification
// derives from DataType embeds [fhir.Element], what it derives from BackboneType
// embeds [fhir.BackboneElement], and each canonical resource declares its own
// url, version and status. SubscriptionStatus is a resource in this release, so
// the status of a [Subscription] is a [SubscriptionStatusCode].
package r5
