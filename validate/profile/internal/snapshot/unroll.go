package snapshot

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// unroll gives a childless element the children that its content reference,
// its profile or its type defines.
func (g *generator) unroll(n *Node) {
	if n.ContentReference == "" {
		if source := g.contentOf(n); source != nil {
			n.Children = g.cloneAll(source.Children)
		}
		return
	}
	source, err := contentElement(g.find, n)
	if err != nil {
		return
	}
	// The element becomes a copy of what it referred to, and keeps the types that it states.
	types := n.Types
	n.ContentReference, n.Types, n.Children = "", source.Types, g.cloneAll(source.Children)
	addRules(&n.Element, &definitions.Element{Constraints: source.Constraints})
	if len(types) > 0 {
		g.retype(n, types)
	}
}

// contentOf returns the element whose children describe a value of n, or nil.
func (g *generator) contentOf(n *Node) *Node {
	if len(n.Types) == 0 {
		return nil
	}
	if profile := g.onlyProfile(n); profile != nil && len(profile.Children) > 0 {
		return profile
	}
	code := n.Types[0].Code
	if slices.ContainsFunc(n.Types, func(t definitions.Type) bool { return t.Code != code }) {
		code = "Element"
		if !n.IsChoice() {
			code = "Resource" // only a choice or a resource can be of several types
		}
	}
	tree, err := g.find(definitions.TypeURL(code))
	if err != nil {
		return nil
	}
	return tree.Root
}

// onlyProfile returns the profile that every value of n must meet, or nil.
// A profile that is missing, broken or the very one being generated also gives
// nil. Nothing is lost by that: the element still names it, for the validator
// to apply or to report.
func (g *generator) onlyProfile(n *Node) *Node {
	if len(n.Types) != 1 || len(n.Types[0].Profiles) != 1 {
		return nil
	}
	profile, _ := profileElement(g.find, n.Types[0].Profiles[0])
	return profile
}

// retype narrows the types of n. Children that it already has are brought in
// line with the new type.
func (g *generator) retype(n *Node, types []definitions.Type) {
	before := n.Types
	n.Types = mergeTypes(before, types)
	if slices.EqualFunc(before, n.Types, sameContent) {
		return
	}
	dropIdleBinding(n)
	if n.isExtension() && n.SliceName != "" {
		// The root of an extension's definition speaks of each place where it is used.
		if extension := g.onlyProfile(n); extension != nil {
			n.Max = min(n.Max, extension.Max)
			n.IsModifier = n.IsModifier || extension.IsModifier
		}
	}
	if len(n.Children) > 0 {
		if source := g.contentOf(n); source != nil {
			n.Children = g.overlay(n.Children, source.Children, (*Node).Name)
		}
	}
}

func sameContent(a, b definitions.Type) bool {
	return a.Code == b.Code && slices.Equal(a.Profiles, b.Profiles)
}

// overlay returns nodes that have the rules of both lists, pairing them by name.
func (g *generator) overlay(own, other []*Node, name func(*Node) string) []*Node {
	for _, source := range other {
		i := slices.IndexFunc(own, func(n *Node) bool { return name(n) == name(source) })
		if i < 0 {
			own = append(own, g.clone(source))
		} else {
			g.intersect(own[i], source)
		}
	}
	return own
}

// intersect adds the rules of source to n. Where only one of two rules can be
// kept it is that of n, since source is still applied through n's parent.
func (g *generator) intersect(n, source *Node) {
	// The later call wins, so the rules of n are laid over those of source.
	own := n.Element
	addRules(&n.Element, &source.Element)
	addRules(&n.Element, &own)
	n.Min, n.Max = max(own.Min, source.Min), min(own.Max, source.Max)

	// Keep the types that both allow. If there are none, keep those of n.
	common := slices.DeleteFunc(slices.Clone(own.Types), func(t definitions.Type) bool {
		return !hasType(source.Types, t.Code)
	})
	n.Types = mergeTypes(source.Types, listedOr(common, own.Types))

	if len(source.Children) > 0 {
		if len(n.Children) == 0 {
			g.unroll(n)
		}
		n.Children = g.overlay(n.Children, source.Children, (*Node).Name)
	}
	n.Slices = g.overlay(n.Slices, source.Slices, func(s *Node) string { return s.SliceName })
}
