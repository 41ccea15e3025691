package forms

import (
	"cmp"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// enabling says when an item is enabled.
type enabling struct {
	conditions []condition
	behavior   string // "all", "any", or "" if the form does not say
	expression *expression
	// variables are for the expressions of the item and of those within it.
	variables map[string]*expression
}

// A condition is one enableWhen.
type condition struct {
	element schema.Value
	step    schema.Step
	// question is nil unless exactly one item has the linkId.
	question *item
	// shared is the innermost item that holds both the question and the condition's item.
	shared   *item
	operator string
	answer   system.Value
}

func (c *compiler) readConditions(it *item) {
	it.behavior = it.element.ChildText("enableBehavior")
	for step, element := range children(it.element, "enableWhen") {
		when := condition{
			element: element, step: step, question: c.byLinkID[element.ChildText("question")],
			shared: it.parent, operator: element.ChildText("operator"), answer: valueOf(element.Child("answer")),
		}
		if !c.charge(stepsPerValue + when.answer.Cost() + it.depth/4) {
			return
		}
		for when.question != nil && !when.shared.holds(when.question) {
			when.shared = when.shared.parent
		}
		it.conditions = append(it.conditions, when)
	}
}

// isEnabled reports whether an item of the parent that is being checked is enabled by its
// own rules. n is its node, or nil if the response lacks it. An item for which that is
// Unknown may have an answer, and need not.
func (c *checker) isEnabled(it *item, n *node) system.Truth {
	enabled := c.conditionsHold(it)
	if it.expression == nil || enabled == system.False {
		return enabled
	}
	return both(enabled, c.expressionHolds(it, n))
}

func (c *checker) conditionsHold(it *item) system.Truth {
	if len(it.conditions) == 0 {
		return system.True
	}
	all, some := system.True, system.False
	for i := range it.conditions {
		if !c.Charge(stepsPerValue) {
			return system.Unknown
		}
		holds := c.conditionHolds(&it.conditions[i])
		all, some = both(all, holds), either(some, holds)
	}
	switch it.behavior {
	case "all":
		return all
	case "any":
		return some
	}
	return agreed(all, some)
}

func (c *checker) conditionHolds(when *condition) system.Truth {
	if when.question == nil || !when.question.isQuestion() || !when.answer.Exists() {
		return system.Unknown
	}
	scope := c.around[when.shared.depth]
	holds := c.answersMeet(when, scope.span)
	if when.shared == when.question && scope.isAnswer() {
		// The item stands under one answer of the question itself. FHIR leaves open
		// whether the other answers count.
		return agreed(holds, c.answersMeet(when, scope.parent.span))
	}
	return holds
}

// answersMeet reports whether the answers to a condition's question, within a span, meet it.
func (c *checker) answersMeet(when *condition, within span) system.Truth {
	answers := c.answers.of(when.question, within)
	switch when.operator {
	case "exists":
		if when.answer.Kind() == system.Boolean {
			return system.TruthOf(when.answer.True() == (len(answers.list) > 0))
		}
	case "=":
		return system.TruthOf(answers.include(c, when.answer))
	case "!=":
		return system.TruthOf(!answers.include(c, when.answer))
	case "<", "<=":
		return c.anyBeyond(answers.extremes(c, -1), when, -1)
	case ">", ">=":
		return c.anyBeyond(answers.extremes(c, +1), when, +1)
	}
	return system.Unknown
}

// anyBeyond reports whether one of the values lies beyond a condition's answer in a
// direction, or on it if the operator allows that.
func (c *checker) anyBeyond(values []system.Value, when *condition, direction int) system.Truth {
	if written := when.element.Child("answer").TypeName(); written == "Coding" || written == "Reference" {
		return system.Unknown // They have no order, although their values here are texts.
	}
	orEqual := when.operator == "<=" || when.operator == ">="
	result := system.False
	for _, v := range values {
		switch order, known := compare(c, v, when.answer); {
		case !c.Charge(1):
			return system.Unknown
		case !known:
			result = system.Unknown
		case order == direction, order == 0 && orEqual:
			return system.True
		}
	}
	return result
}

// both and either are "and" and "or" with three values.
func both(a, b system.Truth) system.Truth {
	if a == system.False || b == system.False {
		return system.False
	}
	return agreed(a, b)
}

func either(a, b system.Truth) system.Truth { return both(a.Not(), b.Not()).Not() }

// agreed returns what two readings of a rule say, or Unknown if they differ.
func agreed(a, b system.Truth) system.Truth {
	if a != b {
		return system.Unknown
	}
	return a
}

// A span is a range of the answers of a response, which are numbered in the order of the document.
type span struct{ from, to int }

func (s span) isEmpty() bool { return s.from == s.to }

// An answerIndex finds the answers to a question within one part of a response.
type answerIndex struct {
	count      int
	byQuestion map[*item][]numberedAnswer
	found      map[questionIn]*answerGroup
}

type numberedAnswer struct {
	number int
	value  schema.Value
}

type questionIn struct {
	question *item
	within   span
}

// add takes in the value of the next answer, which may be zero.
func (x *answerIndex) add(question *item, value schema.Value) {
	if !value.IsZero() {
		put(&x.byQuestion, question, append(x.byQuestion[question], numberedAnswer{x.count, value}))
		x.count++
	}
}

func (x *answerIndex) of(question *item, within span) *answerGroup {
	all := x.byQuestion[question]
	position := func(number int) int {
		i, _ := slices.BinarySearchFunc(all, number, func(a numberedAnswer, n int) int { return cmp.Compare(a.number, n) })
		return i
	}
	list := all[position(within.from):position(within.to)]
	if len(list) == 0 {
		return new(answerGroup)
	}
	key := questionIn{question, within}
	if x.found[key] == nil {
		put(&x.found, key, &answerGroup{list: list})
	}
	return x.found[key]
}

// An answerGroup is the answers to one question within one span. It prepares itself for
// each kind of condition once, so that many conditions on many answers take linear time.
type answerGroup struct {
	list            []numberedAnswer
	index           valueIndex
	least, greatest []system.Value
}

// include reports whether an answer equals v. If v is a Coding without a system, its code is enough.
func (g *answerGroup) include(h Host, v system.Value) bool {
	if g.index.isEmpty() {
		for _, answer := range g.list {
			steps := g.index.add(valueOf(answer.value))
			if answer.value.TypeName() == "Coding" {
				steps += g.index.add(codingValue("", answer.value.ChildText("code")))
			}
			if !h.Charge(steps) {
				break
			}
		}
	}
	return g.index.has(h, v)
}

// extremes returns the answers that no other is known to lie beyond in a direction.
// That is one answer, unless precisions or units leave the order open.
func (g *answerGroup) extremes(h Host, direction int) []system.Value {
	kept := &g.greatest
	if direction < 0 {
		kept = &g.least
	}
	if *kept != nil {
		return *kept
	}
	for _, answer := range g.list {
		v := valueOf(answer.value)
		if !h.Charge(v.Cost() + len(*kept)) {
			break
		}
		*kept = withExtreme(h, *kept, v, direction)
	}
	return *kept
}

// withExtreme lets v take the place of the first extreme that it lies beyond. If v can be
// compared with none of them, it is added.
func withExtreme(h Host, extremes []system.Value, v system.Value, direction int) []system.Value {
	for i, other := range extremes {
		order, known := compare(h, v, other)
		if known && order == direction {
			extremes[i] = v
		}
		// Values of a type without an order tell nothing, so one of them is enough.
		if known || v.Kind() == other.Kind() && !system.Ordered(v.Kind(), v.Kind()) {
			return extremes
		}
	}
	return append(extremes, v)
}
