package syntax

import (
	"fmt"
	"strings"
)

// Together these bound the height of a tree, so that walking it by recursion is safe.
const (
	MaxLength = 64 << 10 // bytes of source
	MaxDepth  = 200      // parentheses, arguments, indexes and signs inside each other
)

// An Error is the first fault of an expression.
type Error struct {
	Offset  int // in bytes
	Message string
	Limit   bool // the expression passes MaxLength or MaxDepth
}

func (e *Error) Error() string { return e.Message }

// Parse returns the tree of an expression.
func Parse(source string) (Node, *Error) { return parse(source, false) }

// ParseInvariant is Parse, but takes double quotes as published invariants use
// them: around a string, and around a name after "." or "%".
func ParseInvariant(source string) (Node, *Error) { return parse(source, true) }

func parse(source string, doubleQuotes bool) (Node, *Error) {
	if len(source) > MaxLength {
		return nil, &Error{Message: fmt.Sprintf("the expression is longer than %d bytes", MaxLength), Limit: true}
	}
	p := parser{lexer: lexer{source: source}, doubleQuotes: doubleQuotes}
	p.advance()
	tree := p.expression(1)
	if p.token.kind != endToken {
		p.expected("an operator")
	}
	if p.err != nil {
		return nil, p.err
	}
	return tree, nil
}

type parser struct {
	lexer
	token token // the next one to be used
	depth int
	// doubleQuotes allows them wherever single quotes or backticks may stand.
	doubleQuotes bool
}

// advance returns the token at hand, and reads the next.
func (p *parser) advance() token {
	t := p.token
	p.token = p.scan()
	if p.err != nil {
		p.token = token{offset: len(p.source)}
	}
	return t
}

// skip consumes the given symbol or keyword, and reports whether it was there.
func (p *parser) skip(text string) bool {
	if !p.token.is(text) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) require(text string) {
	if !p.skip(text) {
		p.expected(`"` + text + `"`)
	}
}

func (p *parser) expected(what string) {
	p.fail(p.token.offset, fmt.Sprintf("expected %s, found %v", what, p.token))
	p.advance()
}

// precedence returns how tightly a binary operator binds, or 0 for any other token.
func precedence(t token) int {
	if t.kind != symbolToken && t.kind != wordToken {
		return 0
	}
	switch t.text {
	case "implies":
		return 1
	case "or", "xor":
		return 2
	case "and":
		return 3
	case "in", "contains":
		return 4
	case "=", "~", "!=", "!~":
		return 5
	case "<", "<=", ">", ">=":
		return 6
	case "|":
		return 7
	case "is", "as":
		return 8
	case "+", "-", "&":
		return 9
	case "*", "/", "div", "mod":
		return 10
	}
	return 0
}

// expression reads operands joined by operators of at least the given precedence.
func (p *parser) expression(lowest int) Node {
	left := p.operand()
	for precedence(p.token) >= lowest {
		op := p.advance()
		n := &Binary{at: at(op.offset), Op: op.text, Left: left}
		if op.is("is") || op.is("as") {
			n.Right = p.typeName()
			left = p.suffixes(n)
		} else {
			n.Right = p.expression(precedence(op) + 1)
			left = n
		}
	}
	return left
}

func (p *parser) typeName() Node {
	t := p.name("the name of a type")
	n := &Member{at: at(t.offset), Name: t.text}
	if (n.Name == "FHIR" || n.Name == "System") && p.skip(".") {
		t = p.name("the name of a type")
		n = &Member{at: at(t.offset), Input: n, Name: t.text}
	}
	return n
}

func (p *parser) name(what string) token {
	isName := p.token.kind == wordToken || p.token.kind == quotedToken || p.token.kind == doubleQuotedToken && p.doubleQuotes
	if !isName {
		p.expected(what)
	}
	return p.advance()
}

// operand reads a term with the signs before it and the suffixes after it.
func (p *parser) operand() Node {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > MaxDepth && p.err == nil {
		p.fail(p.token.offset, fmt.Sprintf("the expression is nested more than %d deep", MaxDepth))
		p.err.Limit = true
		p.advance()
	}
	if p.token.is("+") || p.token.is("-") {
		sign := p.advance()
		return &Unary{at: at(sign.offset), Op: sign.text, Operand: p.operand()}
	}
	return p.suffixes(p.term())
}

