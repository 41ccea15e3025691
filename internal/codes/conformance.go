package codes

// The codes for the content of conformance resources, which package validate/profile publishes.
const (
	BaseConflict            = "BASE_CONFLICT"
	BaseNotChecked          = "BASE_NOT_CHECKED"
	ContextInvalid          = "CONTEXT_INVALID"
	SearchParameterMismatch = "SEARCH_PARAMETER_MISMATCH"
	OperationMismatch       = "OPERATION_MISMATCH"
	GuideInvalid            = "GUIDE_INVALID"
	ReferenceQuery          = "REFERENCE_QUERY"
	ExtensionRelease        = "EXTENSION_RELEASE"
)

// conformanceCodes are raised by the checks of profiles, search parameters and guides.
var conformanceCodes = []Entry{
	{
		Code: BaseConflict, Name: BaseConflict,
		Severity: Error, Type: "business-rule", Label: "profile conflicts with its base",
		Doc: "A profile allows what its base rules out, or gives the key of an invariant a second meaning.",
	},
	{
		Code: BaseNotChecked, Name: BaseNotChecked,
		Severity: Information, Type: "not-found", Label: "base not at hand",
		Doc: "The definition from which a profile or a search parameter derives is missing or broken, so the two were not compared.",
	},
	{
		Code: ContextInvalid, Name: ContextInvalid,
		Severity: Error, Type: "value", Label: "context names no element",
		Doc: "The definition of an extension has a context that names an element which its type has in no release.",
	},
	{
		Code: SearchParameterMismatch, Name: SearchParameterMismatch,
		Severity: Error, Type: "business-rule", Label: "search parameter differs from its definition",
		Doc: "A search parameter has another type, or is for another resource type, than the one that it derives from or names as its definition.",
	},
	{
		Code: OperationMismatch, Name: OperationMismatch,
		Severity: Error, Type: "business-rule", Label: "operation differs from its profile",
		Doc: "The profile of an operation's input or output gives a parameter a type or a cardinality that the operation rules out.",
	},
	{
		Code: GuideInvalid, Name: GuideInvalid,
		Severity: Error, Type: "business-rule", Label: "invalid implementation guide",
		Doc: "An ImplementationGuide has a global profile that is for another type, or a dependency with an empty version.",
	},
	{
		Code: ReferenceQuery, Name: ReferenceQuery,
		Severity: Error, Type: "value", Label: "invalid query in a reference",
		Doc: "The query of a conditional reference is not a list of search parameters with their values.",
	},
	{
		Code: ExtensionRelease, Name: ExtensionRelease,
		Severity: Error, Type: "structure", Label: "extension is for other releases",
		Doc: "The definition of the extension limits it to other releases of FHIR.",
	},
}
