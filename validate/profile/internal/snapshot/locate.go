package snapshot

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// locate returns the node that an entry of the differential is about, or nil
// if there can be none. On the way it unrolls types and makes slices.
func (g *generator) locate(entry *definitions.Element) *Node {
	names := strings.Split(entry.Path, ".")
	if names[0] != g.root.Path {
		return nil
	}
	names = names[1:]
	hints := sliceHints(entry.ID, names)

	n := g.root
	for depth, name := range names {
		// As far as the entry shares its path with the one before it, it stays in the
		// slices that that one entered. Its last step is always its own.
		last := depth == len(names)-1
		if !last && g.continues(depth, name, hints[depth]) {
			n = g.open[depth].node
			continue
		}
		g.open = g.open[:depth]

		// Find the element that this step names.
		element, renamed := g.child(n, name)
		if element == nil && last && g.defines {
			element = define(n, entry)
		}
		if element == nil {
			return nil
		}

		// Decide whether the step leads on into a slice of it. Before the last step,
		// only the id can say so.
		sliceName := hints[depth]
		if last {
			if element.Slicing == nil && isFirstSlice(entry) {
				element.Slicing = entry.Slicing
			}
			sliceName = g.sliceNameOf(entry, element, sliceName, renamed)
		}
		if sliceName != "" && element.Slicing == nil {
			element.Slicing = g.slicingAround(element)
		}
		n = g.enter(element, name, sliceName, renamed)
		g.open = append(g.open, step{name, element, n})
	}
	g.open = g.open[:len(names)]
	return n
}

// slicingAround returns the slicing that the same element has outside the slices in which
// child lies. A slice starts as a copy, so it lacks a slicing that was stated after that.
func (g *generator) slicingAround(child *Node) *definitions.Slicing {
	// From the innermost step outwards, leave the slice and follow the rest of the path.
	for depth, at := range slices.Backward(g.open) {
		n := at.element
		for i := depth + 1; i < len(g.open) && n != nil; i++ {
			n = n.Child(g.open[i].element.Name())
		}
		if n != nil {
			if same := n.Child(child.Name()); same != nil && same.Slicing != nil {
				return same.Slicing
			}
		}
	}
	return nil
}

// sliceHints returns the slice name that an id gives at each step of a path.
// An id that does not follow the path gives none.
func sliceHints(id string, names []string) []string {
	hints := make([]string, len(names))
	parts := strings.Split(id, ".")[1:]
	if len(parts) != len(names) {
		return hints
	}
	for i, part := range parts {
		name, hint, _ := strings.Cut(part, ":")
		stem, isChoice := strings.CutSuffix(name, "[x]")
		if name != names[i] && (!isChoice || !strings.HasPrefix(names[i], stem)) {
			return make([]string, len(names))
		}
		hints[i] = hint
	}
	return hints
}

// continues reports whether an entry lies under the same element or slice as the one
// before it, at this depth. The order of the entries decides, since ids are often careless.
func (g *generator) continues(depth int, name, hint string) bool {
	if depth >= len(g.open) || g.open[depth].name != name {
		return false
	}
	at := g.open[depth]
	if hint == "" || hint == at.node.SliceName {
		return true
	}
	// The id names another slice than the open one. It is believed if no slice is open,
	// or if the open one was entered by an id too.
	if at.node == at.element || !g.stated[at.node] {
		return false
	}
	// It is also believed if it names a slice of the base that has no entry of its own,
	// which the order could not lead into.
	named := at.element.Slice(hint)
	return named == nil || g.stated[named]
}

// child returns the child of n that a name stands for, and whether it is a
// choice called by the name of one of its types.
func (g *generator) child(n *Node, name string) (child *Node, renamed bool) {
	if len(n.Children) == 0 {
		g.unroll(n)
	}
	if g.defines {
		return n.Child(name), false
	}
	return n.ChildCalled(name)
}

// define adds the element that a specialization introduces.
func define(parent *Node, entry *definitions.Element) *Node {
	n := &Node{Element: definitions.Element{Path: entry.Path, Min: max(entry.Min, 0), Max: entry.Max}}
	if n.Max == definitions.Unstated {
		n.Max = definitions.Unbounded
	}
	n.Base = definitions.Origin{Path: n.Path, Min: n.Min, Max: n.Max}
	parent.Children = append(parent.Children, n)
	return n
}

// isFirstSlice tells an entry that both introduces a slicing and is a slice of
// it, which shows in its saying what its members are.
func isFirstSlice(entry *definitions.Element) bool {
	return entry.Slicing != nil && entry.SliceName != "" && (!entry.Fixed.IsZero() || !entry.Pattern.IsZero() ||
		len(entry.Types) == 1 && len(entry.Types[0].Profiles) > 0)
}

// sliceNameOf returns the name of the slice of element that an entry defines,
// or "" if the entry is about the element itself.
func (g *generator) sliceNameOf(entry *definitions.Element, element *Node, hint string, renamed bool) string {
	switch {
	case renamed:
		return cmp.Or(entry.SliceName, hint) // If it is empty, enter names the slice for the type.
	case entry.Slicing != nil && element.Slicing == nil && !element.isExtension():
		return "" // The entry that introduces a slicing is no slice, even if it has a name.
	case entry.SliceName != "":
		return entry.SliceName
	case entry.Slicing != nil && element.Slice(hint) == nil:
		return "" // Nor is one that restates the slicing, whatever its id says.
	case hint != "":
		return hint
	case g.stated[element] && (element.Slicing != nil || element.isExtension()):
		return element.unusedSliceName() // A second entry for a sliced element is a slice without a name.
	}
	return ""
}

// enter returns the element itself or its slice, which it makes if need be.
// A choice that is called by the name of a type leads to the slice for the type.
func (g *generator) enter(element *Node, name, sliceName string, renamed bool) *Node {
	typedName := sliceName // the name that may tell a type, such as "valueQuantity"
	if renamed {
		if existing := element.typeSlice(name); existing != nil && sliceName == "" {
			return existing
		}
		// An id in the form "value[x]:valueQuantity" speaks of one type only,
		// while the bare name also rules out the others.
		if sliceName != name {
			g.renamed[element] = true
		}
		typedName, sliceName = name, cmp.Or(sliceName, name)
	}
	if sliceName == "" || sliceName == element.SliceName {
		return element
	}
	if existing := element.Slice(sliceName); existing != nil {
		return existing
	}

	sliced := element.sliced(sliceName)
	if element.Slicing == nil && len(element.Slices) == 0 {
		g.implied[element] = true
	}
	// A slice starts with the rules that hold for all values, apart from their number.
	slice := g.clone(&Node{Element: sliced.Element, Children: sliced.Children})
	slice.SliceName, slice.Slicing, slice.Min = sliceName, nil, 0
	sliced.Slices = append(sliced.Slices, slice)
	if t, ok := element.typeNamed(typedName); ok {
		g.retype(slice, []definitions.Type{t})
	}
	return slice
}

// typeSlice returns the slice of a choice that holds just the type with a name
// such as "valueQuantity", whatever the slice is called.
func (n *Node) typeSlice(name string) *Node {
	for _, s := range n.Slices {
		if _, ok := s.typeNamed(name); ok && len(s.Types) == 1 {
			return s
		}
	}
	return nil
}