// suffixes reads the invocations and indexes that follow n.
func (p *parser) suffixes(n Node) Node {
	for {
		switch offset := p.token.offset; {
		case p.skip("."):
			if p.token.kind == iteratorToken && p.token.text == "$this" {
				p.advance() // each item is its own $this
			} else {
				n = p.invocation(n)
			}
		case p.skip("["):
			n = &Index{at: at(offset), Input: n, Index: p.expression(1)}
			p.require("]")
		default:
			return n
		}
	}
}

func (p *parser) term() Node {
	t := p.token
	switch {
	case t.kind == literalToken:
		return p.literal()
	case t.kind == doubleQuotedToken && p.doubleQuotes:
		return &Literal{at: at(t.offset), Kind: String, Text: p.advance().text}
	case t.kind == iteratorToken:
		if t.text != "$this" && t.text != "$index" && t.text != "$total" {
			p.expected("$this, $index or $total")
		}
		p.advance()
		return &Iterator{at: at(t.offset), Name: t.text}
	case p.skip("true") || p.skip("false"):
		return &Literal{at: at(t.offset), Kind: Boolean, Text: t.text}
	case p.skip("{"):
		p.require("}")
		return &Literal{at: at(t.offset), Kind: Empty}
	case p.skip("("):
		n := p.expression(1)
		p.require(")")
		return n
	case p.skip("%"):
		if p.token.kind == literalToken && p.token.literal == String {
			return &Variable{at: at(t.offset), Name: p.advance().text}
		}
		return &Variable{at: at(t.offset), Name: p.name("the name of a variable").text}
	case t.kind == quotedToken || t.kind == wordToken && !reserved(t.text):
		return p.invocation(nil)
	}
	p.expected("an expression")
	return nil
}

// reserved reports whether a word needs backticks to start a path. The grammar
// reserves div too, but it is the name of an element, and never ambiguous there.
func reserved(word string) bool {
	return word == "and" || word == "or" || word == "xor" || word == "implies" || word == "mod"
}

// literal reads a literal, and the unit that makes a number a quantity.
func (p *parser) literal() Node {
	t := p.advance()
	n := &Literal{at: at(t.offset), Kind: t.literal, Text: t.text}
	if n.Kind != Integer && n.Kind != Decimal {
		return n
	}
	if p.token.kind == literalToken && p.token.literal == String {
		n.Kind, n.Unit = Quantity, p.advance().text
	} else if p.token.kind == wordToken && IsCalendarUnit(p.token.text) {
		n.Kind, n.Unit = CalendarQuantity, p.advance().text
	}
	return n
}

// IsCalendarUnit reports whether a word, such as "days", may follow a number
// without quotes.
func IsCalendarUnit(word string) bool {
	switch strings.TrimSuffix(word, "s") {
	case "year", "month", "week", "day", "hour", "minute", "second", "millisecond":
		return true
	}
	return false
}

func (p *parser) invocation(input Node) Node {
	t := p.name("the name of an element or a function")
	if !p.skip("(") {
		return &Member{at: at(t.offset), Input: input, Name: t.text}
	}
	call := &Call{at: at(t.offset), Input: input, Name: t.text}
	for more := !p.token.is(")"); more; more = p.skip(",") {
		call.Args = append(call.Args, p.argument(call.Name))
	}
	p.require(")")
	return call
}

func (p *parser) argument(function string) Node {
	// R5 publishes an invariant that says contains(":"), so even Parse takes that.
	if t := p.token; t.kind == doubleQuotedToken && function == "contains" && !p.doubleQuotes {
		p.advance()
		return &Literal{at: at(t.offset), Kind: String, Text: t.text}
	}
	arg := p.expression(1)
	if function != "sort" {
		return arg
	}
	offset := p.token.offset
	if p.skip("desc") {
		return &Unary{at: at(offset), Op: "desc", Operand: arg}
	}
	p.skip("asc")
	return arg
}
