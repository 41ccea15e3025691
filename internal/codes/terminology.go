package codes

// The codes of the checks of terminology.
const (
	CodeDisplay  = "CODE_DISPLAY"
	CodeInactive = "CODE_INACTIVE"

	ValueSetSystem       = "VALUE_SET_SYSTEM"
	ValueSetCode         = "VALUE_SET_CODE"
	ValueSetFilter       = "VALUE_SET_FILTER"
	CodeSystemCount      = "CODE_SYSTEM_COUNT"
	CodeSystemProperty   = "CODE_SYSTEM_PROPERTY"
	CodeSystemSupplement = "CODE_SYSTEM_SUPPLEMENT"
	ConceptMapSystem     = "CONCEPT_MAP_SYSTEM"
	ConceptMapCode       = "CONCEPT_MAP_CODE"
)

// terminologyCodes are raised by the checks of code systems, value sets and concept maps.
var terminologyCodes = []Entry{
	{
		Code: CodeDisplay, Name: CodeDisplay,
		Severity: Warning, Type: "code-invalid", Label: "display is not that of the code",
		Doc: "The display of a coding is none of those that a loaded code system, or a value set of the element's bindings, gives to the code.",
	},
	{
		Code: CodeInactive, Name: CodeInactive,
		Severity: Warning, Type: "business-rule", Label: "code is no longer in use",
		Doc: "The code system, or the terminology server, marks the code as inactive or retired.",
	},
	{
		Code: ValueSetSystem, Name: ValueSetSystem,
		Severity: Error, Type: "invalid", Label: "value set draws on no code system",
		Doc: "The system of an include or exclude is a relative URI, a value set or a supplement, or what it names as a value set is a code system.",
	},
	{
		Code: ValueSetCode, Name: ValueSetCode,
		Severity: Warning, Type: "code-invalid", Label: "value set lists an unknown code",
		Doc: "A value set lists a code that its code system does not have.",
	},
	{
		Code: ValueSetFilter, Name: ValueSetFilter,
		Severity: Error, Type: "invalid", Label: "invalid filter",
		Doc: "The operator or the value of a filter does not fit its property. It is a warning if the code system does not declare the property.",
	},
	{
		Code: CodeSystemCount, Name: CodeSystemCount,
		Severity: Error, Type: "invalid", Label: "wrong number of concepts",
		Doc: "A code system has another number of concepts than its count, or has concepts although its content is not-present.",
	},
	{
		Code: CodeSystemProperty, Name: CodeSystemProperty,
		Severity: Error, Type: "invalid", Label: "invalid property",
		Doc: "A code system declares a property twice, or a concept gives one a value of another type. It is a warning if a property is not declared, or a standard one has another type.",
	},
	{
		Code: CodeSystemSupplement, Name: CodeSystemSupplement,
		Severity: Error, Type: "invalid", Label: "invalid supplement",
		Doc: "A supplement does not say that it is one, names no code system, or has a code that its code system lacks.",
	},
	{
		Code: ConceptMapSystem, Name: ConceptMapSystem,
		Severity: Error, Type: "invalid", Label: "concept map names no code system",
		Doc: "The source or target of a group of mappings is a relative URI, a value set or a supplement.",
	},
	{
		Code: ConceptMapCode, Name: ConceptMapCode,
		Severity: Error, Type: "code-invalid", Label: "concept map has a wrong code",
		Doc: "A mapped code is not in its code system, or is outside the value set that the map is from or to. It is a warning for the code of unmapped.",
	},
}
