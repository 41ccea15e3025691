package codes

var jsonCodes = []Entry{
	{
		Code: "JSON102", Name: "RESOURCETYPE_SHOULD_BE_STRING",
		Severity: Error, Type: "structure", Label: "resourceType is not a string",
		Doc: "`resourceType` is not a string. Its text becomes the type name of a dynamic resource.",
	},
	{
		Code: "JSON103", Name: "NO_RESOURCETYPE_PROPERTY",
		Severity: Error, Type: "structure", Label: "resourceType is missing",
		Doc: "A resource has no `resourceType`. It is read as the type that the caller named, or else as a dynamic resource without a name.",
	},
	{
		Code: "JSON109", Name: "EXPECTED_PRIMITIVE_NOT_NULL",
		Severity: Error, Type: "structure", Label: "member is null",
		Doc: "A member is `null`. It is skipped.",
	},
	{
		Code: "JSON114", Name: "CHOICE_ELEMENT_MUST_HAVE_SUFFIX",
		Severity: Error, Type: "structure", Label: "choice has no type suffix",
		Doc: "A choice has no type suffix, as in `value` for `valueString`. It is kept under a dynamic type.",
	},
	{
		Code: "JSON120", Name: "OBJECTS_CANNOT_BE_EMPTY",
		Severity: Error, Type: "structure", Label: "empty object",
		Doc: "An object has no members. It is skipped.",
	},
	{
		Code: "JSON121", Name: "ARRAYS_CANNOT_BE_EMPTY",
		Severity: Error, Type: "structure", Label: "empty array",
		Doc: "An array has no items. It is skipped.",
	},
	{
		Code: "JSON125", Name: "PRIMITIVE_ARRAYS_ONLY_NULL",
		Severity: Error, Type: "structure", Label: "array of only nulls",
		Doc: "An array holds nothing but nulls. They stay in place.",
	},
	{
		Code: "JSON129", Name: "DUPLICATE_PROPERTY",
		Severity: Fatal, Type: "structure", Label: "duplicate member",
		Doc: "A member comes twice, or a choice in two variants. They merge; of two primitive values the first stays.",
	},
	{
		Code: "JSON130", Name: "NESTED_ARRAY",
		Severity: Error, Type: "structure", Label: "nested array",
		Doc: "An array holds an array. It is flattened.",
	},
	{
		Code: "JSON131", Name: "UNEXPECTED_PRIMITIVE_VALUE_FOR_NON_PRIMITIVE",
		Severity: Error, Type: "structure", Label: "primitive where an object belongs",
		Doc: "A string, number or boolean stands for an object. It is kept in that element's overflow under `value`, and the validator adds PVAL127.",
	},
	{
		Code: "JSON132", Name: "UNEXPECTED_OBJECT_VALUE_FOR_PRIMITIVE",
		Severity: Error, Type: "structure", Label: "object where a primitive belongs",
		Doc: "An object stands for a primitive. `id` and `extension` are set, other members go to the primitive's overflow, and the validator adds PVAL127.",
	},
	{
		Code: "JSON133", Name: "USE_OF_UNDERSCORE_WITH_NON_PRIMITIVE",
		Severity: Error, Type: "structure", Label: "underscore on a complex element",
		Doc: "`_x` is used for an element that is not a primitive. It is read as `x`.",
	},
	{
		Code: "JSON134", Name: "UNDERSCORE_SHOULD_BE_OBJECT",
		Severity: Error, Type: "structure", Label: "underscore member is not an object",
		Doc: "`_x` holds a primitive. That becomes the value, if `x` gives none.",
	},
	{
		Code: "JSON135", Name: "PRIMITIVE_VALUE_SUPPLIED_TWICE",
		Severity: Fatal, Type: "structure", Label: "value given twice",
		Doc: "Both `x` and `_x` give a value. The first stays.",
	},
	{
		Code: "JSON136", Name: "UNDERSCORE_ARRAY_MISMATCH",
		Severity: Error, Type: "structure", Label: "only one of x and _x is an array",
		Doc: "Only one of `x` and `_x` is an array. The other merges with its first item.",
	},
}
