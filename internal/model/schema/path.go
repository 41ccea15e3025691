package schema

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// NoIndex is the index of a value that is not an item of a list.
const NoIndex = -1

// A Step leads from an element to one of its values.
type Step struct {
	Name  string
	Index int
}

// A Path leads from a root, which is its first Step, to an element.
type Path []Step

// Root returns the path of an element that stands alone.
func Root(v Value) Path {
	if element := v.Unwrap(); !element.IsZero() {
		v = element
	}
	return Path{{RootName(v.t, v.TypeName()), NoIndex}}
}

// RootName returns the name with which the paths in an element of type t start.
// The name of a dynamic type comes from the input, so it is used only if it is harmless.
func RootName(t *Type, typeName string) string {
	switch {
	case !t.Dynamic || isPlainName(typeName):
		return typeName
	case t.Kind == Resource:
		return "Resource"
	}
	return "Element"
}

// Step returns the step to value i of m.
func (m Member) Step(i int) Step {
	if !m.List() {
		i = NoIndex
	}
	return Step{m.Name(), i}
}

// Member returns the path of a member of the element at p, or of one of its
// items if index is set. Without a name it returns p. Like append, it may use
// the spare capacity of p.
func (p Path) Member(name string, index *int) Path {
	switch {
	case name == "":
		return p
	case index == nil:
		return append(p, Step{name, NoIndex})
	}
	return append(p, Step{name, *index})
}

// maxNameInPath cuts short the unknown names that hostile input can make huge.
const maxNameInPath = 128

// isPlainName reports whether a name can stand in a path as it is.
func isPlainName(name string) bool { return len(name) <= maxNameInPath && IsIdentifier(name) }

// String returns the path as a FHIRPath, on one line whatever the names hold.
func (p Path) String() string {
	var b strings.Builder
	for i, step := range p {
		if i > 0 {
			b.WriteByte('.')
		}
		// The root is written as it is: that of a nested element is a path itself.
		if i == 0 || isPlainName(step.Name) {
			b.WriteString(step.Name)
		} else {
			writeDelimited(&b, step.Name)
		}
		if step.Index != NoIndex {
			b.WriteByte('[')
			b.WriteString(strconv.Itoa(step.Index))
			b.WriteByte(']')
		}
	}
	return b.String()
}

// Place returns the path without its indexes, as fhir.Issue.Place has it. p must
// start at a resource, with the step that [Root] gives that.
func (p Path) Place() string {
	names := make(Path, len(p))
	for i, step := range p {
		names[i] = Step{step.Name, NoIndex}
	}
	return names.String()
}

// writeDelimited writes a name between backticks, escaped and cut short.
func writeDelimited(b *strings.Builder, name string) {
	b.WriteByte('`')
	for i, r := range name {
		if i >= maxNameInPath {
			b.WriteString("…")
			break
		}
		switch {
		case r == '`' || r == '\\':
			b.WriteByte('\\')
			b.WriteRune(r)
		case !unicode.IsPrint(r) && r <= 0xFFFF:
			fmt.Fprintf(b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	b.WriteByte('`')
}
