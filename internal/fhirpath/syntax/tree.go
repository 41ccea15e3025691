// Package syntax turns the text of a FHIRPath expression into a tree. It knows
// the grammar only: not which functions exist, nor anything of FHIR.
package syntax

import (
	"strings"
	"unicode/utf8"
)

// A Node is a part of an expression: a pointer to one of the structs of this
// file. Parentheses leave no node. Trees are never changed once parsed.
type Node interface {
	// Offset is where the token that best stands for the node begins, in bytes.
	Offset() int
}

type at int

func (a at) Offset() int { return int(a) }

// LiteralKind tells the forms of literal apart.
type LiteralKind uint8

// The forms of literal.
const (
	Empty LiteralKind = iota // {}
	Boolean
	String
	Integer
	Long
	Decimal
	Date
	DateTime
	Time
	Quantity         // 4 'mg'
	CalendarQuantity // 4 days
)

// A Literal is a value written out.
type Literal struct {
	at
	Kind LiteralKind
	Text string // without quotes, escapes, the "@" or "@T" before it, or the "L" after it
	Unit string // of a quantity
}

// A Member selects the children of one name. At the start of a path, the name
// may be a type's instead.
type Member struct {
	at
	Input Node // nil at the start of a path
	Name  string
}

// A Call applies a function.
type Call struct {
	at
	Input Node // nil at the start of a path
	Name  string
	Args  []Node
}

// An Index is Input[Index].
type Index struct {
	at
	Input, Index Node
}

// A Unary is a sign before an operand, or "desc" after a key of sort.
type Unary struct {
	at
	Op      string
	Operand Node
}

// A Binary is an operator between two operands. The right operand of "is" and
// "as" is a path, for [TypeName].
type Binary struct {
	at
	Op          string
	Left, Right Node
}

// A Variable is %Name.
type Variable struct {
	at
	Name string
}

// An Iterator is $this, $index or $total.
type Iterator struct {
	at
	Name string // with its "$"
}

// TypeName reads a node as the name of a type, such as FHIR.Patient.
func TypeName(n Node) (namespace, name string, ok bool) {
	last, ok := n.(*Member)
	if !ok {
		return "", "", false
	}
	if last.Input == nil {
		return "", last.Name, true
	}
	first, ok := last.Input.(*Member)
	if !ok || first.Input != nil {
		return "", "", false
	}
	return first.Name, last.Name, true
}

// Position converts an offset in source to a line and a column, both counted
// from 1, the column in characters.
func Position(source string, offset int) (line, column int) {
	before := source[:offset]
	start := strings.LastIndexByte(before, '\n') + 1
	return strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[start:]) + 1
}
