package facts

import "strings"

// An Element is a type, or an element of one.
type Element struct {
	// Path is that of the definition, so an inherited element has the path of its base.
	Path       string
	IsModifier bool
	// Types has the base of a type. It is empty where ContentOf is set.
	Types []Type
	// ContentOf is the path of the element whose children this one shares, if any.
	ContentOf string

	below string // the lines of its own children
}

// A Type is one type that an element allows.
type Type struct {
	Code string
	// Targets are the resource types that a reference may point to.
	Targets []string
}

// Name returns the last part of the path, without the "[x]" of a choice.
func (e Element) Name() string {
	return strings.TrimSuffix(e.Path[strings.LastIndexByte(e.Path, '.')+1:], "[x]")
}

// IsNested reports whether the element defines children of its own.
func (e Element) IsNested() bool { return e.below != "" }

func parseElement(pathPrefix, block string) Element {
	line, below, _ := strings.Cut(block, "\n")
	words := strings.Fields(line)
	name, isModifier := strings.CutSuffix(words[0], "!")
	e := Element{Path: pathPrefix + name, IsModifier: isModifier, below: below}
	for _, word := range words[1:] {
		if path, ok := strings.CutPrefix(word, "#"); ok {
			e.ContentOf = path
			continue
		}
		code, targets, hasTargets := strings.Cut(word, "(")
		t := Type{Code: code}
		if hasTargets {
			t.Targets = strings.Split(strings.TrimSuffix(targets, ")"), "|")
		}
		e.Types = append(e.Types, t)
	}
	return e
}

// Element returns the type or element with an id such as "Patient.contact.name". A choice
// may be named with or without its "[x]". An id does not lead into a datatype.
func (r *Release) Element(id string) (Element, bool) {
	typeName, rest, hasMore := strings.Cut(id, ".")
	block, ok := r.types[typeName]
	if !ok {
		return Element{}, false
	}
	e := parseElement("", block)
	for hasMore {
		if strings.Contains(e.Path, ".") && !e.IsNested() {
			return Element{}, false
		}
		var name string
		name, rest, hasMore = strings.Cut(rest, ".")
		e, ok = r.child(e, name)
		if !ok {
			return Element{}, false
		}
	}
	return e, true
}

func (r *Release) child(parent Element, name string) (Element, bool) {
	// Only the line that is asked for is parsed, since the name may come from the data.
	for rest := parent.below; rest != ""; {
		var block string
		block, rest = cutBlock(rest)
		own, _, _ := strings.Cut(strings.TrimLeft(block, " "), " ")
		own = strings.TrimSuffix(own, "!")
		if own == name || strings.TrimSuffix(own, "[x]") == name {
			return parseElement(parent.Path+".", block), true
		}
	}
	if base, ok := r.base(parent); ok {
		return r.child(base, name)
	}
	return Element{}, false
}

// base returns the type from which a type or a nested element inherits.
func (r *Release) base(e Element) (Element, bool) {
	if len(e.Types) != 1 {
		return Element{}, false
	}
	return r.Element(e.Types[0].Code)
}

// Children returns the elements of a type or of a nested element, the inherited ones first.
func (r *Release) Children(parent Element) []Element {
	var children []Element
	if base, ok := r.base(parent); ok {
		children = r.Children(base)
	}
	for rest := parent.below; rest != ""; {
		var block string
		block, rest = cutBlock(rest)
		children = append(children, parseElement(parent.Path+".", block))
	}
	return children
}
