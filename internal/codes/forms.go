package codes

// The codes for questionnaires and their responses, which package validate/profile publishes.
const (
	FormUnknown         = "FORM_UNKNOWN"
	FormNotChecked      = "FORM_NOT_CHECKED"
	FormItemUnknown     = "FORM_ITEM_UNKNOWN"
	FormItemOrder       = "FORM_ITEM_ORDER"
	FormItemNesting     = "FORM_ITEM_NESTING"
	FormItemText        = "FORM_ITEM_TEXT"
	FormItemRequired    = "FORM_ITEM_REQUIRED"
	FormItemRepeated    = "FORM_ITEM_REPEATED"
	FormItemOccurs      = "FORM_ITEM_OCCURS"
	FormItemDisabled    = "FORM_ITEM_DISABLED"
	FormAnswerType      = "FORM_ANSWER_TYPE"
	FormAnswerOption    = "FORM_ANSWER_OPTION"
	FormAnswerValueSet  = "FORM_ANSWER_VALUE_SET"
	FormAnswerExclusive = "FORM_ANSWER_EXCLUSIVE"
	FormAnswerUnit      = "FORM_ANSWER_UNIT"
	FormAnswerLength    = "FORM_ANSWER_LENGTH"
	FormAnswerFormat    = "FORM_ANSWER_FORMAT"
	FormAnswerRange     = "FORM_ANSWER_RANGE"
	FormAnswerPlaces    = "FORM_ANSWER_PLACES"
	FormAnswerMediaType = "FORM_ANSWER_MEDIA_TYPE"
	FormAnswerSize      = "FORM_ANSWER_SIZE"
	FormAnswerTarget    = "FORM_ANSWER_TARGET"
	FormConstraint      = "FORM_CONSTRAINT"
	FormCondition       = "FORM_CONDITION"
	FormDerivation      = "FORM_DERIVATION"
)

