package phases

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// place returns the [fhir.Issue.Place] of the current element, or of one below it.
func (w *walk) place(below schema.Path) string {
	if len(w.frames) == 0 {
		return placeOfRoot(w.root)
	}
	place, v := w.placeOfFrame(len(w.frames)-1), w.top().value
	for _, step := range below {
		if !v.IsZero() {
			v = valueAt(v, step)
		}
		if !v.IsZero() && v.Type().Kind == schema.Resource {
			place = placeOfRoot(v)
		} else {
			place += "." + step.Name
		}
	}
	return place
}

// placeOfFrame remembers its results, so that many issues deep down stay cheap.
func (w *walk) placeOfFrame(i int) string {
	f := &w.frames[i]
	switch {
	case f.place != "":
	case f.value.Type().Kind == schema.Resource || f.value == w.root:
		f.place = placeOfRoot(f.value)
	case i > 0:
		f.place = w.placeOfFrame(i-1) + "." + f.step.Name
		w.charge(len(f.place) / bytesPerCopyStep)
	default:
		f.place = w.searchPlace(f.value)
	}
	return f.place
}

func placeOfRoot(v schema.Value) string { return schema.RootName(v.Type(), v.TypeName()) }

// valueAt returns the value of v that a step names, or the zero Value.
func valueAt(v schema.Value, step schema.Step) schema.Value {
	m := v.Member(step.Name)
	if i := max(step.Index, 0); i < m.Len() {
		return m.At(i)
	}
	return schema.Value{}
}

// A holder is the element that holds another, and the name under which it does.
type holder struct {
	element schema.Value
	name    string
}

// searchPlace finds the place of a value on trial, whose walk has no frames above it.
// Primitives are too many to index, so one of them gets the place of its resource.
func (w *walk) searchPlace(v schema.Value) string {
	if w.lookups.holders == nil {
		w.lookups.holders = holdersIn(w.root)
	}
	var names []string
	for v.Type().Kind != schema.Resource && v != w.root {
		h, ok := w.lookups.holders[v]
		if !ok {
			return placeOfRoot(w.scope().resource)
		}
		names, v = append(names, h.name), h.element
	}
	names = append(names, placeOfRoot(v))
	slices.Reverse(names)
	w.charge(2 * len(names))
	return strings.Join(names, ".")
}

func holdersIn(root schema.Value) map[schema.Value]holder {
	holders := make(map[schema.Value]holder)
	walkAll(root, func(v schema.Value) {
		for m := range v.Members() {
			for child := range m.Values() {
				if child.Type().Kind == schema.Complex {
					holders[child] = holder{v, m.Name()}
				}
			}
		}
	})
	return holders
}
