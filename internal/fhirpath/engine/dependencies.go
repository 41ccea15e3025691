package engine

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
)

// uses is the set of things on which the result of a node depends, besides
// %resource and %rootResource.
type uses uint8

const (
	usesThis uses = 1 << iota
	usesIndex
	usesTotal
	usesLocals     // it defines a variable, or may read one that the expression defined
	usesEvaluation // %context, a variable of the caller, a hook or the clock
)

// A lifetime says for how long a result stays the same.
type lifetime uint8

const (
	perItem lifetime = iota
	perEvaluation
	perResource
)

func (u uses) hasAny(of uses) bool { return u&of != 0 }

func (u uses) lifetime() lifetime {
	switch u {
	case 0:
		return perResource
	case usesEvaluation:
		return perEvaluation
	}
	return perItem
}

// dependencies works out what the nodes of one expression use, once for each node.
type dependencies struct {
	known     map[syntax.Node]uses
	hasLocals bool
}

func newDependencies(source string) dependencies {
	// A name in backticks can hide behind escapes.
	hasLocals := strings.Contains(source, "defineVariable") || strings.Contains(source, `\u`)
	return dependencies{known: make(map[syntax.Node]uses), hasLocals: hasLocals}
}

func (d *dependencies) uses(n syntax.Node) uses {
	u, ok := d.known[n]
	if !ok {
		u = d.find(n)
		d.known[n] = u
	}
	return u
}

func (d *dependencies) find(n syntax.Node) uses {
	switch n := n.(type) {
	case *syntax.Literal:
		return 0
	case *syntax.Member:
		return d.uses(n.Input)
	case *syntax.Call:
		return d.ofCall(n)
	case *syntax.Index:
		return d.uses(n.Input) | d.uses(n.Index)
	case *syntax.Unary:
		return d.uses(n.Operand)
	case *syntax.Binary:
		if n.Op == "is" || n.Op == "as" {
			return d.uses(n.Left)
		}
		return d.uses(n.Left) | d.uses(n.Right)
	case *syntax.Variable:
		return d.ofVariable(n.Name)
	case *syntax.Iterator:
		switch n.Name {
		case "$index":
			return usesIndex
		case "$total":
			return usesTotal
		}
	}
	return usesThis // also for nil, the start of a path
}

func (d *dependencies) ofVariable(name string) uses {
	switch {
	case name == "context":
		return usesEvaluation
	case Reserved(name):
		return 0
	case d.hasLocals:
		return usesEvaluation | usesLocals
	}
	return usesEvaluation
}

func (d *dependencies) ofCall(n *syntax.Call) uses {
	u := d.uses(n.Input)
	switch n.Name {
	case "is", "as", "ofType":
		return u // the argument is the name of a type
	case "defineVariable":
		u |= usesLocals
	case "resolve", "memberOf", "conformsTo", "slice", "trace", "now", "today", "timeOfDay":
		u |= usesEvaluation
	}
	for i, arg := range n.Args {
		u |= d.uses(arg) &^ setBy(n.Name, i)
	}
	return u
}

// setBy returns what a function sets for one of its arguments. The argument does not
// take these from outside the call.
func setBy(function string, arg int) uses {
	switch function {
	case "where", "select", "all", "exists", "repeat", "repeatAll", "sort":
		return usesThis | usesIndex
	case "iif", "coalesce":
		return usesThis
	case "aggregate":
		if arg == 0 {
			return usesThis | usesIndex | usesTotal
		}
	case "trace":
		if arg == 1 {
			return usesThis | usesIndex
		}
	case "defineVariable":
		if arg == 1 {
			return usesThis
		}
	}
	return 0
}
