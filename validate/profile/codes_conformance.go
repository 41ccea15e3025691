package profile

import "github.com/fhirkeep/fhirkeep/fhir"

// The codes with which the [Structural] phase reports the content of conformance resources.
const (
	// BaseConflict means that a profile allows what its base rules out, or gives the
	// key of an invariant a second meaning.
	BaseConflict fhir.IssueCode = "BASE_CONFLICT"
	// BaseNotChecked means that the definition from which a profile or a search
	// parameter derives is missing or broken, so the two were not compared.
	BaseNotChecked fhir.IssueCode = "BASE_NOT_CHECKED"
	// ContextInvalid means that the definition of an extension has a context that names
	// an element which its type has in no release.
	ContextInvalid fhir.IssueCode = "CONTEXT_INVALID"
	// SearchParameterMismatch means that a search parameter has another type, or is for
	// another resource type, than the one that it derives from or names as its definition.
	SearchParameterMismatch fhir.IssueCode = "SEARCH_PARAMETER_MISMATCH"
	// OperationMismatch means that the profile of an operation's input or output gives a
	// parameter a type or a cardinality that the operation rules out.
	OperationMismatch fhir.IssueCode = "OPERATION_MISMATCH"
	// GuideInvalid means that an ImplementationGuide has a global profile that is for
	// another type, or a dependency with an empty version.
	GuideInvalid fhir.IssueCode = "GUIDE_INVALID"
)

// ReferenceQuery is a code of the [Reference] phase. It means that the query of a
// conditional reference is not a list of search parameters with their values.
const ReferenceQuery fhir.IssueCode = "REFERENCE_QUERY"

// ExtensionRelease is a code of the [Extension] phase. It means that the definition of
// the extension limits it to other releases of FHIR.
const ExtensionRelease fhir.IssueCode = "EXTENSION_RELEASE"