// formsCodes are raised by the checks of questionnaires and their responses.
var formsCodes = []Entry{
	{
		Code: FormUnknown, Name: FormUnknown,
		Severity: Warning, Type: "not-found", Label: "form is not at hand",
		Doc: "The Questionnaire that a response answers, or that a form derives from, is neither loaded nor in the input, so nothing was checked against it.",
	},
	{
		Code: FormNotChecked, Name: FormNotChecked,
		Severity: Warning, Type: "not-supported", Label: "rule of a form was not checked",
		Doc: "A rule of the Questionnaire could not be applied, such as an expression that is not FHIRPath. The fault is not the response's.",
	},
	{
		Code: FormItemUnknown, Name: FormItemUnknown,
		Severity: Error, Type: "structure", Label: "item is not in the form",
		Doc: "The Questionnaire has no item with this linkId under the same parent.",
	},
	{
		Code: FormItemOrder, Name: FormItemOrder,
		Severity: Error, Type: "structure", Label: "items are out of order",
		Doc: "The items of a response are not in the order of the Questionnaire.",
	},
	{
		Code: FormItemNesting, Name: FormItemNesting,
		Severity: Error, Type: "structure", Label: "item holds the wrong things",
		Doc: "A group has an answer, a display has an answer or items, or a question has items outside its answers.",
	},
	{
		Code: FormItemText, Name: FormItemText,
		Severity: Error, Type: "value", Label: "text is not the form's",
		Doc: "The text of an item is neither the Questionnaire's nor one of its translations.",
	},
	{
		Code: FormItemRequired, Name: FormItemRequired,
		Severity: Error, Type: "required", Label: "required item has no answer",
		Doc: "An enabled, required question has no answer, or such a group has no items. It is a warning unless the response is completed or amended.",
	},
	{
		Code: FormItemRepeated, Name: FormItemRepeated,
		Severity: Error, Type: "structure", Label: "item does not repeat",
		Doc: "An item that does not repeat comes twice, or has several answers. It is a warning if a question that does repeat comes twice.",
	},
	{
		Code: FormItemOccurs, Name: FormItemOccurs,
		Severity: Error, Type: "structure", Label: "too few or too many repetitions",
		Doc: "The answers of a question, or the repetitions of a group, are outside minOccurs and maxOccurs. Too few is a warning unless the response is completed or amended.",
	},
	{
		Code: FormItemDisabled, Name: FormItemDisabled,
		Severity: Error, Type: "business-rule", Label: "disabled item has an answer",
		Doc: "An item that is not enabled holds an answer.",
	},
	{
		Code: FormAnswerType, Name: FormAnswerType,
		Severity: Error, Type: "structure", Label: "answer has the wrong type",
		Doc: "An answer is not of the type of its question.",
	},
	{
		Code: FormAnswerOption, Name: FormAnswerOption,
		Severity: Error, Type: "code-invalid", Label: "answer is no option",
		Doc: "An answer is none of the options of its question.",
	},
	{
		Code: FormAnswerValueSet, Name: FormAnswerValueSet,
		Severity: Error, Type: "code-invalid", Label: "answer is not in the value set",
		Doc: "An answer is not in the answerValueSet of its question. It is a warning if a Coding has a code of the value set, but no system.",
	},
	{
		Code: FormAnswerExclusive, Name: FormAnswerExclusive,
		Severity: Error, Type: "business-rule", Label: "exclusive option is not alone",
		Doc: "An option that must be the only answer stands beside others.",
	},
	{
		Code: FormAnswerUnit, Name: FormAnswerUnit,
		Severity: Error, Type: "code-invalid", Label: "unit is not allowed",
		Doc: "The unit of an answer is not among the unit options or in the unit value set of its question.",
	},
	{
		Code: FormAnswerLength, Name: FormAnswerLength,
		Severity: Error, Type: "value", Label: "answer is too short or too long",
		Doc: "An answer has fewer characters than minLength, or more than maxLength.",
	},
	{
		Code: FormAnswerFormat, Name: FormAnswerFormat,
		Severity: Error, Type: "value", Label: "answer does not match the regex",
		Doc: "An answer, as a whole, does not match the regular expression of its question.",
	},
	{
		Code: FormAnswerRange, Name: FormAnswerRange,
		Severity: Error, Type: "value", Label: "answer is out of range",
		Doc: "An answer is beyond the least or the greatest value of its question, or its unit cannot be compared with theirs.",
	},
	{
		Code: FormAnswerPlaces, Name: FormAnswerPlaces,
		Severity: Error, Type: "value", Label: "too many decimal places",
		Doc: "An answer has more decimal places than its question allows.",
	},
	{
		Code: FormAnswerMediaType, Name: FormAnswerMediaType,
		Severity: Error, Type: "value", Label: "media type is not allowed",
		Doc: "An attachment has none of the media types that its question allows.",
	},
	{
		Code: FormAnswerSize, Name: FormAnswerSize,
		Severity: Error, Type: "too-long", Label: "attachment is too large",
		Doc: "An attachment has more bytes than its question allows.",
	},
	{
		Code: FormAnswerTarget, Name: FormAnswerTarget,
		Severity: Error, Type: "structure", Label: "reference to the wrong target",
		Doc: "An answer refers to a resource whose type or profile its question does not allow.",
	},
	{
		Code: FormConstraint, Name: FormConstraint,
		Severity: Error, Type: "invariant", Label: "constraint of the form is not met",
		Doc: "A response breaks a constraint that its Questionnaire states in FHIRPath. It is a warning if the form says so, or unless the response is completed or amended.",
	},
	{
		Code: FormCondition, Name: FormCondition,
		Severity: Error, Type: "business-rule", Label: "enableWhen cannot be decided",
		Doc: "In a Questionnaire, an enableWhen names no item, its own item or one within that. It is a warning if it names a group or a display, or has an answer of another type than the question.",
	},
	{
		Code: FormDerivation, Name: FormDerivation,
		Severity: Error, Type: "business-rule", Label: "form loosens its base",
		Doc: "A Questionnaire claims to extend or to comply with another, but changes the type of an item or allows what the other does not.",
	},
}
