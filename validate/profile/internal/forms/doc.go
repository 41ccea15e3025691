// Package forms checks a QuestionnaireResponse against its Questionnaire, and the rules
// that a Questionnaire must keep itself. It works on the field tables, so one
// implementation serves all releases.
//
// [Compile] turns a Questionnaire into a [Form]. [CheckResponse] then reads a response
// twice: once to match its items with the form's and to index its answers, and once to
// judge them, since whether an item is enabled may depend on a later answer.
// [CheckConditions] and [CheckDerivation] judge the form itself.
//
// All that lies outside the two resources is asked of a [Host].
package forms
