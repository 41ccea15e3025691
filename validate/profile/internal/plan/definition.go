package plan

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// ErrUnsupported is wrapped by the Err of a [Definition] that is sound, but has a
// rule that cannot be applied.
var ErrUnsupported = errors.New("the rule is not applied")

// A Definition is a profile or an extension with all that it derives from, or the
// reason why there is none. One that is loaded is always the same pointer.
type Definition struct {
	Layer
	// URL is the canonical without a version if the definition was found, and
	// otherwise as it was asked for.
	URL string
	// Label is what a message calls it: the URL, with the version if several are loaded.
	Label string
	// Structure and Root are nil if Err is set.
	Structure *definitions.Structure
	Root      *snapshot.Node
	Err       error
	// Placement is set for an extension.
	Placement *Placement
	// MadeElements is the size of a definition that is not loaded but made on demand, or 0.
	MadeElements int

	tree    *snapshot.Tree
	missing bool
	faults  []*Definition
}

// faulty returns a Definition that only says what is wrong.
func faulty(name string, err error) *Definition {
	return &Definition{URL: name, Label: name, Err: err, missing: errors.Is(err, definitions.ErrNotFound)}
}

// Missing reports whether the definition is not loaded, as opposed to broken.
func (d *Definition) Missing() bool { return d.missing }

// Faults returns what cannot be applied of d: the profiles that it imposes but that
// are missing or broken, and the entries of a differential that name no element.
func (d *Definition) Faults() []*Definition { return d.faults }

// Fits reports whether d constrains the type t, or one that t specializes.
func (d *Definition) Fits(t *schema.Type) bool { return engine.TypeIs(t, d.Structure.Type) }

func (d *Definition) root() Source { return Source{d.Root, d.Label, d.tree} }

// maxRemembered is the longest URL from the data that is worth remembering.
const maxRemembered = 256

// Definition returns the StructureDefinition with a canonical. It is never nil.
func (c *Compiler) Definition(canonical string) *Definition {
	cache := c.cache.Load()
	if d, ok := cache.byCanonical.load(canonical); ok {
		return d
	}
	canonical = strings.Clone(canonical) // It may be part of a large input.
	d := c.define(canonical)
	if len(canonical) > maxRemembered {
		return d
	}
	c.grow(3*entrySize + 2*len(canonical))
	return cache.byCanonical.keep(canonical, d)
}

func (c *Compiler) define(canonical string) *Definition {
	tree, err := c.store.Tree(canonical)
	if err != nil {
		return faulty(canonical, err)
	}
	return c.definitionOf(tree)
}

func (c *Compiler) definitionOf(tree *snapshot.Tree) *Definition {
	if d, ok := c.definitions.load(tree.Root); ok {
		return d
	}
	s := tree.Structure
	d := &Definition{URL: s.URL, Label: labelOf(s), Structure: s, Root: tree.Root, tree: tree}
	c.inherit(d, tree)
	if s.Type == "Extension" {
		d.Placement = c.placement(s)
	}
	if !s.CrossVersion {
		return c.definitions.keep(tree.Root, d)
	}
	// The data chooses among thousands of these, so only the cache may hold them.
	for range tree.Root.All() {
		d.MadeElements++
	}
	c.grow(nodeSize * d.MadeElements)
	return d
}

func labelOf(s *definitions.Structure) string {
	if s.Label == "" {
		return s.URL
	}
	return s.Label
}

// inherit adds a profile to d, with its bases and the profiles that it imposes.
// The type that it constrains is part of every plan already.
func (c *Compiler) inherit(d *Definition, tree *snapshot.Tree) {
	s := tree.Structure
	source := Source{tree.Root, labelOf(s), tree}
	definesType := s.Derivation != definitions.Profile && s.URL == definitions.TypeURL(s.Type)
	if definesType || slices.Contains(d.sources, source) {
		return
	}
	d.sources = append(d.sources, source)
	for _, path := range tree.Ignored {
		d.faults = append(d.faults, faulty(source.Profile, fmt.Errorf("%s: %w: there is no such element", path, ErrUnsupported)))
	}
	if s.IsEmpty() && len(s.Imposes) == 0 {
		d.faults = append(d.faults, faulty(source.Profile, fmt.Errorf("%w: the definition has no differential and no snapshot", ErrUnsupported)))
	}
	if base := c.baseOf(tree); base != nil {
		c.inherit(d, base)
	}
	for _, canonical := range s.Imposes {
		if imposed, err := c.store.Tree(canonical); err != nil {
			d.faults = append(d.faults, faulty(canonical, err))
		} else {
			c.inherit(d, imposed)
		}
	}
}

// baseOf returns nil if there is no base, or if a published snapshot does without it.
func (c *Compiler) baseOf(tree *snapshot.Tree) *snapshot.Tree {
	if tree.Structure.Base == "" {
		return nil
	}
	base, err := c.store.Tree(tree.Structure.Base)
	if err != nil {
		return nil
	}
	return base
}

// derives reports whether a tree is another, or has that among its bases.
func (c *Compiler) derives(tree, ancestor *snapshot.Tree) bool {
	for tree != nil && tree != ancestor {
		tree = c.baseOf(tree)
	}
	return tree != nil
}

// profile returns the profile, or the element of one, that a type names.
func (c *Compiler) profile(ref definitions.ProfileRef) *Definition {
	whole := c.Definition(ref.URL)
	if ref.Element == "" || whole.Err != nil {
		return whole
	}
	if d, ok := c.elements.load(ref); ok {
		return d
	}
	n, err := c.store.Profile(ref)
	if err != nil {
		return faulty(ref.URL, err)
	}
	d := &Definition{URL: whole.URL, Label: whole.Label, Structure: whole.Structure, Root: n, tree: whole.tree}
	d.sources = []Source{d.root()}
	return c.elements.keep(ref, d)
}
