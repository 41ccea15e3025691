package forms

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// choices says from what the answers to a question are chosen.
type choices struct {
	options, exclusive valueIndex
	valueSet           string
	// anyString and anyOfType allow answers beside those choices.
	anyString, anyOfType bool
}

func (c *compiler) readChoices(it *item) {
	it.valueSet = it.element.ChildText("answerValueSet")
	it.anyString = it.kind == "open-choice"
	it.constrain(it.element.ChildText("answerConstraint"))
	for option := range it.element.Member("answerOption").Values() {
		value := valueOf(option.Child("value"))
		if !value.Exists() {
			continue
		}
		if !c.charge(it.options.add(value)) {
			return
		}
		if exclusive := extensionValue(option, "optionExclusive"); !exclusive.IsZero() && exclusive.Text() == "true" {
			c.charge(it.exclusive.add(value))
		}
	}
}

// constrain applies a code of R5's answerConstraint.
func (c *choices) constrain(code string) {
	c.anyString = c.anyString || code == "optionsOrString"
	c.anyOfType = c.anyOfType || code == "optionsOrType"
}

// answerTypes returns the types that an answer to a question may have. It returns nil
// for a kind of question that we do not know.
func answerTypes(kind string) []string {
	switch kind {
	case "boolean", "decimal", "integer", "date", "dateTime", "time", "string":
		return []string{kind}
	case "text":
		return []string{"string"}
	case "url":
		return []string{"uri"}
	case "attachment", "reference", "quantity":
		return []string{schema.Suffix(kind)}
	case "choice", "open-choice", "coding":
		return []string{"Coding", "date", "time", "integer", "string"}
	}
	return nil
}

// takes reports whether the value of an answer is of a type that the question allows.
func (it *item) takes(value schema.Value) bool {
	types, name := answerTypes(it.kind), value.TypeName()
	return types == nil || slices.Contains(types, name) || name == "string" && it.anyString
}

// checkAnswer checks the value of one of a question's answers, of which there are total.
func (c *checker) checkAnswer(it *item, value schema.Value, total int) {
	if value.IsZero() || value.Type().Dynamic {
		return // Reading has reported a type that it does not know.
	}
	c.enter(at("value")[0])
	defer c.leave()
	comparand := valueOf(value)
	c.Charge(comparand.Cost())
	// A choice takes a Reference only if that is one of its options.
	isOption := comparand.Exists() && it.options.has(c, comparand)
	if !it.takes(value) && (!isOption || value.TypeName() != "Reference") {
		message := "expected an answer of the type " + strings.Join(answerTypes(it.kind), " or ") + ", found " + value.TypeName()
		c.report(Fault{Code: codes.FormAnswerType, Message: message})
		return
	}
	if comparand.Exists() && !isOption && !it.isFreeAnswer(value) {
		c.checkChoice(it, value)
	}
	if isOption && total > 1 && it.exclusive.has(c, comparand) {
		c.report(Fault{Code: codes.FormAnswerExclusive, Message: "this option must be the only answer", Value: textOf(value)})
	}
	c.checkLimits(&it.limits, value)
}

// isFreeAnswer reports whether the question takes a value without regard to its choices.
func (it *item) isFreeAnswer(value schema.Value) bool {
	if value.TypeName() == "Coding" && value.ChildText("code") == "" {
		// Without a code, it is free text or has only extensions.
		return it.anyString || it.anyOfType || value.ChildText("display") == "" && has(value, "extension")
	}
	return it.anyOfType || it.anyString && value.TypeName() == "string"
}

// checkChoice checks a value that is none of the question's options.
func (c *checker) checkChoice(it *item, value schema.Value) {
	switch {
	case it.valueSet != "":
		f := Fault{Code: codes.FormAnswerValueSet, Message: "expected an answer from the question's value set"}
		// Published responses leave out the system where the value set makes it plain.
		if code := value.Child("code"); value.TypeName() == "Coding" && !code.IsZero() && value.ChildText("system") == "" {
			if c.checkMember(code, it.valueSet, f) {
				f.Severity, f.Message, f.Value = fhir.SeverityWarning, "the code is in the question's value set, but the answer does not name its system", code.Text()
				c.report(f)
			}
			return
		}
		c.checkMember(value, it.valueSet, f)
	case !it.options.isEmpty():
		c.report(Fault{Code: codes.FormAnswerOption, Message: "expected one of the question's options", Value: textOf(value)})
	}
}

// checkMember reports a fault if a value is not in a value set. It returns true if the
// value is known to be in it.
func (c *checker) checkMember(value schema.Value, valueSet string, f Fault) bool {
	switch c.InValueSet(value, valueSet) {
	case system.True:
		return true
	case system.Unknown:
		f = Fault{Code: codes.BindingNotChecked, Message: "the definitions at hand do not tell whether the code is in the question's value set"}
	}
	f.Detail, f.Value = valueSet, textOf(value)
	c.report(f)
	return false
}
