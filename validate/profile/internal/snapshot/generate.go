package snapshot

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A short differential can describe an enormous tree: each slice copies the
// element that it slices, and each element repeats the id of its parent.
const (
	maxNodes      = 200_000
	maxNameLength = 1000 // of a path, an id or a slice name
)

// A generator applies a differential, entry by entry, to a copy of the base.
type generator struct {
	find    lookup
	defines bool // the differential may add elements, and not only constrain them
	// narrows is set if "valueQuantity" rules out the other types of value[x]
	// wherever it stands. From R5 on it does so only in an extension or a slice.
	narrows bool
	root    *Node
	nodes   int // copied so far

	// open holds the steps to the element of the last entry. A differential puts the
	// children of a slice right after it, so the next entry may continue from these.
	open []step

	stated  map[*Node]bool // has had an entry of its own
	renamed map[*Node]bool // a choice that was addressed as in "valueQuantity"
	implied map[*Node]bool // was given slices but no slicing
}

// A step leads from an element to a child, or to a slice of that child.
type step struct {
	name          string // as the differential spells it
	element, node *Node  // the child, and the child or its slice
}

func generate(structure *definitions.Structure, release string, find lookup) (*Tree, error) {
	g := &generator{
		find:    find,
		narrows: strings.HasPrefix(release, "4."),
		stated:  map[*Node]bool{},
		renamed: map[*Node]bool{},
		implied: map[*Node]bool{},
	}
	if err := g.start(structure); err != nil {
		return nil, err
	}
	tree := &Tree{Structure: structure, Root: g.root}
	for i := range structure.Differential {
		entry := &structure.Differential[i]
		if max(len(entry.Path), len(entry.ID), len(entry.SliceName)) > maxNameLength {
			return nil, fmt.Errorf("differential.element[%d] has a path, id or slice name of more than %d bytes", i, maxNameLength)
		}
		if n := g.locate(entry); n != nil {
			g.apply(n, entry)
		} else {
			tree.Ignored = append(tree.Ignored, entry.Path)
		}
		if err := g.checkSize(); err != nil {
			return nil, err
		}
	}
	g.finish(g.root, false)
	g.root.settle(g.root.Path, g.root.Path)
	return tree, nil
}

// checkSize looks at the whole tree, and at the elements that the last entry may have added to.
func (g *generator) checkSize() error {
	if g.nodes > maxNodes {
		return fmt.Errorf("its snapshot would have more than %d elements", maxNodes)
	}
	err := g.root.checkSize()
	for _, at := range g.open {
		err = cmp.Or(err, at.element.checkSize(), at.element.sliced(at.node.SliceName).checkSize(), at.node.checkSize())
	}
	return err
}

// start makes the root: a copy of the base, under a new name for a new type.
func (g *generator) start(structure *definitions.Structure) error {
	name := structure.Type[strings.LastIndexByte(structure.Type, '/')+1:]
	if structure.Kind == definitions.Logical && len(structure.Differential) > 0 {
		name, _, _ = strings.Cut(structure.Differential[0].Path, ".")
	}
	baseURL := structure.Base
	if baseURL == "" {
		// A type without a base starts from nothing, and a profile from its type.
		if structure.Kind == definitions.Logical || definitions.TypeURL(structure.Type) == structure.URL {
			g.root, g.defines = &Node{Element: definitions.Element{Path: name, Max: definitions.Unbounded}}, true
			return nil
		}
		baseURL = definitions.TypeURL(structure.Type)
	}

	base, err := g.find(baseURL)
	if errors.Is(err, definitions.ErrNotFound) {
		// The error is not wrapped, since this definition is there: it is broken, not missing.
		return fmt.Errorf("its base definition %s is not loaded%s", baseURL, structure.FetchAdvice(baseURL))
	}
	if err != nil {
		return fmt.Errorf("base %w", err)
	}
	g.root = g.clone(base.Root)
	switch {
	case structure.Type == base.Structure.Type:
		// This is the usual profile.
	case structure.Derivation != definitions.Profile || structure.Kind == definitions.Logical:
		// A new type starts with the elements of its base.
		g.root.Path, g.defines = name, true
	case !base.Structure.Abstract:
		return fmt.Errorf("it constrains %s, but its base definition %s is for %s", structure.Type, baseURL, base.Structure.Type)
	default:
		// A profile of a type that names the type's abstract ancestor as its base.
		own, err := g.find(definitions.TypeURL(structure.Type))
		if err != nil {
			return fmt.Errorf("it constrains the unknown type %s", structure.Type)
		}
		g.root = g.clone(own.Root)
	}
	return nil
}

func (g *generator) clone(n *Node) *Node {
	g.nodes++
	return &Node{Element: n.Element, Children: g.cloneAll(n.Children), Slices: g.cloneAll(n.Slices)}
}

func (g *generator) cloneAll(nodes []*Node) []*Node {
	copies := slices.Clone(nodes)
	for i, n := range nodes {
		copies[i] = g.clone(n)
	}
	return copies
}

// finish settles what can only be known once all entries are applied.
func (g *generator) finish(n *Node, inSlice bool) {
	if g.implied[n] && !g.stated[n] {
		// The differential has slices of n, but no entry for n itself.
		switch {
		case len(n.Slices) == 1 && !n.isExtension() && (!n.IsChoice() || len(n.Slices[0].Types) > 1):
			// One name without a slicing only labels the element.
			g.collapse(n, n.Slices[0].SliceName)
		case len(n.Slices) == 1 && g.renamed[n] && inSlice:
			// Within a slice, "valueQuantity" simply narrows the choice.
			g.collapse(n, "")
		case n.Base.Path == "Extension.value[x]", g.renamed[n] && (g.narrows || inSlice):
			// The types that have no slice are ruled out.
			closeChoice(n)
		}
	}
	for _, child := range n.Children {
		g.finish(child, inSlice)
	}
	for _, s := range n.Slices {
		g.finish(s, true)
	}
}

// collapse replaces an element by its only slice.
func (g *generator) collapse(n *Node, label string) {
	slice := n.Slices[0]
	n.Slices = nil
	g.intersect(slice, n)
	*n = *slice
	n.SliceName = label
	dropIdleBinding(n)
}

// closeChoice restricts a choice to the types by which it was addressed.
func closeChoice(n *Node) {
	n.Types = slices.DeleteFunc(slices.Clone(n.Types), func(t definitions.Type) bool {
		return !slices.ContainsFunc(n.Slices, func(s *Node) bool { return hasType(s.Types, t.Code) })
	})
	n.Slicing = n.impliedSlicing()
	n.Slicing.Rules = definitions.Closed
	dropIdleBinding(n)
}
