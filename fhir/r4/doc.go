// Package r4 holds the structs of FHIR R4 (4.0.1): its 146 resources, its
// datatypes, and constants for its required codes. [Model] hands them to the
// parsers and validators. Package fhir has the primitives and explains the tags.
//
// The most used types are written by hand and the rest are generated, all in one
// form. A test holds every one of them to HL7's definitions.
//
// # Fields
//
//	Element                     Field               Absent
//	a primitive                 fhir.Date           the zero value
//	a code from a fixed list    fhir.Enum[NameUse]  the zero value
//	a complex element           *Period             nil
//	a list                      []HumanName         empty
//	a choice, such as value[x]  fhir.Datatype       nil
//	a nested resource           fhir.Resource       nil
//
// A choice and a nested resource always hold pointers, such as *Quantity,
// *fhir.String or *Patient. A field's tag lists the types that a choice allows.
//
// A code is an Enum if its binding is required and HL7's definitions list all
// its codes. MIME types, languages and currencies are a plain fhir.Code.
//
// # Names
//
// A field has its element's name in Go's spelling: fullUrl is FullURL. An element
// that has children is a struct named for its path: Bundle.entry.request is
// [BundleEntryRequest]. A type of codes is named for its value set, and each
// constant for its type and code: [ObservationStatusFinal].
//
// # Methods
//
// Every struct has a method Model, which returns [Model], and every resource has
// ResourceType and ResourceID.
//
// Every concrete struct has MarshalJSON and UnmarshalJSON, so encoding/json and
// its peers write FHIR JSON and read it in the default mode. Packages serialize
// and deserialize are faster, and offer the other modes.
//
// Every resource also has MarshalXML and UnmarshalXML. On any other element,
// encoding/xml fails.
//
// Go promotes the methods of an embedded type. A struct of your own that embeds
// a concrete type such as [Patient] is therefore marshaled as that Patient alone,
// without your other fields: give the Patient a named field instead. A custom
// resource embeds [DomainResource] or [Resource], whose JSON and XML methods only fail.
package r4
