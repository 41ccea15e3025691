package terminology

import (
	"strings"
	"sync"
)

// A nameCache remembers what names lead to. The data under validation chooses many
// of the names, so it is bounded in bytes. It is only a shortcut: a name that it
// lacks is looked up again, with the same result.
type nameCache[T any] struct {
	entries sync.Map // string -> *T

	mu   sync.Mutex // guards changes
	size int
}

const (
	maxNameLength    = 512
	maxNameCacheSize = 4 << 20

	// An entry for something that is not at hand holds a small object, and up to three
	// copies of its name.
	entryOverhead = 768
	copiesOfName  = 3
)

// get returns what a name leads to, and calls find unless that is remembered.
func (c *nameCache[T]) get(name string, find func(name string) *T) *T {
	if len(name) > maxNameLength {
		return find(name)
	}
	if found, ok := c.entries.Load(name); ok {
		return found.(*T)
	}
	own := strings.Clone(name) // The caller's string may be part of a large input.
	found := find(own)

	c.mu.Lock()
	defer c.mu.Unlock()
	size := entryOverhead + copiesOfName*len(own)
	if c.size+size > maxNameCacheSize {
		// Starting afresh lets the names in daily use come back after a flood of others.
		c.entries.Clear()
		c.size = 0
	}
	c.size += size
	c.entries.Store(own, found)
	return found
}
