package check

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

// call checks a call whose name and number of arguments the compiler accepted.
func (c *checker) call(n *syntax.Call, this shape) shape {
	input := c.check(n.Input, this)
	switch n.Name {
	case "first", "last", "tail", "skip", "take":
		c.ordered(n, n.Name+"()", input)
	}
	input.unordered = false
	if result, ok := c.iterating(n, input, this); ok {
		return result
	}
	args := make([]shape, len(n.Args))
	for i, arg := range n.Args {
		args[i] = c.check(arg, this)
	}
	for i, r := range requirements(n.Name) {
		if i == 0 {
			c.require(n, n.Name+"()", input, r)
		} else if i <= len(args) {
			c.require(n.Args[i-1], n.Name+"()", args[i-1], r)
		}
	}
	return c.result(n.Name, input, args)
}

// iterating checks the functions whose arguments are types, or see the input as $this.
func (c *checker) iterating(n *syntax.Call, input, this shape) (result shape, ok bool) {
	switch n.Name {
	case "as", "ofType":
		return c.narrowed(n.Args[0], input), true
	case "is":
		c.narrowed(n.Args[0], input)
		return valuesOf(system.Boolean), true
	case "exists", "all":
		c.each(n.Args, input)
		return valuesOf(system.Boolean), true
	case "where":
		c.each(n.Args, input)
		return input, true
	case "select", "coalesce":
		return c.each(n.Args, input), true
	case "repeat", "repeatAll":
		return c.repeat(n.Args[0], input), true
	case "trace", "defineVariable":
		c.require(n.Args[0], n.Name+"()", c.check(n.Args[0], this), aString)
		c.each(n.Args[1:], input)
		return input, true
	case "aggregate":
		c.check(n.Args[0], input)
		c.each(n.Args[1:], this)
		return anything(), true
	case "iif":
		// An element may stand as a test of its own existence; a computed value may not.
		if criterion := c.check(n.Args[0], input); len(criterion.elements) == 0 {
			c.require(n.Args[0], "iif()", criterion, aBoolean)
		}
		return c.each(n.Args[1:], input), true
	case "sort":
		for _, key := range n.Args {
			if direction, ok := key.(*syntax.Unary); ok {
				key = direction.Operand
			}
			c.check(key, input)
		}
		return input, true
	}
	return shape{}, false
}

// each checks several nodes, and returns the shape of all their results together.
func (c *checker) each(nodes []syntax.Node, this shape) (result shape) {
	for _, n := range nodes {
		result = result.or(c.check(n, this))
	}
	return result
}

// repeat widens $this until the projection adds no type, and only then looks
// for mistakes: in repeat(item | answer), answer belongs to the later rounds.
func (c *checker) repeat(projection syntax.Node, this shape) shape {
	if c.quiet {
		return anything() // keeps nested repeats from taking exponential time
	}
	c.quiet = true
	for size := -1; !this.open && this.size() > size; {
		size = this.size()
		this = this.or(c.check(projection, this))
	}
	c.quiet = false
	return c.check(projection, this)
}

// requirements returns what a function needs of its input and then of each
// argument, as far as it needs anything.
func requirements(name string) []requirement {
	switch name {
	case "startsWith", "endsWith", "contains", "indexOf", "lastIndexOf", "upper", "lower", "trim", "length", "toChars",
		"replace", "split", "join", "matches", "matchesFull", "replaceMatches", "encode", "decode", "escape", "unescape":
		return []requirement{aString, aString, aString, aString}
	case "substring":
		return []requirement{aString, anInteger, anInteger}
	case "sqrt", "exp", "ln", "log", "power":
		return []requirement{aNumber, aNumber}
	case "abs", "ceiling", "floor", "truncate", "round", "sum", "avg":
		return []requirement{anAmount, anInteger}
	case "comparable":
		return []requirement{anAmount, anAmount}
	case "allTrue", "anyTrue", "allFalse", "anyFalse":
		return []requirement{aBoolean}
	case "yearOf", "monthOf", "dayOf", "hourOf", "minuteOf", "secondOf", "millisecondOf",
		"timezoneOffsetOf", "dateOf", "timeOf", "duration", "difference":
		return []requirement{aMoment, aMoment, aString}
	}
	return nil
}

func (c *checker) result(name string, input shape, args []shape) shape {
	switch name {
	case "single", "first", "last", "tail", "skip", "take", "distinct", "intersect", "exclude", "min", "max", "slice":
		return input
	case "union", "combine":
		return input.or(args[0])
	case "children", "descendants":
		return shape{open: true, unordered: true}
	case "extension":
		return elementsOf(c.model.Datatype("Extension"))
	case "getValue", "abs", "sum":
		return converted(input)
	case "lowBoundary", "highBoundary", "round", "avg", "ceiling", "floor", "truncate", "power":
		if !slices.ContainsFunc(input.kinds(), system.Kind.IsNumber) {
			return converted(input)
		}
		return converted(input).or(valuesOf(system.Integer, system.Decimal))
	}
	if kind := resultKind(name); kind != system.None {
		return valuesOf(kind)
	}
	return anything()
}

// resultKind returns the type of a function's result, if that is always the same.
func resultKind(name string) system.Kind {
	switch name {
	case "empty", "not", "allTrue", "anyTrue", "allFalse", "anyFalse", "subsetOf", "supersetOf", "isDistinct",
		"startsWith", "endsWith", "contains", "matches", "matchesFull", "comparable",
		"hasValue", "hasExtension", "memberOf", "conformsTo", "htmlChecks":
		return system.Boolean
	case "count", "length", "indexOf", "lastIndexOf", "precision", "duration", "difference",
		"yearOf", "monthOf", "dayOf", "hourOf", "minuteOf", "secondOf", "millisecondOf":
		return system.Integer
	case "substring", "upper", "lower", "trim", "replace", "replaceMatches", "toChars", "split", "join",
		"encode", "decode", "escape", "unescape":
		return system.String
	case "sqrt", "exp", "ln", "log", "timezoneOffsetOf":
		return system.Decimal
	case "today", "dateOf":
		return system.Date
	case "now":
		return system.DateTime
	case "timeOfDay", "timeOf":
		return system.Time
	}
	if strings.HasPrefix(name, "convertsTo") {
		return system.Boolean
	}
	return system.KindNamed(strings.TrimPrefix(name, "to"))
}
