// Package deserialize reads FHIR JSON and XML into structs without losing data.
//
// [Deserialize] and [TryDeserialize] read a type that the caller knows. A
// [Deserializer] reads any resource of a model, alone or from a stream. The format
// and the encoding are detected from the input, and no result aliases the input.
//
// Reading goes on past every fault that it can, keeps what fits no field in
// overflow, and reports each irregularity as an [fhir.Issue] with a stable code.
// The mode, with [Ignoring] and [Enforcing], then decides which issues fail the
// read. A failed read still gives all the data and all the issues, in a
// [DeserializationFailed].
//
// The package imports no release of FHIR, so a program links only those that it
// names.
package deserialize
