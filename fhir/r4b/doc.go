// Package r4b holds the structs of FHIR R4B (4.3.0): its 141 resources, its
// datatypes, and constants for its required codes. [Model] hands them to the
// parsers and validators.
//
// The package is generated from HL7's definitions, and has the same form as
// [github.com/fhirkeep/fhirkeep/fhir/r4], whose comment explains the fields, the
// names and the methods. A program may use several releases at once. They share
// the primitives and the Extension of package fhir, but no other types.
//
// SubscriptionStatus is a resource in this release, so the status of a
// [Subscription] is a [SubscriptionStatusCode].
package r4b
