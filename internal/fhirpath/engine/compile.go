package engine

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

// A Program is a compiled expression. It is immutable, and safe to share.
type Program struct {
	source    string
	tree      syntax.Node
	root      *step
	test      condition
	invariant bool
	variables map[string]bool
}

// Compile parses an expression and checks the names and the numbers of
// arguments of its functions. An error is an [*Error].
func Compile(source string) (*Program, error) { return compileProgram(source, mode{}) }

// CompileInvariant is Compile for the FHIRPath that published invariants are written
// in. It differs from the specification's in these ways:
//
//   - A choice may be named with its suffix, as in valueString.
//   - Where a string is expected, any primitive stands for its text.
//   - Double quotes may stand around a string.
//   - A regular expression may have lookaround, backreferences and long repetitions.
//   - ofType() and "as" with a System type also select the elements that convert to it.
//   - slice() exists.
func CompileInvariant(source string) (*Program, error) {
	return compileProgram(source, mode{invariant: true})
}

// CompileFromInput is CompileInvariant for an expression that came with the data. It
// takes no more than [CompileSteps]. All costly work, such as on regular expressions,
// is left to the evaluation, which charges for it.
func CompileFromInput(source string) (*Program, error) {
	return compileProgram(source, mode{invariant: true, fromInput: true})
}

// CompileSteps bounds the time and the memory of CompileFromInput.
func CompileSteps(source string) int { return 200 + 20*min(len(source), syntax.MaxLength) }

// A mode says which of the three functions compiles an expression.
type mode struct{ invariant, fromInput bool }

func compileProgram(source string, m mode) (p *Program, err error) {
	parse := syntax.Parse
	if m.invariant {
		parse = syntax.ParseInvariant
	}
	tree, fault := parse(source)
	if fault != nil {
		kind := SyntaxError
		if fault.Limit {
			kind = LimitError
		}
		return nil, NewError(kind, source, fault.Offset, "%s", fault.Message)
	}
	defer func() { err = caught(recover()) }()
	c := compiler{
		source: source, mode: m, functions: functions(), pace: perEvaluation,
		dependencies: newDependencies(source), operands: make(map[syntax.Node]*step),
	}
	root := c.compile(tree)
	test := root.condition(c.site(tree, "a condition"))
	return &Program{source: source, tree: tree, root: root, test: test, invariant: m.invariant, variables: c.variables}, nil
}

// Source returns the text of the expression.
func (p *Program) Source() string { return p.source }

// Variables returns the names of the variables that the expression reads, apart from
// the standard ones.
func (p *Program) Variables() []string { return slices.Sorted(maps.Keys(p.variables)) }

// Tree returns the parsed expression, which must not be changed.
func (p *Program) Tree() syntax.Node { return p.tree }

// A step is a compiled node. Every step can push its result. The other fields
// are short cuts, which a step has if it can answer without the stack.
type step struct {
	push    func(*Evaluator)
	test    condition            // for a result that is one boolean or empty
	integer func(*Evaluator) int // for a result that is always one integer
	count   func(*Evaluator) int // the size of the result
	fixed   *collection          // the result, if it is always the same
	isThis  bool

	// recall is set if the result is the same many times. It returns the memo of the
	// result, or else pushes the result and returns nil.
	recall func(*Evaluator) *memo
	// recallList is the same for a member whose result is one long list. It is for
	// a search, to which a memo is worth more than it costs.
	recallList func(*Evaluator) *memo
}

// A condition evaluates a step to true, false or empty.
type condition func(*Evaluator) system.Truth

type collection struct{ items []Item }

func pushing(push func(*Evaluator)) *step { return &step{push: push} }

// computing returns a step whose result is one value or empty.
func computing(value func(*Evaluator) system.Value) *step {
	return pushing(func(e *Evaluator) { e.pushValue(value(e)) })
}

func testing(test condition) *step {
	return &step{test: test, push: func(e *Evaluator) { e.pushValue(test(e).Value()) }}
}

func constant(items ...Item) *step {
	return &step{fixed: &collection{items}, push: func(e *Evaluator) { e.pushAll(items) }}
}

// condition returns s as an operand of Boolean logic.
func (s *step) condition(at *site) condition {
	if s.test != nil {
		return s.test
	}
	return func(e *Evaluator) system.Truth {
		if it := e.peek(s, at); it != nil {
			return it.Truth()
		}
		return system.Unknown
	}
}

// counter returns a function that gives the size of the result of s.
func (s *step) counter() func(*Evaluator) int {
	if s.count != nil {
		return s.count
	}
	return func(e *Evaluator) int { return len(e.borrow(s)) }
}

// constantText returns the result of s if that is always the same one string.
func (s *step) constantText() (string, bool) {
	if s.fixed == nil || len(s.fixed.items) != 1 || s.fixed.items[0].value.Kind() != system.String {
		return "", false
	}
	return s.fixed.items[0].value.String(), true
}

