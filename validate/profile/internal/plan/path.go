package plan

import (
	"fmt"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Path is the restricted FHIRPath of a discriminator. That of $this is empty.
type Path []Step

// A Step is one part of a Path.
type Step struct {
	Kind StepKind
	// Name is that of a child or a type, or the URL of an extension.
	Name string
}

// A StepKind tells the steps apart.
type StepKind uint8

// The steps that a discriminator may take.
const (
	ToChild StepKind = iota
	ToExtension
	ToTarget
	OfType
)

// ParsePath returns the steps of a discriminator.
func ParsePath(text string) (Path, error) {
	if tree, err := syntax.ParseInvariant(text); err == nil {
		if path, ok := stepsOf(tree); ok {
			return path, nil
		}
	}
	return nil, fmt.Errorf("the discriminator %q is not a path of names, extension(), resolve() and ofType()", text)
}

// String returns the path as FHIRPath.
func (p Path) String() string {
	steps := make([]string, len(p))
	for i, step := range p {
		switch step.Kind {
		case ToChild:
			steps[i] = step.Name
		case ToExtension:
			steps[i] = "extension('" + step.Name + "')"
		case ToTarget:
			steps[i] = "resolve()"
		case OfType:
			steps[i] = "ofType(" + step.Name + ")"
		}
	}
	return strings.Join(steps, ".")
}

func stepsOf(n syntax.Node) (Path, bool) {
	switch n := n.(type) {
	case nil:
		return nil, true
	case *syntax.Iterator:
		return nil, n.Name == "$this"
	case *syntax.Member:
		path, ok := stepsOf(n.Input)
		return append(path, Step{ToChild, n.Name}), ok
	case *syntax.Binary:
		path, ok := stepsOf(n.Left)
		_, name, isType := syntax.TypeName(n.Right)
		return append(path, Step{OfType, name}), ok && isType && n.Op == "as"
	case *syntax.Index: // Some guides write a choice as value[x].
		path, ok := stepsOf(n.Input)
		return path, ok && isName(n.Index, "x")
	case *syntax.Call:
		if list, ok := n.Input.(*syntax.Member); ok && list.Name == "extension" && n.Name == "where" && len(n.Args) == 1 {
			// This is extension('…'), spelled out.
			path, ok := stepsOf(list.Input)
			url, known := comparedURL(n.Args[0])
			return append(path, Step{ToExtension, url}), ok && known
		}
		path, ok := stepsOf(n.Input)
		step, known := stepOfCall(n)
		return append(path, step), ok && known
	}
	return nil, false
}

func stepOfCall(call *syntax.Call) (Step, bool) {
	if len(call.Args) != 1 {
		return Step{Kind: ToTarget}, call.Name == "resolve" && len(call.Args) == 0
	}
	argument := call.Args[0]
	// Some guides write extension(url = '…') for extension('…').
	if url, ok := comparedURL(argument); ok {
		return Step{ToExtension, url}, call.Name == "extension"
	}
	if url, ok := argument.(*syntax.Literal); ok {
		return Step{ToExtension, url.Text}, call.Name == "extension"
	}
	_, name, ok := syntax.TypeName(call.Args[0])
	return Step{OfType, name}, ok && (call.Name == "ofType" || call.Name == "as")
}

// comparedURL returns the literal in a condition of the form url = '…'.
func comparedURL(condition syntax.Node) (string, bool) {
	equality, ok := condition.(*syntax.Binary)
	if !ok || equality.Op != "=" || !isName(equality.Left, "url") {
		return "", false
	}
	url, ok := equality.Right.(*syntax.Literal)
	if !ok {
		return "", false
	}
	return url.Text, true
}

// isName reports whether an expression is just a name.
func isName(n syntax.Node, name string) bool {
	member, ok := n.(*syntax.Member)
	return ok && member.Input == nil && member.Name == name
}

// Follow returns what a path without ToTarget selects from v.
func (p Path) Follow(v schema.Value) []schema.Value {
	values := []schema.Value{v}
	for _, step := range p {
		var next []schema.Value
		for _, v := range values {
			next = step.Follow(next, v)
		}
		values = next
	}
	return values
}

// Follow appends what a step other than ToTarget selects from v.
func (s Step) Follow(dst []schema.Value, v schema.Value) []schema.Value {
	switch s.Kind {
	case ToChild:
		if m := v.Member(s.Name); m.Field != nil {
			for child := range m.Values() {
				dst = append(dst, child)
			}
			return dst
		}
		for _, f := range v.Type().ChoiceFields() { // such as valueQuantity
			if child := v.Child(f.Name); !child.IsZero() && f.Name+child.Suffix() == s.Name {
				dst = append(dst, child)
			}
		}
	case ToExtension:
		for extension := range v.Member("extension").Values() {
			if extension.ChildText("url") == s.Name {
				dst = append(dst, extension)
			}
		}
	case OfType:
		if engine.TypeIs(v.Type(), s.Name) {
			dst = append(dst, v)
		}
	}
	return dst
}
