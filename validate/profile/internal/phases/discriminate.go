package phases

import (
	"cmp"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// isMember tells whether a value is in a slice.
func (w *walk) isMember(v schema.Value, slice *plan.Slice) fit {
	if len(slice.Tests) == 0 {
		return w.try(v, &slice.Layer).fit
	}
	return w.passes(v, slice.Tests)
}

// passes tells whether a value passes all the tests.
func (w *walk) passes(v schema.Value, tests []plan.Test) fit {
	result := fitYes
	for i := 0; i < len(tests) && result != fitNo; i++ {
		test := &tests[i]
		if len(test.Criteria) == 0 {
			result = min(result, w.noneAt(v, test.Path))
		} else {
			result = min(result, w.anyAt(v, test.Path, test.Criteria))
		}
	}
	return result
}

// noneAt tells whether there is nothing at a path from v.
func (w *walk) noneAt(v schema.Value, path plan.Path) fit {
	anything := w.anyAt(v, path, []plan.Criterion{{}})
	if anything == fitUnknown {
		return fitUnknown
	}
	return fitOf(anything == fitNo)
}

// anyAt tells whether anything at a path from v meets one of the criteria.
func (w *walk) anyAt(v schema.Value, path plan.Path, criteria []plan.Criterion) fit {
	result := fitNo
	switch {
	case len(path) == 0:
		for i := 0; i < len(criteria) && result != fitYes; i++ {
			result = max(result, w.meets(v, &criteria[i]))
		}
	case path[0].Kind == plan.ToTarget:
		result = w.anyAtTarget(v, path[1:], criteria)
	default:
		base := len(w.selection)
		w.selection = path[0].Follow(w.selection, v)
		for _, child := range w.selection[base:] {
			if result = max(result, w.anyAt(child, path[1:], criteria)); result == fitYes {
				break
			}
		}
		w.selection = w.selection[:base]
	}
	return result
}

func (w *walk) anyAtTarget(v schema.Value, path plan.Path, criteria []plan.Criterion) fit {
	if v.Type().Name == "CodeableReference" {
		if v = v.Child("reference"); v.IsZero() {
			return fitNo
		}
	}
	reference := v.Text()
	if v.Type().Kind != schema.Primitive {
		reference = v.ChildText("reference")
	}
	stated := v.ChildText("type")
	if reference == "" && stated == "" {
		return fitNo
	}
	if target := w.resolve(reference, v); !target.IsZero() {
		return w.anyAt(target, path, criteria)
	}

	if strings.HasPrefix(reference, "#") || strings.HasPrefix(reference, "urn:") && w.inBundle() {
		return fitNo // it can be nowhere else
	}

	// The target is not at hand, but the reference may tell its type.
	t := w.model.Resource(cmp.Or(resolve.Parse(reference).Type, stated))
	if t == nil || len(path) > 0 {
		return fitUnknown
	}
	result := fitNo
	for _, c := range criteria {
		switch {
		case c.TypeName != "":
			result = max(result, fitOf(engine.TypeIs(t, c.TypeName)))
		case c.Candidate == nil || c.Candidate.Admits(t):
			result = max(result, fitUnknown)
		}
	}
	return result
}

func (w *walk) meets(v schema.Value, c *plan.Criterion) fit {
	switch {
	case c.Text != "":
		return fitOf(v.Text() == c.Text)
	case !c.Fixed.IsZero():
		return fitOf(isExactly(v, c.Fixed))
	case !c.Pattern.IsZero():
		return fitOf(matches(v, c.Pattern))
	case c.TypeName != "":
		return fitOf(plan.IsOfType(v.Type(), c.TypeName))
	case c.Binding != nil:
		return fitOfAnswer(w.inValueSet(v, c.Binding.ValueSet()))
	case c.Candidate != nil:
		return w.conforms(v, *c.Candidate).fit
	}
	return w.passes(v, c.All)
}