type compiler struct {
	source string
	mode
	functions map[string]function
	dependencies
	operands  map[syntax.Node]*step // the operands compiled so far
	variables map[string]bool       // those read so far, apart from the standard ones
	pace      lifetime              // how often the node at hand is evaluated
	defines   bool                  // the path at hand calls defineVariable
}

func (c *compiler) site(n syntax.Node, name string) *site {
	return &site{source: c.source, offset: n.Offset(), name: name}
}

// compile returns the step of a node. If the node is evaluated more often than its
// result can change, the step keeps the result.
func (c *compiler) compile(n syntax.Node) *step {
	lasts, outer := c.uses(n).lifetime(), c.pace
	if _, isVariable := n.(*syntax.Variable); isVariable || lasts <= outer {
		return c.build(n)
	}
	c.pace = lasts // so that the parts of n are not kept as well
	s := c.build(n)
	c.pace = outer
	if s.fixed != nil {
		return s
	}
	return memoized(s, lasts)
}

func (c *compiler) build(n syntax.Node) *step {
	switch n := n.(type) {
	case *syntax.Literal:
		return c.literal(n, "")
	case *syntax.Member:
		return c.member(n)
	case *syntax.Call:
		return c.call(n)
	case *syntax.Index:
		return c.index(n)
	case *syntax.Unary:
		return c.unary(n)
	case *syntax.Binary:
		return c.binary(n)
	case *syntax.Variable:
		return c.variable(n)
	case *syntax.Iterator:
		return iterator(n)
	}
	return this() // a path without an input starts from $this
}

// operand compiles an operand or an argument. The variables that it defines end with it.
func (c *compiler) operand(n syntax.Node) *step {
	outer := c.defines
	c.defines = false
	s := c.compile(n)
	if c.defines {
		s = withOwnLocals(s)
	}
	c.defines = outer
	c.operands[n] = s
	return s
}

// iterated compiles an argument that is evaluated for each item of a collection.
func (c *compiler) iterated(n syntax.Node) *step {
	outer := c.pace
	c.pace = perItem
	s := c.operand(n)
	c.pace = outer
	return s
}

func (c *compiler) literal(n *syntax.Literal, sign string) *step {
	if n.Kind == syntax.Empty {
		return constant()
	}
	kind, text := LiteralKind(n), sign+n.Text
	switch n.Kind {
	case syntax.DateTime:
		text = strings.TrimSuffix(text, "T")
	case syntax.Quantity:
		text += " '" + n.Unit + "'"
	case syntax.CalendarQuantity:
		text += " " + n.Unit
	}
	v := system.Parse(kind, text)
	switch {
	case v.Exists():
	case kind == system.Integer:
		c.site(n, "the integer").reject("does not fit in 32 bits; add .0 for a decimal or L for a long")
	default:
		c.site(n, "the literal").reject("is not a valid %v", kind)
	}
	s := constant(ValueItem(v))
	if kind == system.Integer {
		s.integer = func(*Evaluator) int { return int(v.Int64()) }
	}
	return s
}

// LiteralKind returns the type of a literal, which for {} is None.
func LiteralKind(n *syntax.Literal) system.Kind {
	return [...]system.Kind{
		syntax.Boolean: system.Boolean, syntax.String: system.String, syntax.Integer: system.Integer,
		syntax.Long: system.Long, syntax.Decimal: system.Decimal, syntax.Date: system.Date,
		syntax.DateTime: system.DateTime, syntax.Time: system.Time,
		syntax.Quantity: system.Quantity, syntax.CalendarQuantity: system.Quantity,
	}[n.Kind]
}

func (c *compiler) unary(n *syntax.Unary) *step {
	if l, ok := n.Operand.(*syntax.Literal); ok && n.Op == "-" && LiteralKind(l).IsWhole() {
		return c.literal(l, "-") // the least integer has no positive twin
	}
	operand, at, negate := c.operand(n.Operand), c.site(n, strconv.Quote(n.Op)), n.Op == "-"
	return computing(func(e *Evaluator) system.Value {
		v := e.operand(operand, anAmount, at)
		if negate && v.Exists() {
			return system.Negate(v)
		}
		return v
	})
}

func (c *compiler) index(n *syntax.Index) *step {
	input, index, at := c.compile(n.Input), c.operand(n.Index), c.site(n, "an index")
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		if i := e.operand(index, anInteger, at); i.Exists() && i.Int64() >= 0 {
			e.keep(base, int(i.Int64()), 1)
		} else {
			e.drop(base)
		}
	})
}

// keep reduces the collection at base to at most n items, from number first on.
func (e *Evaluator) keep(base, first, n int) {
	items := e.from(base)
	items = items[min(max(first, 0), len(items)):]
	e.drop(base + copy(e.stack[base:], items[:min(max(n, 0), len(items))]))
}

func stringLiteral(n syntax.Node) (string, bool) {
	if l, ok := n.(*syntax.Literal); ok && l.Kind == syntax.String {
		return l.Text, true
	}
	return "", false
}
