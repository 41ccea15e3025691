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
func (w *walk) isMember(v schema.Value, slice *plan.Slice) verdict {
	if len(slice.Tests) > 0 {
		return w.passes(v, slice.Tests)
	}
	result := w.try(v, &slice.Layer)
	if slice.LacksProfile {
		return result.and(verdict{fit: fitSoFar})
	}
	return result
}

// passes tells whether a value passes all the tests.
func (w *walk) passes(v schema.Value, tests []plan.Test) verdict {
	result := verdict{fit: fitYes}
	for i := 0; i < len(tests) && result.fit != fitNo; i++ {
		if test := &tests[i]; len(test.Criteria) == 0 {
			result = result.and(w.noneAt(v, test.Path))
		} else {
			result = result.and(w.anyAt(v, test.Path, test.Criteria))
		}
	}
	return result
}

// noneAt tells whether there is nothing at a path from v.
func (w *walk) noneAt(v schema.Value, path plan.Path) verdict {
	anything := w.anyAt(v, path, []plan.Criterion{{}})
	if anything.fit == fitUnknown {
		return anything
	}
	return verdictOf(anything.fit == fitNo)
}

// anyAt tells whether anything at a path from v meets one of the criteria.
func (w *walk) anyAt(v schema.Value, path plan.Path, criteria []plan.Criterion) verdict {
	result := verdict{fit: fitNo}
	switch {
	case !w.charge(stepsPerElement / 2):
	case len(path) == 0:
		for i := 0; i < len(criteria) && result.fit != fitYes; i++ {
			result = result.or(w.meets(v, &criteria[i]))
		}
	case path[0].Kind == plan.ToTarget:
		result = w.anyAtTarget(v, path[1:], criteria)
	default:
		if path[0].Kind == plan.ToExtension {
			w.charge(2 * v.Member("extension").Len())
		}
		// The children go on a stack, which spares an allocation for each step.
		base := len(w.selection)
		w.selection = path[0].Follow(w.selection, v)
		children := w.selection[base:]
		w.charge(len(children))
		for i := 0; i < len(children) && result.fit != fitYes; i++ {
			result = result.or(w.anyAt(children[i], path[1:], criteria))
		}
		w.selection = truncated(w.selection, base)
	}
	return result
}

// anyAtTarget is anyAt for the target of the reference or canonical v.
func (w *walk) anyAtTarget(v schema.Value, path plan.Path, criteria []plan.Criterion) verdict {
	if v.Type().Name == "CodeableReference" {
		v = v.Child("reference")
	}
	if v.IsZero() {
		return verdict{fit: fitNo}
	}
	reference, stated := cmp.Or(v.Text(), v.ChildText("reference")), v.ChildText("type")
	if reference == "" && stated == "" {
		return verdict{fit: fitNo}
	}
	if target := w.resolve(reference, v); !target.IsZero() {
		return w.anyAt(target, path, criteria)
	}
	if strings.HasPrefix(reference, "#") || strings.HasPrefix(reference, "urn:") && w.inBundle() {
		return verdict{fit: fitNo} // The target can be nowhere else.
	}

	// The target is not at hand, but the reference may tell its type.
	t := w.model.Resource(cmp.Or(resolve.Parse(reference).Type, stated))
	if t == nil || len(path) > 0 {
		return verdict{fit: fitUnknown}
	}
	fit := fitNo
	for _, c := range criteria {
		switch {
		case c.TypeName != "":
			fit = max(fit, fitOf(engine.TypeIs(t, c.TypeName)))
		case c.Candidate == nil || c.Candidate.Admits(t):
			fit = max(fit, fitUnknown)
		}
	}
	return verdict{fit: fit}
}

func (w *walk) meets(v schema.Value, c *plan.Criterion) verdict {
	switch {
	case c.Text != "":
		return verdictOf(v.Text() == c.Text)
	case !c.Fixed.IsZero():
		return verdictOf(w.isExactly(v, c.Fixed))
	case !c.Pattern.IsZero():
		return verdictOf(w.matches(v, c.Pattern))
	case c.TypeName != "":
		return verdictOf(plan.IsOfType(v.Type(), c.TypeName))
	case c.Binding != nil:
		return verdict{fit: fitOfAnswer(w.inValueSet(v, c.Binding.ValueSet()))}
	case c.Candidate != nil:
		return w.conforms(v, *c.Candidate)
	}
	return w.passes(v, c.All)
}
