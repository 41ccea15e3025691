// Package locate finds elements in the input from which they were read, so that
// reading need not keep the position of everything.
package locate

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Position is a line and a column, both counted from 1.
type Position struct{ Line, Column int }

// InAnnotated returns the position of the element at a path from v, which was read
// with its positions. An element that is absent has that of the nearest one around
// it, and a list that of its first item.
func InAnnotated(v schema.Value, path schema.Path) (at Position) {
	for !v.IsZero() {
		if a := v.Annex(); a != nil && a.Line > 0 {
			at = Position{a.Line, a.Column}
		}
		if len(path) == 0 {
			break
		}
		v, path = follow(v.Member(path[0].Name), path[0]), path[1:]
	}
	return at
}

// InputPath returns a path from v, which was read with its positions, with the
// indexes that the items had in the input. Those count empty objects too.
func InputPath(v schema.Value, path schema.Path) schema.Path {
	path = slices.Clone(path)
	for i, step := range path {
		if v.IsZero() {
			break
		}
		v = follow(v.Member(step.Name), step)
		if v.IsZero() {
			break
		}
		if a := v.Annex(); a != nil && a.Line > 0 && step.Index != schema.NoIndex {
			path[i].Index = max(step.Index, a.Item)
		}
	}
	return path
}

// MemberAt returns the values that a path names, which is in the form of an issue's. It
// returns none if the path has a name that is no identifier.
func MemberAt(root schema.Value, path string) (m schema.Member) {
	v := root
	for _, text := range strings.Split(path, ".")[1:] {
		if v.IsZero() {
			return schema.Member{}
		}
		name, index, _ := strings.Cut(strings.TrimSuffix(text, "]"), "[")
		i, _ := strconv.Atoi(index) // Without an index, the first value is meant.
		m = v.Member(name)
		v = follow(m, schema.Step{Name: name, Index: i})
	}
	return m
}

// follow returns the value of m that a step names, or the zero Value.
func follow(m schema.Member, step schema.Step) schema.Value {
	if i := max(step.Index, 0); i < m.Len() {
		return m.At(i)
	}
	return schema.Value{}
}
