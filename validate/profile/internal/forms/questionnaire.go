package forms

import (
	"iter"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// CheckConditions checks that each enableWhen of a form can be decided.
func CheckConditions(h Host, form *Form) {
	r := reporter{Host: h}
	r.checkConditionsWithin(form, form.root)
}

func (r *reporter) checkConditionsWithin(form *Form, parent *item) {
	for _, it := range parent.children {
		r.enter(it.step)
		for i := range it.conditions {
			if f := faultOf(form, it, &it.conditions[i]); f.Message != "" {
				r.report(f)
			}
		}
		r.checkConditionsWithin(form, it)
		r.leave()
	}
}

// faultOf returns what is wrong with a condition of an item. If nothing is, the fault has no message.
func faultOf(form *Form, it *item, when *condition) Fault {
	linkID, answer := when.element.ChildText("question"), when.element.Child("answer")
	f := Fault{Code: codes.FormCondition, Path: schema.Path{when.step}, Value: linkID}
	switch _, known := form.byLinkID[linkID]; {
	case !known && linkID != "" && !form.partial:
		f.Message = "the form has no question with this linkId"
	case when.question == nil:
		// The linkId is missing or ambiguous, which other rules report, or in another form.
	case when.question == it:
		f.Message = "an item cannot be enabled by its own answer"
	case it.holds(when.question):
		f.Message = "an item cannot be enabled by a question within it"
	case !when.question.isQuestion():
		f.Severity, f.Message = fhir.SeverityWarning, "the item with this linkId is no question, so it has no answer"
	case when.operator != "exists" && !answer.IsZero() && !when.question.comparesWith(answer):
		f.Severity, f.Message = fhir.SeverityWarning, "the question has no answers of this type"
	}
	return f
}

// comparesWith reports whether an answer to the question can be compared with a value.
func (it *item) comparesWith(value schema.Value) bool {
	switch name := value.TypeName(); it.kind {
	case "integer", "decimal":
		return name == "integer" || name == "decimal" || it.takes(value)
	case "date", "dateTime":
		return name == "date" || name == "dateTime" || it.takes(value)
	case "url":
		return name == "string" // A condition cannot hold a uri.
	}
	return it.takes(value)
}

// A Derivation is the claim of a form that it keeps the rules of another.
type Derivation struct {
	Canonical string
	Step      schema.Step // to the element derivedFrom
	// Extends is set if the form adds to its base, and need not repeat the items of that.
	// Otherwise it complies: each response to it is also a response to the base.
	Extends bool
}

// Derivations yields the claims of a Questionnaire.
func Derivations(questionnaire schema.Value) iter.Seq[Derivation] {
	return func(yield func(Derivation) bool) {
		for step, base := range children(questionnaire, "derivedFrom") {
			kind := extensionValue(base, "derivationType").ChildText("code")
			if kind != "extends" && kind != "compliesWith" {
				continue
			}
			if !yield(Derivation{Canonical: base.Text(), Step: step, Extends: kind == "extends"}) {
				return
			}
		}
	}
}

// CheckDerivation checks that a form does not loosen the rules of its base.
func CheckDerivation(h Host, form, base *Form, d Derivation) {
	c := derivationChecker{reporter: reporter{Host: h}, extends: d.Extends}
	c.checkChildren(form.root, base.root)
}

type derivationChecker struct {
	reporter
	extends bool
}

func (c *derivationChecker) fail(path schema.Path, linkID, message string) {
	c.report(Fault{Code: codes.FormDerivation, Path: path, Message: message, Value: linkID})
}

func (c *derivationChecker) checkChildren(parent, base *item) {
	for _, it := range parent.children {
		if !c.Charge(stepsPerItem) {
			return
		}
		c.enter(it.step)
		if original := base.childByLinkID[it.linkID]; original != nil {
			c.checkItem(it, original)
			c.checkChildren(it, original)
		} else if !c.extends && it.kind != displayKind {
			c.fail(nil, it.linkID, "the base form has no such item here")
		}
		c.leave()
	}
	if c.extends {
		return
	}
	for _, original := range base.requiredChildren {
		if !c.Charge(2) {
			return
		}
		if parent.childByLinkID[original.linkID] == nil {
			c.fail(nil, original.linkID, "an item that the base form requires is missing")
			return
		}
	}
}

func (c *derivationChecker) checkItem(it, original *item) {
	// An open choice may be closed.
	if it.kind != original.kind && (it.kind != "choice" || original.kind != "open-choice") {
		c.fail(at("type"), it.linkID, "the item has another type in the base form")
	}
	if it.repeats && !original.repeats {
		c.fail(at("repeats"), it.linkID, "the item does not repeat in the base form")
	}
	if original.required && !it.required {
		c.fail(at("required"), it.linkID, "the item is required in the base form")
	}
	if it.maxLength.set && original.maxLength.isBelow(it.maxLength.n) {
		c.fail(at("maxLength"), it.linkID, "the item has a smaller maxLength in the base form")
	}
	if original.options.isEmpty() || original.anyOfType {
		return
	}
	for step, option := range children(it.element, "answerOption") {
		value := option.Child("value")
		if !c.Charge(stepsPerValue) {
			return
		}
		if !value.IsZero() && !original.isFreeAnswer(value) && !original.options.has(c, valueOf(value)) {
			c.fail(schema.Path{step}, it.linkID, "the item does not have this option in the base form")
		}
	}
}
