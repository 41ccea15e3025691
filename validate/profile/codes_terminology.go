package profile

import "github.com/fhirkeep/fhirkeep/fhir"

// More codes of the [Binding] phase: on codings, and on the content of value sets,
// code systems and concept maps.
const (
	// CodeDisplay means that the display of a coding is none of those that a loaded
	// code system, or a value set of the element's bindings, gives to the code.
	CodeDisplay fhir.IssueCode = "CODE_DISPLAY"
	// CodeInactive means that the code system, or the terminology server, marks the
	// code as inactive or retired.
	CodeInactive fhir.IssueCode = "CODE_INACTIVE"
	// ValueSetSystem means that the system of an include or exclude is a relative URI,
	// a value set or a supplement, or what it names as a value set is a code system.
	ValueSetSystem fhir.IssueCode = "VALUE_SET_SYSTEM"
	// ValueSetCode means that a value set lists a code that its code system does not
	// have.
	ValueSetCode fhir.IssueCode = "VALUE_SET_CODE"
	// ValueSetFilter means that the operator or the value of a filter does not fit its
	// property. It is a warning if the code system does not declare the property.
	ValueSetFilter fhir.IssueCode = "VALUE_SET_FILTER"
	// CodeSystemCount means that a code system has another number of concepts than its
	// count, or has concepts although its content is not-present.
	CodeSystemCount fhir.IssueCode = "CODE_SYSTEM_COUNT"
	// CodeSystemProperty means that a code system declares a property twice, or a
	// concept gives one a value of another type. It is a warning if a property is not
	// declared, or a standard one has another type.
	CodeSystemProperty fhir.IssueCode = "CODE_SYSTEM_PROPERTY"
	// CodeSystemSupplement means that a supplement does not say that it is one, names
	// no code system, or has a code that its code system lacks.
	CodeSystemSupplement fhir.IssueCode = "CODE_SYSTEM_SUPPLEMENT"
	// ConceptMapSystem means that the source or target of a group of mappings is a
	// relative URI, a value set or a supplement.
	ConceptMapSystem fhir.IssueCode = "CONCEPT_MAP_SYSTEM"
	// ConceptMapCode means that a mapped code is not in its code system, or is outside
	// the value set that the map is from or to.
	ConceptMapCode fhir.IssueCode = "CONCEPT_MAP_CODE"
)
