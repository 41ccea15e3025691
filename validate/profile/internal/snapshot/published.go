package snapshot

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// fromSnapshot arranges a published snapshot as a tree. It goes by path, slice
// name and order, as ids are optional and often wrong.
func fromSnapshot(elements []definitions.Element) (*Node, error) {
	type level struct {
		path string // as published, so a choice may be renamed
		node *Node
	}
	nodes := make([]Node, len(elements))
	root := &nodes[0]
	root.Element = elements[0]
	root.SliceName = ""
	if strings.Contains(root.Path, ".") {
		return nil, fmt.Errorf("the snapshot starts at %s, not at its root", root.Path)
	}

	// open holds the latest element at each depth, one of which is the parent of the next.
	open := []level{{root.Path, root}}
	for i := 1; i < len(elements); i++ {
		n := &nodes[i]
		n.Element = elements[i]
		depth := strings.Count(n.Path, ".")
		if depth == 0 || depth > len(open) || open[depth-1].path != n.Path[:strings.LastIndexByte(n.Path, '.')] {
			return nil, fmt.Errorf("the snapshot has %s out of place", n.Path)
		}
		open = append(open[:depth], level{n.Path, n})
		if err := adopt(open[depth-1].node, n); err != nil {
			return nil, err
		}
	}
	root.settle(root.Path, root.Path)
	return root, nil
}

// adopt places n among the children of parent, or among the slices of one.
func adopt(parent, n *Node) error {
	// An element such as "valueQuantity" is the choice itself, or a slice of it if the
	// choice came before.
	name := n.Name()
	if choice := originalChoice(parent, n); choice != "" {
		n.Path = parent.Path + "." + choice
		if n.SliceName == "" && parent.Child(choice) != nil {
			n.SliceName = name
		}
		name = choice
	}

	element := parent.Child(name)
	switch {
	case element == nil && n.SliceName != "" && n.isExtension():
		// Some snapshots have slices of the extensions without the element that they slice.
		element = &Node{Element: definitions.Element{
			Path: n.Path, Max: definitions.Unbounded, Base: n.Base,
			Types: []definitions.Type{{Code: "Extension"}},
		}}
		parent.Children = append(parent.Children, element)
	case element == nil:
		parent.Children = append(parent.Children, n)
		return nil
	case n.SliceName == "":
		// Whatever repeats a path is a slice, with a name or without.
		n.SliceName = element.unusedSliceName()
	}
	sliced := element.sliced(n.SliceName)
	sliced.Slices = append(sliced.Slices, n)
	return sliced.checkSize()
}

// originalChoice returns "value[x]" for an element published as
// "valueQuantity", and "" for one that is not a renamed choice.
func originalChoice(parent, n *Node) string {
	if n.IsChoice() {
		return ""
	}
	if strings.HasSuffix(n.Base.Path, "[x]") {
		return n.Base.Path[strings.LastIndexByte(n.Base.Path, '.')+1:]
	}
	if n.Base.Path == "" {
		if choice := parent.choiceFor(n.Name()); choice != nil {
			return choice.Name()
		}
	}
	return ""
}

// choiceFor returns the child of n that a name such as "valueQuantity" stands
// for, or nil.
func (n *Node) choiceFor(name string) *Node {
	for _, child := range n.Children {
		if _, ok := child.typeNamed(name); ok {
			return child
		}
	}
	return nil
}

// typeNamed returns the type of a choice that goes by a name such as "valueQuantity".
func (n *Node) typeNamed(name string) (definitions.Type, bool) {
	stem, isChoice := strings.CutSuffix(n.Name(), "[x]")
	if code, ok := strings.CutPrefix(name, stem); ok && isChoice {
		for _, t := range n.Types {
			if strings.EqualFold(t.Code, code) {
				return t, true
			}
		}
	}
	return definitions.Type{}, false
}

// unusedSliceName makes up a name for a slice that its author left without.
func (n *Node) unusedSliceName() string {
	return "slice@" + strconv.Itoa(len(n.Slices)+1)
}
