package plan

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/errata"
)

// A Placement says where an extension may stand: in any one of its contexts, or
// anywhere if it has none, provided that all its invariants hold.
type Placement struct {
	// Elements are paths, each of which starts with the name of a type.
	Elements [][]string
	// Extensions are the URLs of the extensions that may hold this one.
	Extensions []string
	// Selections select the elements of a resource that may hold it.
	Selections []Expression
	Invariants []Expression
	// Text lists the contexts for a message.
	Text string
}

func (c *Compiler) placement(s *definitions.Structure) *Placement {
	p := new(Placement)
	var texts []string
	for _, context := range c.contexts(s) {
		texts = append(texts, context.Expression)
		switch context.Type {
		case definitions.ExtensionContext:
			url, _ := definitions.SplitCanonical(context.Expression)
			p.Extensions = append(p.Extensions, url)
		case definitions.FHIRPathContext:
			p.Selections = append(p.Selections, c.expression(context.Expression))
		default:
			p.Elements = append(p.Elements, elementPath(context.Expression))
		}
	}
	p.Text = strings.Join(texts, ", ")
	for _, text := range s.ContextInvariants {
		p.Invariants = append(p.Invariants, c.expression(errata.Expression("", text)))
	}
	return p
}

// contexts returns those of an extension, which it may leave to its base.
func (c *Compiler) contexts(s *definitions.Structure) []definitions.Context {
	if len(s.Contexts) == 0 {
		if base, err := c.store.Tree(s.Base); err == nil {
			return c.contexts(base.Structure)
		}
		return nil
	}
	contexts := slices.Clip(s.Contexts)
	for _, path := range errata.Contexts(s.URL) {
		contexts = append(contexts, definitions.Context{Type: definitions.ElementContext, Expression: path})
	}
	return contexts
}

// elementPath splits an element id, leaving out its profile and its slices.
func elementPath(id string) []string {
	names := strings.Split(id[strings.LastIndexByte(id, '#')+1:], ".")
	for i, name := range names {
		name, _, _ = strings.Cut(name, ":")
		names[i] = strings.TrimSuffix(name, "[x]")
	}
	return names
}
