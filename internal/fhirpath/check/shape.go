package check

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A shape is the types that the items of a collection may have. The zero shape
// is that of a collection which is always empty.
type shape struct {
	open      bool // any type at all
	elements  []*schema.Type
	values    []system.Kind
	unordered bool // comes straight from children() or descendants()
}

func anything() shape { return shape{open: true} }

func valuesOf(kinds ...system.Kind) shape { return shape{values: kinds} }

// elementsOf takes nil for a type that is not known.
func elementsOf(t *schema.Type) shape {
	if t == nil || t.Dynamic {
		return anything()
	}
	return shape{elements: []*schema.Type{t}}
}

// known reports whether the shape says enough to find fault with its use.
func (s shape) known() bool { return !s.open && s.size() > 0 }

func (s shape) size() int { return len(s.elements) + len(s.values) }

func (s shape) or(t shape) shape {
	if s.open || t.open {
		return anything()
	}
	return shape{elements: merged(s.elements, t.elements), values: merged(s.values, t.values)}
}

func merged[T comparable](a, b []T) []T {
	a = slices.Clip(a)
	for _, x := range b {
		if !slices.Contains(a, x) {
			a = append(a, x)
		}
	}
	return a
}

// kinds returns the System types to which the items may convert.
func (s shape) kinds() []system.Kind {
	kinds := s.values
	for _, t := range s.elements {
		if t.Kind == schema.Primitive {
			kinds = merged(kinds, []system.Kind{engine.KindOf(t.Rule)})
		} else if engine.IsQuantity(t) {
			kinds = merged(kinds, []system.Kind{system.Quantity})
		}
	}
	return kinds
}

// String names the types for a message.
func (s shape) String() string {
	var names []string
	for _, t := range s.elements {
		names = merged(names, []string{t.Name})
	}
	for _, kind := range s.values {
		names = append(names, kind.String())
	}
	if len(names) > 4 {
		names = append(names[:3], "another of its types")
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, "")
}
