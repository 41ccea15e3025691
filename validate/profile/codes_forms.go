package profile

import "github.com/fhirkeep/fhirkeep/fhir"

// The codes for a QuestionnaireResponse and for a Questionnaire. Each names its phase.
const (
	// FormUnknown ([Reference]) means that the Questionnaire that a response answers,
	// or that a form derives from, is neither loaded nor in the input, so nothing was
	// checked against it.
	FormUnknown fhir.IssueCode = "FORM_UNKNOWN"
	// FormNotChecked ([Constraint]) means that a rule of the Questionnaire could not
	// be applied, such as an expression that is not FHIRPath. The fault is not the
	// response's.
	FormNotChecked fhir.IssueCode = "FORM_NOT_CHECKED"
	// FormItemUnknown ([Structural]) means that the Questionnaire has no item with
	// this linkId under the same parent.
	FormItemUnknown fhir.IssueCode = "FORM_ITEM_UNKNOWN"
	// FormItemOrder ([Structural]) means that the items of a response are not in the
	// order of the Questionnaire.
	FormItemOrder fhir.IssueCode = "FORM_ITEM_ORDER"
	// FormItemNesting ([Structural]) means that a group has an answer, a display has
	// an answer or items, or a question has items outside its answers.
	FormItemNesting fhir.IssueCode = "FORM_ITEM_NESTING"
	// FormItemText ([Fixed]) means that the text of an item is neither the
	// Questionnaire's nor one of its translations.
	FormItemText fhir.IssueCode = "FORM_ITEM_TEXT"
	// FormItemRequired ([Cardinality]) means that an enabled, required question has no
	// answer, or such a group has no items. It is a warning unless the response is
	// completed or amended.
	FormItemRequired fhir.IssueCode = "FORM_ITEM_REQUIRED"
	// FormItemRepeated ([Cardinality]) means that an item that does not repeat comes
	// twice, or has several answers. It is a warning if a question that does repeat
	// comes twice.
	FormItemRepeated fhir.IssueCode = "FORM_ITEM_REPEATED"
	// FormItemOccurs ([Cardinality]) means that the answers of a question, or the
	// repetitions of a group, are outside minOccurs and maxOccurs. Too few is a
	// warning unless the response is completed or amended.
	FormItemOccurs fhir.IssueCode = "FORM_ITEM_OCCURS"
	// FormItemDisabled ([Constraint]) means that an item that is not enabled holds an
	// answer.
	FormItemDisabled fhir.IssueCode = "FORM_ITEM_DISABLED"
	// FormAnswerType ([Structural]) means that an answer is not of the type of its
	// question.
	FormAnswerType fhir.IssueCode = "FORM_ANSWER_TYPE"
	// FormAnswerOption ([Binding]) means that an answer is none of the options of its
	// question.
	FormAnswerOption fhir.IssueCode = "FORM_ANSWER_OPTION"
	// FormAnswerValueSet ([Binding]) means that an answer is not in the answerValueSet
	// of its question.
	// It is a warning if a Coding has a code of the value set, but no system.
	FormAnswerValueSet fhir.IssueCode = "FORM_ANSWER_VALUE_SET"
	// FormAnswerExclusive ([Binding]) means that an option that must be the only
	// answer stands beside others.
	FormAnswerExclusive fhir.IssueCode = "FORM_ANSWER_EXCLUSIVE"
	// FormAnswerUnit ([Binding]) means that the unit of an answer is not among the
	// unit options or in the unit value set of its question.
	FormAnswerUnit fhir.IssueCode = "FORM_ANSWER_UNIT"
	// FormAnswerLength ([Primitive]) means that an answer has fewer characters than
	// minLength, or more than maxLength.
	FormAnswerLength fhir.IssueCode = "FORM_ANSWER_LENGTH"
	// FormAnswerFormat ([Primitive]) means that an answer, as a whole, does not match
	// the regular expression of its question.
	FormAnswerFormat fhir.IssueCode = "FORM_ANSWER_FORMAT"
	// FormAnswerRange ([Primitive]) means that an answer is beyond the least or the
	// greatest value of its question, or its unit cannot be compared with theirs.
	FormAnswerRange fhir.IssueCode = "FORM_ANSWER_RANGE"
	// FormAnswerPlaces ([Primitive]) means that an answer has more decimal places than
	// its question allows.
	FormAnswerPlaces fhir.IssueCode = "FORM_ANSWER_PLACES"
	// FormAnswerMediaType ([Primitive]) means that an attachment has none of the media
	// types that its question allows.
	FormAnswerMediaType fhir.IssueCode = "FORM_ANSWER_MEDIA_TYPE"
	// FormAnswerSize ([Primitive]) means that an attachment has more bytes than its
	// question allows.
	FormAnswerSize fhir.IssueCode = "FORM_ANSWER_SIZE"
	// FormAnswerTarget ([Reference]) means that an answer refers to a resource whose type
	// or profile its question does not allow.
	FormAnswerTarget fhir.IssueCode = "FORM_ANSWER_TARGET"
	// FormConstraint ([Constraint]) means that a response breaks a constraint that its
	// Questionnaire states in FHIRPath.
	FormConstraint fhir.IssueCode = "FORM_CONSTRAINT"
	// FormCondition ([Constraint]) means that in a Questionnaire, an enableWhen names
	// no item, its own item or one within that. It is a warning if it names a group or
	// a display, or has an answer of another type than the question.
	FormCondition fhir.IssueCode = "FORM_CONDITION"
	// FormDerivation ([Constraint]) means that a Questionnaire claims to extend or to
	// comply with another, but changes the type of an item or allows what the other
	// does not.
	FormDerivation fhir.IssueCode = "FORM_DERIVATION"
)
