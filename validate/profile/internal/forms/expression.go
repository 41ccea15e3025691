package forms

import (
	"errors"
	"regexp"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An expression is an enableWhenExpression, a constraint or a variable of a form.
type expression struct {
	program *engine.Program // nil if err is set
	err     error
	// names are those of the variables that it reads.
	names []string
	// searches are the searches for an item that were taken out of it, by the name of the
	// variable that stands for each.
	searches map[string]itemSearch
}

// An itemSearch is one of the two usual ways in which an expression finds an item. Each
// reads the whole response, which a form with many expressions would do many times. Run
// as one shared program with the linkId in a variable, it is indexed by the evaluator.
type itemSearch struct {
	program *engine.Program
	linkID  string
}

var (
	itemSearchText = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`%resource\.(repeat\(item\)|descendants\(\))\.where\(\s*linkId\s*=\s*'([^'\\` + "`" + `]*)'\s*\)`)
	})
	itemSearches = sync.OnceValue(func() map[string]*engine.Program {
		return map[string]*engine.Program{
			"repeat(item)":  mustCompile("%resource.repeat(item).where(linkId = %linkId)"),
			"descendants()": mustCompile("%resource.descendants().where(linkId = %linkId)"),
		}
	})
)

var (
	errNotFHIRPath = errors.New("it is not FHIRPath")
	errStopped     = errors.New("the validation was stopped")
	errSeveral     = errors.New("it gives several values")
	errCircular    = errors.New("a variable depends on itself")
)

// readExpression reads an Expression, or a string that is FHIRPath.
func (c *compiler) readExpression(value schema.Value) *expression {
	source := value.Text()
	if value.ChildText("language") == "text/fhirpath" {
		source = value.ChildText("expression")
	}
	if source == "" {
		return &expression{err: errNotFHIRPath}
	}
	if !c.charge(engine.CompileSteps(source)) {
		return &expression{err: errStopped}
	}
	x := new(expression)
	source = itemSearchText().ReplaceAllStringFunc(source, func(text string) string {
		parts := itemSearchText().FindStringSubmatch(text)
		name := parts[1] + " " + parts[2]
		put(&x.searches, name, itemSearch{program: itemSearches()[parts[1]], linkID: parts[2]})
		return "%`" + name + "`"
	})
	x.program, x.err = engine.CompileFromInput(source)
	if x.err == nil {
		x.names = x.program.Variables()
	}
	return x
}

// An evaluation is an expression with its focus.
type evaluation struct {
	expression *expression
	focus      schema.Value
}

type result struct {
	items []engine.Item
	err   error
}

// expressionHolds evaluates the enableWhenExpression of an item, whose node may be nil.
func (c *checker) expressionHolds(it *item, n *node) system.Truth {
	enabled, err := c.holds(it.expression, it, n)
	if err != nil {
		c.report(Fault{Code: codes.FormNotChecked, Message: "the expression that enables an item cannot be evaluated", Detail: it.linkID + ": " + err.Error(), Value: it.linkID})
		return system.Unknown
	}
	return system.TruthOf(enabled)
}

// holds evaluates an expression of an item, whose node may be nil, as a condition.
// SDC gives it the item as its focus and HL7's validator the response. Forms are written
// for either, so it is enough that one of the two makes it true.
func (c *checker) holds(x *expression, owner *item, n *node) (bool, error) {
	foci := []schema.Value{c.response}
	if n != nil {
		foci = append(foci, n.element)
	}
	for _, focus := range foci {
		r := c.evaluate(x, owner, focus)
		switch {
		case r.err != nil:
			return false, r.err
		case len(r.items) > 1:
			return false, errSeveral
		case len(r.items) == 1 && r.items[0].Truth() == system.True:
			return true, nil
		}
	}
	return false, nil
}

// evaluate returns the result of an expression of an item. The items around that one
// are being checked.
func (c *checker) evaluate(x *expression, owner *item, focus schema.Value) *result {
	key := evaluation{x, focus}
	if r := c.results[key]; r != nil {
		return r
	}
	// Until it is known, whoever asks for this result is part of a circle.
	r := &result{err: errCircular}
	put(&c.results, key, r)
	variables, err := c.variablesOf(x, owner, focus)
	if err == nil {
		r.items, err = c.Evaluate(x.program, focus, variables)
	}
	r.err = err
	// A variable of an item differs from one repetition to the next, even with the same focus.
	if focus == c.response && owner.depth > 1 && c.readsItemVariable(x, owner) {
		delete(c.results, key)
	}
	return r
}

func (c *checker) readsItemVariable(x *expression, owner *item) bool {
	for _, name := range x.names {
		if definer := c.definerOf(name, owner); definer != nil && definer != c.form.root {
			return true
		}
	}
	return false
}

// definerOf returns the nearest item, from it outwards, that defines a variable, or nil.
func (c *checker) definerOf(name string, it *item) *item {
	for it != nil && it.variables[name] == nil {
		c.Charge(1)
		it = it.parent
	}
	return it
}

// variablesOf computes the variables that an expression reads.
func (c *checker) variablesOf(x *expression, owner *item, focus schema.Value) (map[string][]engine.Item, error) {
	if x.err != nil {
		return nil, x.err
	}
	variables := make(map[string][]engine.Item, len(x.names))
	for _, name := range x.names {
		if !c.Charge(stepsPerValue) {
			break
		}
		var r result
		search, isSearch := x.searches[name]
		switch definer := c.definerOf(name, owner); {
		case isSearch:
			r.items, r.err = c.Evaluate(search.program, c.response, textVariable("linkId", search.linkID))
		case name == "questionnaire":
			r.items = []engine.Item{engine.ElementItem(c.form.resource)}
		case name == "qitem":
			r.items = []engine.Item{engine.ElementItem(owner.element)}
		case definer == owner:
			r = *c.evaluate(definer.variables[name], definer, focus)
		case definer != nil:
			r = *c.evaluate(definer.variables[name], definer, c.itemAround(definer))
		default:
			continue // The expression may define it itself. If not, its evaluation fails.
		}
		if r.err != nil {
			return nil, r.err
		}
		variables[name] = r.items
	}
	return variables, nil
}

// itemAround returns the element of the response for an item whose children are being checked.
func (c *checker) itemAround(it *item) schema.Value {
	n := c.around[it.depth]
	if n.isAnswer() {
		n = n.parent
	}
	return n.element
}

func textVariable(name, text string) map[string][]engine.Item {
	return map[string][]engine.Item{name: {engine.ValueItem(system.Text(text))}}
}

// mustCompile is for the expressions of this package.
func mustCompile(source string) *engine.Program {
	program, err := engine.CompileInvariant(source)
	if err != nil {
		panic(err)
	}
	return program
}
