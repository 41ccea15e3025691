package plan

import (
	"encoding/binary"
	"reflect"
	"slices"
	"sync/atomic"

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

	// These are kept for good, since the loaded definitions bound them.
	definitions memo[*snapshot.Node, *Definition]
	elements    memo[definitions.ProfileRef, *Definition]
	slicings    memo[string, *Slicing]
	invariants  memo[invariantKey, *Invariant]
	expressions memo[string, Expression]

	cache      atomic.Pointer[cache]
	cacheLimit int64
}

// NewCompiler returns a Compiler. The service may be nil.
func NewCompiler(set *definitions.Set, service terminology.Service) *Compiler {
	c := &Compiler{
		Catalog:    terminology.NewCatalog(set, service),
		set:        set,
		store:      snapshot.NewStore(set),
		model:      (*schema.Model)(set.Model()),
		cacheLimit: maxCacheSize,
	}
	c.cache.Store(new(cache))
	return c
}

// LimitCache changes the size of the cache, for tests. It must precede all other use of c.
func (c *Compiler) LimitCache(bytes int64) { c.cacheLimit = bytes }

// A Source is an element definition, and the profile in which it stands.
type Source struct {
	*snapshot.Node
	// Profile is the label of that profile. It is empty for the definition of a type.
	Profile string
	tree    *snapshot.Tree // of the profile, or nil
}

// at returns another element of the same profile.
func (s Source) at(n *snapshot.Node) Source { return Source{n, s.Profile, s.tree} }

func (s Source) isCrossVersion() bool { return s.tree != nil && s.tree.Structure.CrossVersion }

// keyOf identifies a list of sources by the addresses of their nodes. Whatever is stored
// under the key must hold the nodes, or an address could come to mean another node.
func keyOf(sources []Source) string {
	key := make([]byte, 0, len(sources)*binary.MaxVarintLen64)
	for _, s := range sources {
		address := uint64(reflect.ValueOf(s.Node).Pointer())
		if s.Profile != "" {
			address++ // Nodes are aligned, so this is no other node's address.
		}
		key = binary.AppendUvarint(key, address)
	}
	return string(key)
}

// A Layer is further sources that can be laid on a Plan.
type Layer struct{ sources []Source }

// Root returns the plan of a value about which only its type is known.
func (c *Compiler) Root(t *schema.Type) *Plan {
	roots := &c.cache.Load().roots
	if p, ok := roots.load(t); ok {
		return p
	}
	return roots.keep(t, c.plan(t, nil))
}

// With returns the plan that also has the sources of a layer.
func (p *Plan) With(layer *Layer) *Plan {
	c, key := p.compiler, transition{p, layer}
	cache := c.cache.Load()
	if next, ok := cache.transitions.load(key); ok {
		return next
	}
	next := c.plan(p.Type, slices.Concat(p.sources, layer.sources))
	// A plan of a dropped cache is no key in the new one, which would keep all its kin alive.
	if p.generation == cache.generation && next.generation == cache.generation {
		c.grow(entrySize)
		cache.transitions.keep(key, next)
	}
	return next
}

// plan returns the plan for values of type t to which the sources apply.
func (c *Compiler) plan(t *schema.Type, sources []Source) *Plan {
	cache := c.cache.Load()
	p := &Plan{Type: t, compiler: c, generation: cache.generation}
	p.addType()
	for _, s := range sources {
		p.addSource(s)
	}
	key := planKey{t, keyOf(p.sources)}
	if first, ok := cache.plans.load(key); ok {
		return first
	}
	p.build()
	c.grow(entrySize + p.size())
	return cache.plans.keep(key, p)
}
