package terminology

import (
	"errors"
	"sync"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A Catalog compiles value sets and code systems on demand, each once. It is safe
// for concurrent use. Apart from two caches of a fixed size, it keeps only what it
// has a definition for.
type Catalog struct {
	source  source
	service Service
	release string

	// These are set in a catalog that was made by Within.
	outer  *Catalog
	budget Budget

	valueSetNames nameCache[ValueSet]
	systemNames   nameCache[CodeSystem]

	// One goroutine compiles at a time: value sets may include each other, so
	// a lock for each could deadlock.
	mu        sync.Mutex
	valueSets map[*definitions.ValueSet]*ValueSet // nil while it is being compiled
	hl7Sets   map[string]*definitions.ValueSet    // decoded from the built-in pack, by URL
	pools     map[pool]*ValueSet
	systems   map[string]*CodeSystem // by URL
}

// A source is a [definitions.Set] or a [definitions.Local].
type source interface {
	ValueSet(canonical string) (*definitions.ValueSet, error)
	CodeSystem(canonical string) (*definitions.CodeSystem, error)
	CodeSystems(url string) ([]*definitions.CodeSystem, error)
	Supplements(url string) ([]*definitions.CodeSystem, error)
}

// NewCatalog returns a Catalog of a set of definitions and of HL7's terminology. The
// service may be nil.
func NewCatalog(set *definitions.Set, service Service) *Catalog {
	return &Catalog{
		source: set, service: service, release: set.Release(),
		valueSets: map[*definitions.ValueSet]*ValueSet{},
		hl7Sets:   map[string]*definitions.ValueSet{},
		pools:     map[pool]*ValueSet{},
		systems:   map[string]*CodeSystem{},
	}
}

// Within returns a Catalog for one validation, in which the local definitions come
// before those of c. Nothing of them gets into c. Compiling them is charged to the
// budget, which may be nil. If local is nil, it returns c.
func (c *Catalog) Within(local *definitions.Local, budget Budget) *Catalog {
	if local == nil {
		return c
	}
	return &Catalog{
		source: local, service: c.service, outer: c, budget: budget,
		valueSets: map[*definitions.ValueSet]*ValueSet{},
		systems:   map[string]*CodeSystem{},
	}
}

// ValueSet returns the value set with this canonical. It is never nil: one that
// is missing or broken has an Err, and leaves every question to the Service.
func (c *Catalog) ValueSet(canonical string) *ValueSet {
	return c.valueSetNames.get(canonical, func(canonical string) *ValueSet {
		c.mu.Lock()
		defer c.mu.Unlock()
		return c.valueSet(canonical)
	})
}

// CodeSystem returns what is known of the code system with this URL. It is never nil.
func (c *Catalog) CodeSystem(url string) *CodeSystem {
	return c.systemNames.get(url, func(url string) *CodeSystem {
		c.mu.Lock()
		defer c.mu.Unlock()
		return c.codeSystem(url)
	})
}

// The remaining methods need c.mu to be held.

func (c *Catalog) codeSystem(url string) *CodeSystem {
	if cs := c.systems[url]; cs != nil {
		return cs
	}
	versions, supplements, err := c.versionsOf(url)
	switch {
	case err != nil:
		cs := newCodeSystem(c, url, nil, nil)
		cs.err = err
		return cs
	case len(versions) > 0:
		// The URL is taken from the definition, since the caller's may be part of a large input.
		cs := newCodeSystem(c, versions[0].URL, versions, supplements)
		c.systems[cs.url] = cs
		return cs
	case c.outer != nil && !c.hasValueSet(url):
		return c.outer.CodeSystem(url)
	}
	cs := newCodeSystem(c, url, nil, nil)
	if c.hasValueSet(url) {
		cs.kind = NamesValueSet
	}
	return cs
}

// versionsOf returns all the definitions of a code system, and its supplements.
func (c *Catalog) versionsOf(url string) (versions, supplements []*definitions.CodeSystem, err error) {
	versions, err = c.source.CodeSystems(url)
	if err != nil {
		return nil, nil, err
	}
	if c.outer == nil {
		builtIn, err := hl7CodeSystem(url)
		if err != nil {
			return nil, nil, err
		}
		if builtIn != nil {
			versions = append(versions, builtIn)
		}
	}
	supplements, err = c.source.Supplements(url)
	return versions, supplements, err
}

func (c *Catalog) hasValueSet(url string) bool {
	if def, _ := c.source.ValueSet(url); def != nil {
		return true
	}
	return c.outer == nil && c.hl7ValueSet(url) != nil
}

func (c *Catalog) valueSet(canonical string) *ValueSet {
	url, version := definitions.SplitCanonical(canonical)
	def, err := c.source.ValueSet(canonical)
	if errors.Is(err, definitions.ErrNotFound) {
		switch {
		case c.outer != nil:
			return c.outer.ValueSet(canonical)
		case version == c.release:
			// Definitions pin the version of the release also on value sets that have
			// versions of their own.
			return c.valueSet(url)
		}
	} else if err != nil {
		return c.unusable(canonical, err)
	}

	if c.outer == nil {
		if builtIn := c.hl7ValueSet(url); builtIn != nil {
			lacking := def == nil && version != "" && version != builtIn.Version
			return c.pooled(pool{def, builtIn, lacking})
		}
	}
	if def == nil {
		return c.unusable(canonical, err)
	}
	return c.compiled(def)
}

// hl7ValueSet returns a value set of the built-in pack, always as the same pointer,
// or nil. A test decodes the whole pack, so damage need not be told from absence.
func (c *Catalog) hl7ValueSet(url string) *definitions.ValueSet {
	def := c.hl7Sets[url]
	if def == nil {
		def, _ = hl7ValueSet(url)
	}
	if def != nil {
		c.hl7Sets[def.URL] = def
	}
	return def
}

// A pool names the versions of one of HL7's value sets that a canonical leads to.
type pool struct {
	own     *definitions.ValueSet // loaded, or the release's; may be nil
	builtIn *definitions.ValueSet
	lacking bool // the version that was asked for is not at hand
}

// pooled returns the value set that has the codes of all the versions in a pool.
func (c *Catalog) pooled(p pool) *ValueSet {
	if p.own == nil && !p.lacking {
		return c.compiled(p.builtIn)
	}
	if vs := c.pools[p]; vs != nil {
		return vs
	}
	other := c.unusable(p.builtIn.URL, definitions.ErrNotFound)
	if p.own != nil {
		other = c.compiled(p.own)
	}
	if other.isBroken() {
		return other
	}
	vs := &ValueSet{catalog: c, canonical: p.builtIn.URL, def: p.builtIn}
	for _, version := range []*ValueSet{other, c.compiled(p.builtIn)} {
		vs.include = append(vs.include, rule{sets: []*ValueSet{version}})
	}
	vs.summarize()
	c.pools[p] = vs
	return vs
}
