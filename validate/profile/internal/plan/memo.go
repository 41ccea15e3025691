package plan

import (
	"sync"
	"sync/atomic"
)

// memoLimit bounds each memo, since the data under validation chooses many of the
// keys: URLs, and combinations of profiles.
const memoLimit = 1 << 16

// A memo remembers results. The zero memo is empty.
type memo[K comparable, V any] struct {
	entries sync.Map
	size    atomic.Int32
}

func (m *memo[K, V]) load(key K) (value V, ok bool) {
	if found, ok := m.entries.Load(key); ok {
		return found.(V), true
	}
	return value, false
}

// keep returns the first value that was kept for a key, and whether there was
// room to keep one.
func (m *memo[K, V]) keep(key K, value V) (V, bool) {
	if m.size.Load() >= memoLimit {
		return value, false
	}
	first, found := m.entries.LoadOrStore(key, value)
	if !found {
		m.size.Add(1)
	}
	return first.(V), true
}
