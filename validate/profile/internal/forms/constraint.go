package forms

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A constraint is a rule in FHIRPath that a form or one of its items sets for a response.
type constraint struct {
	key, human string
	isWarning  bool
	expression *expression
}

// readConstraint reads the extension questionnaire-constraint, or its successor targetConstraint.
func (c *compiler) readConstraint(extension schema.Value) constraint {
	rule := constraint{expression: &expression{err: errNotFHIRPath}}
	for part := range extension.Member("extension").Values() {
		value := part.Child("value")
		if value.IsZero() || !c.charge(stepsPerValue) {
			continue
		}
		switch part.ChildText("url") {
		case "key":
			rule.key = value.Text()
		case "human":
			rule.human = value.Text()
		case "severity":
			rule.isWarning = value.Text() == "warning"
		case "expression":
			rule.expression = c.readExpression(value)
		}
	}
	return rule
}

// checkConstraints applies the constraints of the form to the response, or those of an item
// to its node. They say when a response is complete, so until then they are only warnings.
func (c *checker) checkConstraints(n *node) {
	for _, rule := range n.item.constraints {
		if !c.Charge(stepsPerValue) {
			return
		}
		holds, err := c.holds(rule.expression, n.item, n)
		switch {
		case err != nil:
			c.report(Fault{Code: codes.FormNotChecked, Message: "a constraint of the form cannot be evaluated", Detail: rule.key + ": " + err.Error(), Value: rule.key})
		case !holds:
			f := Fault{Code: codes.FormConstraint, Severity: c.unfinished, Message: "a constraint of the form is not met", Detail: rule.key, Value: rule.key}
			if rule.human != "" {
				f.Detail += ": " + rule.human
			}
			if rule.isWarning {
				f.Severity = fhir.SeverityWarning
			}
			c.report(f)
		}
	}
}
