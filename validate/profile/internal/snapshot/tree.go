// Package snapshot turns a StructureDefinition into a complete tree of element
// definitions: from its published snapshot if it has one, and otherwise by
// applying its differential to the tree of its base.
//
// Everything that a [Store] returns is shared and must not be changed.
package snapshot

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A Tree is the snapshot of one StructureDefinition.
type Tree struct {
	Structure *definitions.Structure
	Root      *Node
	// Ignored holds the paths in the differential that name no element of the
	// base. They constrain nothing, and are most likely the author's mistakes.
	Ignored []string
}

// A Node is an element definition with what lies under it. Its ID and Path are
// regular whatever the source had, and a choice always has its "[x]" name.
type Node struct {
	definitions.Element

	// Children is empty where the snapshot leaves the content to the element's
	// type or content reference. Under an element of several types, or of an
	// abstract one, it holds only the children that all values have.
	Children []*Node

	// Slices is empty unless Slicing is set. The reslices of a slice are its
	// own Slices. A member of a slice must meet the sliced element as well: a
	// slice need not repeat its rules.
	Slices []*Node
}

// Child returns the child with this name, such as "value[x]", or nil.
func (n *Node) Child(name string) *Node {
	for _, child := range n.Children {
		if child.Name() == name {
			return child
		}
	}
	return nil
}

// ChildCalled returns the child that a differential means by a name, or nil. It also tells
// whether that is a choice called by the name of one of its types, as in "valueQuantity".
func (n *Node) ChildCalled(name string) (child *Node, renamed bool) {
	if child := cmp.Or(n.Child(name), n.Child(name+"[x]")); child != nil {
		return child, false
	}
	child = n.choiceFor(name)
	return child, child != nil
}

// All yields n and everything under it, in the order of a snapshot.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(*Node) bool) bool {
	if !yield(n) {
		return false
	}
	for _, below := range [...][]*Node{n.Children, n.Slices} {
		for _, m := range below {
			if !m.walk(yield) {
				return false
			}
		}
	}
	return true
}

// Find returns the element with this id, or nil.
func (t *Tree) Find(id string) *Node {
	for n := range t.Root.All() {
		if n.ID == id {
			return n
		}
	}
	return nil
}

// Slice returns the slice or reslice of n with this full name, or nil.
func (n *Node) Slice(name string) *Node {
	for _, s := range n.Slices {
		if s.SliceName == name {
			return s
		}
		if strings.HasPrefix(name, s.SliceName+"/") {
			if reslice := s.Slice(name); reslice != nil {
				return reslice
			}
		}
	}
	return nil
}

// sliced returns the node under which a slice of this name belongs: the slice
// that it reslices if there is one, and otherwise n.
func (n *Node) sliced(name string) *Node {
	if i := strings.LastIndexByte(name, '/'); i >= 0 {
		if parent := n.Slice(name[:i]); parent != nil {
			return parent
		}
	}
	return n
}

// checkSize refuses an element with too many slices or invariants.
func (n *Node) checkSize() error {
	if max(len(n.Slices), len(n.Constraints)) > definitions.MaxListLength {
		return fmt.Errorf("%s has more than %d slices or invariants", n.Path, definitions.MaxListLength)
	}
	return nil
}

func (n *Node) isExtension() bool {
	name := n.Name()
	return name == "extension" || name == "modifierExtension"
}

// impliedSlicing returns the slicing of an element that has slices although
// nobody said how to tell them apart.
func (n *Node) impliedSlicing() *definitions.Slicing {
	s := &definitions.Slicing{Rules: definitions.Open}
	switch {
	case n.isExtension():
		s.Discriminators = []definitions.Discriminator{{Type: definitions.ByValue, Path: "url"}}
	case n.IsChoice():
		s.Discriminators = []definitions.Discriminator{{Type: definitions.ByType, Path: "$this"}}
	}
	return s
}

// hasSlicesOfDistinctTypes reports whether the type of a value tells its slice.
func (n *Node) hasSlicesOfDistinctTypes() bool {
	taken := map[string]bool{}
	for _, s := range n.Slices {
		for _, t := range s.Types {
			if taken[t.Code] {
				return false
			}
			taken[t.Code] = true
		}
	}
	return true
}

// settle gives n and everything under it a regular id and path, and a slicing
// wherever there are slices. Reslices go by the discriminators above them
// unless they have their own.
func (n *Node) settle(unslicedID, path string) {
	n.ID, n.Path = unslicedID, path
	if n.SliceName != "" {
		n.ID += ":" + n.SliceName
	}
	for _, child := range n.Children {
		name := "." + child.Name()
		child.settle(n.ID+name, path+name)
	}
	switch {
	case len(n.Slices) == 0:
	case n.Slicing == nil:
		n.Slicing = n.impliedSlicing()
	case len(n.Slicing.Discriminators) == 0 && n.SliceName == "" && (n.isExtension() || n.hasSlicesOfDistinctTypes()):
		// Without a discriminator, a value that breaks the rules of its slice would
		// merely drop out of it.
		slicing := *n.Slicing
		slicing.Discriminators = n.impliedSlicing().Discriminators
		n.Slicing = &slicing
	}
	for _, s := range n.Slices {
		switch {
		case len(s.Slices) > 0 && s.Slicing == nil:
			// It has reslices.
			s.Slicing = &definitions.Slicing{Discriminators: n.Slicing.Discriminators, Rules: definitions.Open}
		case len(s.Slices) == 0 && s.Slicing != nil && slices.Equal(s.Slicing.Discriminators, n.Slicing.Discriminators):
			s.Slicing = nil // It only repeats the slicing that it belongs to.
		}
		s.settle(unslicedID, path)
	}
}
