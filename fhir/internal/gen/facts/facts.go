// Package facts holds what the structs of a FHIR release are derived from:
// names, order, cardinality, flags, types and bindings, without any of HL7's prose.
//
// The facts of each release are committed beside this file, as text made to be
// read in a diff, so that the structs can be regenerated and checked offline.
// [Release.Format] describes the text.
package facts

import (
	"embed"
	"fmt"
	"strings"
)

//go:embed *.txt
var files embed.FS

// Load returns the committed facts of a release, named as its package is: "r4".
func Load(pkg string) (*Release, error) {
	text, err := files.ReadFile(pkg + ".txt")
	if err != nil {
		return nil, fmt.Errorf("no facts for release %q: %w", pkg, err)
	}
	return Parse(string(text))
}

// A Release is the facts of one FHIR release.
type Release struct {
	Name       string // "R4"
	Version    string // "4.0.1"
	Primitives []string
	Types      []*Type
	// ValueSets are those that an element of type code is required to draw
	// from, and whose codes the release's package is enough to list.
	ValueSets []*ValueSet
}

// A Kind tells datatypes from resources.
type Kind string

// The kinds of [Type].
const (
	Datatype Kind = "datatype"
	Resource Kind = "resource"
)

// A Type is a complex datatype or a resource.
type Type struct {
	Kind     Kind
	Name     string
	Base     string // empty for the root of the hierarchy
	Abstract bool
	// Elements are the type's own, at every depth, in document order.
	// Inherited ones are left to the base.
	Elements []*Element
}

// An Element is one element definition.
type Element struct {
	Path     string // "Patient.link.other", "Patient.deceased[x]"
	Required bool
	Repeats  bool
	Summary  bool // part of the form that _summary=true asks for
	Modifier bool // can change the meaning of the element that holds it
	// Exactly one of Types and SameAs is set. SameAs is the path of the
	// element whose children this one shares.
	Types   []TypeRef
	SameAs  string
	Binding Binding
}

// A TypeRef is a type that an element allows.
type TypeRef struct {
	Name    string
	Targets []string // what a reference or canonical may point to
}

// A Binding ties an element to a value set. The zero value is no binding.
type Binding struct {
	Strength string
	ValueSet string // the id of one of the release's own value sets, or else a URL
}

// A ValueSet is a list of codes.
type ValueSet struct {
	ID    string // as in [Binding.ValueSet]
	Name  string // as HL7 spells it, which may be with spaces
	Codes []string
}

// Type returns the type with the given name, or nil.
func (r *Release) Type(name string) *Type {
	for _, t := range r.Types {
		if t.Name == name {
			return t
		}
	}
	return nil
}

// Enum returns the value set that lists all the codes e may hold, or nil if e
// is not such a code.
func (r *Release) Enum(e *Element) *ValueSet {
	if !e.IsBoundCode() {
		return nil
	}
	for _, set := range r.ValueSets {
		if set.ID == e.Binding.ValueSet {
			return set
		}
	}
	return nil
}

// OpenTypes returns the types that an element of any type allows, which are
// those of an extension's value.
func (r *Release) OpenTypes() []string {
	if extension := r.Type("Extension"); extension != nil {
		for _, e := range extension.Elements {
			if e.IsChoice() {
				return e.TypeNames()
			}
		}
	}
	return nil
}

// Children returns the elements directly below path.
func (t *Type) Children(path string) []*Element {
	var children []*Element
	for _, e := range t.Elements {
		if name, ok := strings.CutPrefix(e.Path, path+"."); ok && !strings.Contains(name, ".") {
			children = append(children, e)
		}
	}
	return children
}

// Name returns the last step of the path, without the mark of a choice.
func (e *Element) Name() string {
	return strings.TrimSuffix(e.Path[strings.LastIndexByte(e.Path, '.')+1:], "[x]")
}

// IsChoice reports whether the element's name takes a type as its suffix.
func (e *Element) IsChoice() bool { return strings.HasSuffix(e.Path, "[x]") }

// IsNested reports whether the element defines children of its own.
func (e *Element) IsNested() bool { return e.is("BackboneElement") || e.is("Element") }

// IsBoundCode reports whether the element is a code with a required binding.
func (e *Element) IsBoundCode() bool { return e.is("code") && e.Binding.Strength == "required" }

func (e *Element) is(typeName string) bool { return len(e.Types) == 1 && e.Types[0].Name == typeName }

// TypeNames returns the names of the types that the element allows.
func (e *Element) TypeNames() []string {
	names := make([]string, len(e.Types))
	for i, t := range e.Types {
		names[i] = t.Name
	}
	return names
}

// Cardinality returns "0..1", "1..1", "0..*" or "1..*".
func (e *Element) Cardinality() string {
	low, high := "0", "1"
	if e.Required {
		low = "1"
	}
	if e.Repeats {
		high = "*"
	}
	return low + ".." + high
}

// Flags returns ",summary", ",modifier", both in that order, or "". A struct
// tag spells them in the same way.
func (e *Element) Flags() string {
	flags := ""
	if e.Summary {
		flags += ",summary"
	}
	if e.Modifier {
		flags += ",modifier"
	}
	return flags
}

// String returns the name, followed by any targets: "Reference(Patient,Group)".
func (t TypeRef) String() string {
	if len(t.Targets) == 0 {
		return t.Name
	}
	return t.Name + "(" + strings.Join(t.Targets, ",") + ")"
}
