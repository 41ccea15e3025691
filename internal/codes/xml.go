package codes

var xmlCodes = []Entry{
	{
		Code: "XML101", Name: "EMPTY_ELEMENT_NAMESPACE",
		Severity: Error, Type: "structure", Label: "element has no namespace",
		Doc: "An element has no namespace. It is read as FHIR's.",
	},
	{
		Code: "XML105", Name: "CHOICE_ELEMENT_MUST_HAVE_SUFFIX",
		Severity: Error, Type: "structure", Label: "choice has no type suffix",
		Doc: "A choice has no type suffix. It is kept under a dynamic type.",
	},
	{
		Code: "XML107", Name: "INCORRECT_XHTML_NAMESPACE",
		Severity: Error, Type: "structure", Label: "narrative is not in the XHTML namespace",
		Doc: "A narrative's `div` is not in the XHTML namespace. It is kept.",
	},
	{
		Code: "XML109", Name: "ELEMENT_OUT_OF_ORDER",
		Severity: Error, Type: "structure", Label: "element out of order",
		Doc: "An element comes after one that should follow it. It is read as usual.",
	},
	{
		Code: "XML110", Name: "MULTIPLE_ELEMENTS_IN_RESOURCE_CONTAINER",
		Severity: Fatal, Type: "structure", Label: "several resources in one container",
		Doc: "An element that holds a resource holds several. Only one is kept.",
	},
	{
		Code: "XML111", Name: "NO_ATTRIBUTES_ALLOWED_ON_RESOURCE_CONTAINER",
		Severity: Fatal, Type: "structure", Label: "attribute on a resource container",
		Doc: "An element that holds a resource has an attribute, which is lost.",
	},
	{
		Code: "XML112", Name: "INCORRECT_ELEMENT_NAMESPACE",
		Severity: Error, Type: "structure", Label: "element in the wrong namespace",
		Doc: "An element is in another namespace than FHIR's. It is read by its local name.",
	},
	{
		Code: "XML113", Name: "DISALLOWED_NODE_TYPE",
		Severity: Fatal, Type: "structure", Label: "text among elements",
		Doc: "Text or CDATA stands among FHIR elements, and is lost.",
	},
	{
		Code: "XML114", Name: "INCORRECT_ATTRIBUTE_NAMESPACE",
		Severity: Error, Type: "structure", Label: "attribute in a namespace",
		Doc: "An attribute is in a namespace. It is read by its local name.",
	},
	{
		Code: "XML116", Name: "ELEMENT_NOT_IN_SEQUENCE",
		Severity: Error, Type: "structure", Label: "repeats are not adjacent",
		Doc: "A repeating element resumes after other elements. The later run is appended.",
	},
	{
		Code: "XML117", Name: "SCHEMALOCATION_DISALLOWED",
		Severity: Warning, Type: "structure", Label: "schema location on the root",
		Doc: "With `DisallowXsiAttributesOnRoot`, the root has an `xsi` attribute. The attribute is ignored either way.",
	},
	{
		Code: "XML122", Name: "EMPTY_RESOURCE_CONTAINER",
		Severity: Error, Type: "structure", Label: "empty resource container",
		Doc: "An element that should hold a resource holds none.",
	},
	{
		Code: "XML124", Name: "ELEMENT_SHOULD_HAVE_BEEN_AN_ATTRIBUTE",
		Severity: Error, Type: "structure", Label: "element where an attribute belongs",
		Doc: "An element stands where FHIR has an attribute. Its content is used.",
	},
	{
		Code: "XML125", Name: "ATTRIBUTE_SHOULD_HAVE_BEEN_AN_ELEMENT",
		Severity: Error, Type: "structure", Label: "attribute where an element belongs",
		Doc: "An attribute stands where FHIR has an element. Its content is used.",
	},
	{
		Code: "XML126", Name: "STRING_SHOULD_NOT_HAVE_LEADING_OR_TRAILING_WHITESPACE",
		Severity: Warning, Type: "structure", Label: "padded value",
		Doc: "A value starts or ends with white space. It is trimmed.",
	},
}
