package main

import (
	"cmp"
	"slices"
	"strings"
)

// The names in a tally come from the data, so it bounds their number and their length.
const (
	maxTallyNames      = 1000
	maxTallyNameLength = 200
)

// A tally counts by name. The zero tally is empty.
type tally struct {
	counts map[string]*int
	// total includes the names that came too late to be kept.
	total int
}

type tallied struct {
	name  string
	count int
}

func (t *tally) add(name string, n int) {
	t.total += n
	name = shorten(name, maxTallyNameLength)
	if count := t.counts[name]; count != nil {
		*count += n
		return
	}
	if t.counts == nil {
		t.counts = map[string]*int{}
	}
	if len(t.counts) < maxTallyNames {
		// The name may share its memory with a whole resource.
		t.counts[strings.Clone(name)] = new(n)
	}
}

// top returns the n most frequent names, and the sum of all other counts.
func (t *tally) top(n int) (top []tallied, rest int) {
	for name, count := range t.counts {
		top = append(top, tallied{name, *count})
	}
	slices.SortFunc(top, func(a, b tallied) int { return cmp.Or(cmp.Compare(b.count, a.count), cmp.Compare(a.name, b.name)) })
	top = top[:min(n, len(top))]
	rest = t.total
	for _, entry := range top {
		rest -= entry.count
	}
	return top, rest
}
