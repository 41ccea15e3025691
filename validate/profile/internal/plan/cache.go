package plan

import (
	"sync"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// maxCacheSize is the number of bytes, by estimate, at which a cache is given up.
const maxCacheSize = 24 << 20

// These are generous estimates, in bytes, of what a cache holds.
const (
	entrySize  = 200 // an entry of a memo, with a small value
	planSize   = 600
	memberSize = 160
	sourceSize = 160 // with the binding, the target or the like that it may bring
	nodeSize   = 900
)

// A cache holds what the data under validation can make a Compiler build without end:
// plans for new combinations of profiles, and answers about new URLs.
//
// When it is full, the Compiler drops it whole and starts another. Validations that are
// under way keep the plans that they hold. Whatever is built again is equal to what was
// dropped, but is at another address, so nothing may use a *Plan as a key.
type cache struct {
	generation int // counts the caches before this one
	size       atomic.Int64

	plans       memo[planKey, *Plan]
	roots       memo[*schema.Type, *Plan]
	transitions memo[transition, *Plan]
	byCanonical memo[string, *Definition]
	// crossVersion has the slicings within cross-version extensions, whose trees come and go.
	crossVersion memo[string, *Slicing]
}

type planKey struct {
	t       *schema.Type
	sources string // from keyOf
}

type transition struct {
	from  *Plan
	layer *Layer
}

// grow accounts for memory that the cache now holds, and drops the cache if it is full.
func (c *Compiler) grow(bytes int) {
	current := c.cache.Load()
	if current.size.Add(int64(bytes)) > c.cacheLimit {
		c.cache.CompareAndSwap(current, &cache{generation: current.generation + 1})
	}
}

// size estimates the memory of a plan without the plans of its members.
func (p *Plan) size() int {
	sources := len(p.sources)
	for i := range p.Members {
		sources += len(p.Members[i].sources)
	}
	return planSize + memberSize*len(p.Members) + sourceSize*sources
}

// A memo remembers results. The zero memo is empty.
type memo[K comparable, V any] struct{ entries sync.Map }

func (m *memo[K, V]) load(key K) (value V, ok bool) {
	if found, ok := m.entries.Load(key); ok {
		return found.(V), true
	}
	return value, false
}

// keep returns the first value that was kept for a key.
func (m *memo[K, V]) keep(key K, value V) V {
	first, _ := m.entries.LoadOrStore(key, value)
	return first.(V)
}
