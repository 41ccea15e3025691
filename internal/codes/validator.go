package codes

var validatorCodes = []Entry{
	{
		Code: "PVAL101", Name: "CHOICE_TYPE_NOT_ALLOWED",
		Severity: Error, Type: "value", Label: "type not allowed in this choice",
		Doc: "The suffix of a choice is absent, names no type, or names a type that is not allowed there. The value is kept in the field.",
	},
	{
		Code: "PVAL102", Name: "INCORRECT_CARDINALITY_MIN",
		Severity: Error, Type: "required", Label: "too few values",
		Doc: "A list is shorter than its minimum.",
	},
	{
		Code: "PVAL103", Name: "INCORRECT_CARDINALITY_MAX",
		Severity: Error, Type: "business-rule", Label: "too many values",
		Doc: "An element has more values than its maximum.",
	},
	{
		Code: "PVAL104", Name: "REPEATING_ELEMENT_CANNOT_CONTAIN_NULL",
		Severity: Error, Type: "business-rule", Label: "null in a list",
		Doc: "A slot of a list is still empty once `x` and `_x` are merged.",
	},
	{
		Code: "PVAL105", Name: "MANDATORY_ELEMENT_MUST_BE_PRESENT",
		Severity: Error, Type: "required", Label: "required element is missing",
		Doc: "A required element is absent. A primitive that has only extensions counts as present.",
	},
	{
		Code: "PVAL114", Name: "NARRATIVE_XML_IS_MALFORMED",
		Severity: Error, Type: "value", Label: "narrative is not well-formed",
		Doc: "With narrative validation on, a `div` is not well-formed XML.",
	},
	{
		Code: "PVAL115", Name: "NARRATIVE_XML_IS_INVALID",
		Severity: Error, Type: "value", Label: "narrative breaks FHIR's rules",
		Doc: "With full narrative validation on, a `div` has markup that FHIR forbids, or no content.",
	},
	{
		Code: "PVAL116", Name: "INVALID_CODED_VALUE",
		Severity: Error, Type: "code-invalid", Label: "code is not in its value set", Overflow: true,
		Doc: "A code is outside a required binding that can be listed. Its text is kept.",
	},
	{
		Code: "PVAL118", Name: "CONTAINED_RESOURCES_CANNOT_BE_NESTED",
		Severity: Error, Type: "invariant", Label: "nested contained resource",
		Doc: "A contained resource contains resources itself.",
	},
	{
		Code: "PVAL119", Name: "INVALID_STRING_LENGTH",
		Severity: Error, Type: "value", Label: "string is too long", Overflow: true,
		Doc: "A string has over 1,048,576 characters. Base64 and narrative have no such limit.",
	},
	{
		Code: "PVAL120", Name: "INVALID_BASE64_VALUE",
		Severity: Error, Type: "value", Label: "invalid base64", Overflow: true,
		Doc: "A value is not base64. Before R5, white space between groups of four is fine.",
	},
	{
		Code: "PVAL123", Name: "INCORRECT_LITERAL_VALUE_TYPE",
		Severity: Error, Type: "value", Label: "wrong kind of literal", Overflow: true,
		Doc: "A primitive has the wrong kind of literal, such as `\"true\"` for a boolean or `1.5` for an integer. Its text is kept.",
	},
	{
		Code: "PVAL124", Name: "LITERAL_INVALID",
		Severity: Error, Type: "value", Label: "invalid value", Overflow: true,
		Doc: "A primitive has the right kind of literal with the wrong content, such as 30 February or an empty string. Its text is kept.",
	},
	{
		Code: "PVAL125", Name: "POSITIVE_INT_MUST_BE_POSITIVE",
		Severity: Error, Type: "value", Label: "positiveInt is not positive",
		Doc: "A positiveInt is zero or negative.",
	},
	{
		Code: "PVAL126", Name: "UNSIGNED_INT_MUST_NOT_BE_NEGATIVE",
		Severity: Error, Type: "value", Label: "unsignedInt is negative",
		Doc: "An unsignedInt is negative.",
	},
	{
		Code: "PVAL127", Name: "PROPERTY_TYPE_MISMATCH",
		Severity: Error, Type: "value", Label: "wrong shape", Overflow: true,
		Doc: "A list stands for one value, a primitive for an object, or the reverse. It is kept in overflow and written back in the shape in which it came.",
	},
	{
		Code: "PVAL128", Name: "UNKNOWN_ELEMENT",
		Severity: Error, Type: "value", Label: "unknown element", Overflow: true,
		Doc: "The type has no element of that name. It is kept in overflow, and the message suggests the nearest known name.",
	},
	{
		Code: "PVAL129", Name: "ELEMENT_CANNOT_BE_EMPTY",
		Severity: Error, Type: "value", Label: "empty element",
		Doc: "An element has no value and no children.",
	},
	{
		Code: "PVAL130", Name: "UNKNOWN_RESOURCE_TYPE",
		Severity: Error, Type: "value", Label: "unknown resource type",
		Doc: "The model has no resource of that name. It is kept as a dynamic resource. In a struct that was built in code: a resource of another release.",
	},
	{
		Code: "PVAL131", Name: "WRONG_CASED_ELEMENT",
		Severity: Error, Type: "value", Label: "element name in the wrong case",
		Doc: "A name differs from a known one only in letter case. It is read as that element.",
	},
	{
		Code: "PVAL132", Name: "WRONG_CASED_RESOURCE_TYPE",
		Severity: Error, Type: "value", Label: "resource type in the wrong case",
		Doc: "A resource type differs from a known one only in letter case. It is read as that type.",
	},
}
