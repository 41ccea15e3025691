package forms

import (
	"fmt"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// CheckResponse checks a QuestionnaireResponse against a form.
func CheckResponse(h Host, form *Form, response schema.Value) {
	c := checker{reporter: reporter{Host: h}, form: form, response: response, unfinished: fhir.SeverityWarning}
	if status := response.ChildText("status"); status == "completed" || status == "amended" {
		c.unfinished = fhir.SeverityError
	}
	root := &node{element: response, item: form.root}
	c.match(root)
	c.checkItems(root, system.True)
	c.checkConstraints(root)
}

// A checker checks one response.
type checker struct {
	reporter
	form     *Form
	response schema.Value
	// unfinished is the severity of a fault that filling in more would mend.
	unfinished fhir.Severity

	answers answerIndex
	// around has the nodes whose items are being checked, by the depth of their item.
	around []*node
	// results has what the form's expressions gave.
	results map[evaluation]*result
}

// A node is the response, one of its items, or one of their answers.
type node struct {
	element schema.Value
	step    schema.Step // from the parent's element
	// item is the form's item, and for an answer its question. It is nil if the form has none.
	item           *item
	parent         *node
	items, answers []*node
	// span covers the answers in the node, at any depth.
	span span
}

func (n *node) isAnswer() bool { return n.step.Name == "answer" }

// match adds the items and the answers within n to it, and indexes the answers.
func (c *checker) match(n *node) {
	n.span.from = c.answers.count
	if n.isAnswer() {
		c.answers.add(n.item, n.element.Child("value"))
	} else if n.item.isQuestion() {
		for step, element := range children(n.element, "answer") {
			answer := &node{element: element, step: step, item: n.item, parent: n}
			n.answers = append(n.answers, answer)
			c.match(answer)
		}
	}
	for step, element := range children(n.element, "item") {
		linkID := element.ChildText("linkId")
		if !c.Charge(stepsPerItem + textSteps(linkID)) {
			break
		}
		child := &node{element: element, step: step, item: n.item.childByLinkID[linkID], parent: n}
		n.items = append(n.items, child)
		if child.item != nil {
			c.match(child)
		}
	}
	n.span.to = c.answers.count
}

// checkItems checks the items of the response, of a group or of an answer. enabled says
// whether the parent is enabled; it is Unknown below one that was reported as disabled.
func (c *checker) checkItems(parent *node, enabled system.Truth) {
	if len(parent.items) == 0 && len(parent.item.requiredChildren) == 0 {
		return
	}
	c.around = append(c.around, parent)
	total, seen := make(map[*item]int), make(map[*item]int)
	for _, n := range parent.items {
		total[n.item]++
	}
	var previous *item
	for _, n := range parent.items {
		if !c.Charge(stepsPerItem) {
			break
		}
		c.enter(n.step)
		if n.item == nil {
			c.reportUnknown(n)
		} else {
			if previous != nil && n.item.number < previous.number {
				c.report(Fault{Code: codes.FormItemOrder, Message: "the form has this item before the previous one", Value: n.item.linkID})
			}
			previous = n.item
			seen[n.item]++
			c.checkItem(n, enabled, seen[n.item], total[n.item])
		}
		c.leave()
	}
	if enabled == system.True {
		c.checkRequired(parent.item, total)
	}
	c.around = c.around[:len(c.around)-1]
}

func (c *checker) reportUnknown(n *node) {
	linkID := n.element.ChildText("linkId")
	f := Fault{Code: codes.FormItemUnknown, Message: "the form has no item with this linkId", Value: linkID}
	switch _, elsewhere := c.form.byLinkID[linkID]; {
	case linkID == "":
		return // The cardinality phase reports that.
	case elsewhere:
		f.Message = "the form has the item with this linkId under another parent"
	case c.form.partial:
		f.Code, f.Message = codes.FormNotChecked, "the item was not checked, since it may come from another form that this one includes"
	}
	c.report(f)
}

// maxMissing bounds the missing items that are reported for one parent. Otherwise many
// empty repetitions of a large group would take quadratic time.
const maxMissing = 20

// checkRequired looks for the required items that a parent lacks.
func (c *checker) checkRequired(parent *item, present map[*item]int) {
	missing := 0
	for _, it := range parent.requiredChildren {
		if !c.Charge(2) {
			return
		}
		if present[it] > 0 || c.isEnabled(it, nil) != system.True {
			continue
		}
		f := Fault{Code: codes.FormItemRequired, Severity: c.unfinished}
		if missing == maxMissing {
			f.Message = "further required items are missing"
			c.report(f)
			return
		}
		missing++
		f.Message, f.Detail, f.Value = "a required item is missing", it.linkID, it.linkID
		c.report(f)
	}
}

// checkItem checks an item, which is number nth of the total that have its linkId in its parent.
func (c *checker) checkItem(n *node, parentEnabled system.Truth, nth, total int) {
	it := n.item
	text := strings.TrimSpace(n.element.ChildText("text"))
	if text != "" && it.texts != nil && !it.texts[text] {
		c.report(Fault{Code: codes.FormItemText, Path: at("text"), Message: "expected the text that the form has for this item", Value: text})
	}
	enabled := both(parentEnabled, c.isEnabled(it, n))
	if enabled == system.False {
		if !n.span.isEmpty() {
			c.report(Fault{Code: codes.FormItemDisabled, Message: "the item is not enabled, so it can hold no answer", Value: it.linkID})
		}
		enabled = system.Unknown // Nothing within it is asked for, and one issue covers its answers.
	}
	if enabled == system.True {
		c.checkConstraints(n)
	}
	if nth == 2 {
		c.checkRepetition(it)
	}
	switch it.kind {
	case displayKind:
		if has(n.element, "answer") || len(n.items) > 0 {
			c.report(Fault{Code: codes.FormItemNesting, Message: "a display has neither answers nor items", Value: it.linkID})
		}
	case groupKind:
		if nth == 1 {
			c.checkOccurrences(it, total, enabled, "repetitions of the group")
		}
		c.checkGroup(n, enabled)
	default:
		c.checkQuestion(n, enabled)
	}
}

// checkRepetition judges the second item with one linkId in a parent.
func (c *checker) checkRepetition(it *item) {
	f := Fault{Code: codes.FormItemRepeated, Message: "the item does not repeat, but comes more than once", Value: it.linkID}
	switch {
	case !it.repeats:
		c.report(f)
	case it.kind != groupKind:
		// Only R5 forbids this, by an invariant.
		f.Severity, f.Message = fhir.SeverityWarning, "a question repeats its answers, not itself; put them into one item"
		c.report(f)
	}
}

func (c *checker) checkOccurrences(it *item, n int, enabled system.Truth, what string) {
	f := Fault{Code: codes.FormItemOccurs, Value: it.linkID}
	switch {
	case it.maxOccurs.isBelow(n):
		f.Message, f.Detail = fmt.Sprintf("found %d %s, more than the form allows", n, what), it.maxOccurs.String()
		c.report(f)
	case it.minOccurs.isAbove(n) && n > 0 && enabled == system.True:
		f.Message, f.Detail = fmt.Sprintf("found %d %s, fewer than the form asks for", n, what), it.minOccurs.String()
		f.Severity = c.unfinished
		c.report(f)
	}
}

func (c *checker) checkGroup(n *node, enabled system.Truth) {
	switch {
	case has(n.element, "answer"):
		c.report(Fault{Code: codes.FormItemNesting, Message: "a group has items, and no answer", Value: n.item.linkID})
		enabled = system.Unknown // Its required items may stand under that answer.
	case len(n.items) == 0 && n.item.required && enabled == system.True:
		c.report(Fault{Code: codes.FormItemRequired, Severity: c.unfinished, Message: "the group is required, but has no items", Value: n.item.linkID})
		return
	}
	c.checkItems(n, enabled)
}

func (c *checker) checkQuestion(n *node, enabled system.Truth) {
	it := n.item
	if it.required && enabled == system.True && !isAnswered(n) {
		c.report(Fault{Code: codes.FormItemRequired, Severity: c.unfinished, Message: "the question is required, but has no answer", Value: it.linkID})
	}
	if len(n.answers) > 1 && !it.repeats {
		c.report(Fault{Code: codes.FormItemRepeated, Message: fmt.Sprintf("the question does not repeat, but has %d answers", len(n.answers)), Value: it.linkID})
	} else {
		c.checkOccurrences(it, len(n.answers), enabled, "answers")
	}
	if len(n.items) > 0 {
		c.report(Fault{Code: codes.FormItemNesting, Message: "the items within a question belong under answer.item", Value: it.linkID})
		enabled = system.Unknown // So they are not reported as missing too.
		c.checkItems(n, enabled)
	}
	for _, answer := range n.answers {
		if !c.Charge(stepsPerValue) {
			return
		}
		c.enter(answer.step)
		c.checkAnswer(it, answer.element.Child("value"), len(n.answers))
		c.checkItems(answer, enabled)
		c.leave()
	}
}

// isAnswered also takes an answer that has an extension in place of its value, such as
// the reason why that is absent.
func isAnswered(question *node) bool {
	for _, answer := range question.answers {
		if has(answer.element, "value") || has(answer.element, "extension") {
			return true
		}
	}
	return false
}

func has(element schema.Value, name string) bool { return !element.Child(name).IsZero() }
