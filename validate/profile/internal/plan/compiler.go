package plan

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// A Compiler makes the plans of a set of definitions.
type Compiler struct {
	Catalog *terminology.Catalog

	set   *definitions.Set
	store *snapshot.Store
	model *schema.Model

	plans       memo[planKey, *Plan]
	roots       memo[*schema.Type, *Plan]
	transitions memo[transition, *Plan]
	definitions memo[string, *Definition]
	byTree      memo[*snapshot.Node, *Definition]
	slicings    memo[Source, *Slicing]
	invariants  memo[definitions.Constraint, *Invariant]
}

type planKey struct {
	t       *schema.Type
	sources string // the addresses of the nodes
}

type transition struct {
	from  *Plan
	layer *Layer
}

// NewCompiler returns a Compiler. The service may be nil.
func NewCompiler(set *definitions.Set, service terminology.Service) *Compiler {
	return &Compiler{
		Catalog: terminology.NewCatalog(set, service),
		set:     set,
		store:   snapshot.NewStore(set),
		model:   (*schema.Model)(set.Model()),
	}
}

// A Source is an element definition, and the profile in which it stands.
type Source struct {
	*snapshot.Node
	// Profile is a URL. It is empty for the definition of a type.
	Profile string
}

func (s Source) at(n *snapshot.Node) Source { return Source{n, s.Profile} }

// A Layer is further sources that can be laid on a Plan.
type Layer struct{ sources []Source }

// A Definition is a profile or an extension with all that it derives from, or the
// reason why there is none.
type Definition struct {
	Layer
	// URL is the canonical without a version if the definition was found, and
	// otherwise as it was asked for.
	URL string
	// Structure and Root are nil if Err is set.
	Structure *definitions.Structure
	Root      *snapshot.Node
	Err       error
	// Placement is set for an extension.
	Placement *Placement

	faults []*Definition
}

// Missing reports whether the definition is not loaded, as opposed to broken.
func (d *Definition) Missing() bool { return errors.Is(d.Err, definitions.ErrNotFound) }

// maxRemembered is the longest URL from the data that is worth remembering.
const maxRemembered = 256

// Definition returns the StructureDefinition with a canonical. It is never nil.
func (c *Compiler) Definition(canonical string) *Definition {
	if d, ok := c.definitions.load(canonical); ok {
		return d
	}
	canonical = strings.Clone(canonical) // it may be part of a large input
	d := c.define(canonical)
	if len(canonical) <= maxRemembered {
		d, _ = c.definitions.keep(canonical, d)
	}
	return d
}

func (c *Compiler) define(canonical string) *Definition {
	tree, err := c.store.Tree(canonical)
	if err != nil {
		return &Definition{URL: canonical, Err: err}
	}
	if d, ok := c.byTree.load(tree.Root); ok {
		return d
	}
	d := &Definition{URL: tree.Structure.URL, Structure: tree.Structure, Root: tree.Root}
	c.inherit(d, tree)
	if tree.Structure.Type == "Extension" {
		d.Placement = c.placement(tree.Structure)
	}
	d, _ = c.byTree.keep(tree.Root, d)
	return d
}

// inherit adds a profile to d, with its bases and the profiles that it imposes.
// The type that it constrains is part of every plan already.
func (c *Compiler) inherit(d *Definition, tree *snapshot.Tree) {
	s := tree.Structure
	source := Source{tree.Root, s.URL}
	if s.Derivation != definitions.Profile && s.URL == definitions.TypeURL(s.Type) || slices.Contains(d.sources, source) {
		return
	}
	d.sources = append(d.sources, source)
	for _, path := range tree.Ignored {
		d.faults = append(d.faults, &Definition{URL: s.URL, Err: fmt.Errorf("%s: %w: there is no such element", path, ErrUnsupported)})
	}
	if base, err := c.store.Tree(s.Base); err == nil { // a published snapshot can do without
		c.inherit(d, base)
	}
	for _, canonical := range s.Imposes {
		if imposed, err := c.store.Tree(canonical); err != nil {
			d.faults = append(d.faults, &Definition{URL: canonical, Err: err})
		} else {
			c.inherit(d, imposed)
		}
	}
}

// Faults returns what cannot be applied of d: the profiles that it imposes but that
// are missing or broken, and the entries of a differential that name no element.
func (d *Definition) Faults() []*Definition { return d.faults }

// profile returns the profile, or the element of one, that a type names.
func (c *Compiler) profile(ref definitions.ProfileRef) *Definition {
	whole := c.Definition(ref.URL)
	if ref.Element == "" || whole.Err != nil {
		return whole
	}
	n, err := c.store.Profile(ref)
	if err != nil {
		return &Definition{URL: ref.URL, Err: err}
	}
	return &Definition{Layer: Layer{[]Source{{n, whole.URL}}}, URL: whole.URL, Structure: whole.Structure, Root: n}
}

// Root returns the plan of a value about which only its type is known.
func (c *Compiler) Root(t *schema.Type) *Plan {
	p, ok := c.roots.load(t)
	if !ok {
		p, _ = c.roots.keep(t, c.plan(t, nil))
	}
	return p
}

// With returns the plan that also has the sources of a layer.
func (p *Plan) With(layer *Layer) *Plan {
	c, key := p.compiler, transition{p, layer}
	next, ok := c.transitions.load(key)
	if !ok {
		if next = c.plan(p.Type, slices.Concat(p.sources, layer.sources)); p.kept && next.kept {
			c.transitions.keep(key, next)
		}
	}
	return next
}

// plan returns the plan for values of type t to which the sources apply.
func (c *Compiler) plan(t *schema.Type, sources []Source) *Plan {
	p := &Plan{Type: t, compiler: c, kept: true}
	p.addType()
	for _, s := range sources {
		p.addSource(s)
	}
	var addresses []byte
	for _, s := range p.sources {
		addresses = fmt.Appendf(addresses, "%p", s.Node)
	}
	key := planKey{t, string(addresses)}
	if first, ok := c.plans.load(key); ok {
		return first
	}
	p.build()
	first, kept := c.plans.keep(key, p)
	if !kept {
		p.kept = false
	}
	return first
}
