package forms

import (
	"iter"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Form is a compiled Questionnaire. It never changes, and goroutines may share it.
type Form struct {
	resource schema.Value
	// root stands for the Questionnaire, as a group around its items.
	root *item
	// byLinkID has the items at all levels. For a linkId that several have, it has nil.
	byLinkID map[string]*item
	// partial is set if the form takes further items from other forms.
	partial bool
}

// Resource returns the Questionnaire.
func (f *Form) Resource() schema.Value { return f.resource }

// An item is a group, a question or a display of a form.
type item struct {
	element schema.Value
	step    schema.Step // from the parent's element
	linkID  string
	kind    string // the code of its type

	required, repeats bool
	// texts has the item's text and its translations. It is nil if there is no text.
	texts map[string]bool

	parent *item
	depth  int // 0 for the root
	// The items of a form are numbered in the order of the document, from number to
	// just before end for this item and those within it.
	number, end int

	children         []*item
	childByLinkID    map[string]*item
	requiredChildren []*item

	constraints []constraint

	enabling
	choices
	limits
}

const (
	groupKind   = "group"
	displayKind = "display"
)

func (it *item) isQuestion() bool { return it.kind != groupKind && it.kind != displayKind }

// holds reports whether other is the item itself or lies within it.
func (it *item) holds(other *item) bool { return it.number <= other.number && other.number < it.end }

// Compile reads a Questionnaire, which need not be valid. A rule that cannot be
// understood is left out. Once charge returns false, the rest of the form is too.
func Compile(questionnaire schema.Value, charge func(steps int) bool) *Form {
	f := &Form{resource: questionnaire, byLinkID: make(map[string]*item)}
	f.root = &item{element: questionnaire, kind: groupKind}
	c := compiler{Form: f, charge: charge}
	c.readExtensions(f.root)
	c.readChildren(f.root)
	for derivation := range Derivations(questionnaire) {
		f.partial = f.partial || derivation.Extends
	}
	// A condition may name a later question, so conditions are read once all items are known.
	for _, it := range c.items {
		c.readConditions(it)
	}
	return f
}

type compiler struct {
	*Form
	charge func(steps int) bool
	items  []*item // in the order of the document
}

func (c *compiler) readChildren(parent *item) {
	for step, element := range children(parent.element, "item") {
		if parent.depth == schema.MaxDepth || !c.charge(stepsPerItem) {
			break
		}
		it := c.readItem(element, parent)
		it.step = step
		parent.children = append(parent.children, it)
		if it.linkID == "" || parent.childByLinkID[it.linkID] != nil {
			continue // Other rules report that, and no response can mean the item.
		}
		put(&parent.childByLinkID, it.linkID, it)
		if it.required && it.kind != displayKind {
			parent.requiredChildren = append(parent.requiredChildren, it)
		}
	}
	parent.end = len(c.items) + 1
}

func (c *compiler) readItem(element schema.Value, parent *item) *item {
	it := &item{
		element: element, linkID: element.ChildText("linkId"), kind: element.ChildText("type"),
		required: element.ChildText("required") == "true", repeats: element.ChildText("repeats") == "true",
		parent: parent, depth: parent.depth + 1, number: len(c.items) + 1,
	}
	c.items = append(c.items, it)
	if _, taken := c.byLinkID[it.linkID]; taken {
		c.byLinkID[it.linkID] = nil
	} else if it.linkID != "" {
		c.byLinkID[it.linkID] = it
	}
	it.maxLength = countOf(element.Child("maxLength"))
	c.readTexts(it)
	c.readChoices(it)
	c.readExtensions(it)
	c.readChildren(it)
	return it
}

func (c *compiler) readTexts(it *item) {
	text := it.element.Child("text")
	if text.IsZero() || text.Text() == "" {
		return
	}
	put(&it.texts, strings.TrimSpace(text.Text()), true)
	for name, translation := range extensions(text) {
		if name != "translation" {
			continue
		}
		for part := range translation.Member("extension").Values() {
			if part.ChildText("url") == "content" {
				put(&it.texts, strings.TrimSpace(part.ChildText("value")), true)
			}
		}
	}
}

// readExtensions reads the standard extensions that are rules for a response.
func (c *compiler) readExtensions(it *item) {
	for name, extension := range extensions(it.element) {
		if (name == "constraint" || name == "targetConstraint") && c.charge(stepsPerValue) {
			it.constraints = append(it.constraints, c.readConstraint(extension))
			continue
		}
		value := extension.Child("value")
		if value.IsZero() || !c.charge(stepsPerValue) {
			continue
		}
		switch name {
		case "enableWhenExpression":
			it.expression = c.readExpression(value)
		case "variable":
			put(&it.variables, value.ChildText("name"), c.readExpression(value))
		case "answerConstraint":
			it.constrain(value.Text())
		case "subQuestionnaire":
			c.partial = true
		default:
			it.readLimit(name, value)
		}
	}
}

// extensions yields the extensions of an element that HL7 defines, each with the last
// word of its URL, such as "maxOccurs".
func extensions(element schema.Value) iter.Seq2[string, schema.Value] {
	return func(yield func(string, schema.Value) bool) {
		for extension := range element.Member("extension").Values() {
			if name := extensionName(extension.ChildText("url")); name != "" && !yield(name, extension) {
				return
			}
		}
	}
}

func extensionName(url string) string {
	// Finland's extension came before SDC's, and HL7's validator honours both.
	if url == "http://phr.kanta.fi/StructureDefinition/fiphr-ext-questionnaire-enablewhen" {
		return "enableWhenExpression"
	}
	for _, prefix := range [...]string{
		"http://hl7.org/fhir/StructureDefinition/questionnaire-",
		"http://hl7.org/fhir/StructureDefinition/",
		"http://hl7.org/fhir/uv/sdc/StructureDefinition/sdc-questionnaire-",
		"http://hl7.org/fhir/5.0/StructureDefinition/extension-Questionnaire.item.",
	} {
		if name, ok := strings.CutPrefix(url, prefix); ok {
			return name
		}
	}
	return ""
}

// extensionValue returns the value of the first extension with a name, or the zero Value.
func extensionValue(element schema.Value, wanted string) schema.Value {
	for name, extension := range extensions(element) {
		if name == wanted {
			return extension.Child("value")
		}
	}
	return schema.Value{}
}

// children yields the values under a name, each with the step that leads to it.
func children(parent schema.Value, name string) iter.Seq2[schema.Step, schema.Value] {
	return func(yield func(schema.Step, schema.Value) bool) {
		m := parent.Member(name)
		for i := range m.Len() {
			if v := m.At(i); !v.IsNull() && !yield(m.Step(i), v) {
				return
			}
		}
	}
}

// A count is a limit on a number of things. The zero count is no limit.
type count struct {
	n   int
	set bool
}

// countOf reads a limit from an element, which may be zero.
func countOf(v schema.Value) count {
	if v.IsZero() {
		return count{}
	}
	n, err := strconv.Atoi(v.Text())
	return count{n: n, set: err == nil}
}

func (c count) isAbove(n int) bool { return c.set && c.n > n }
func (c count) isBelow(n int) bool { return c.set && c.n < n }
func (c count) String() string     { return strconv.Itoa(c.n) }

// put adds an entry to a map, and makes the map if need be.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = make(map[K]V)
	}
	(*m)[key] = value
}
