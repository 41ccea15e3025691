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
func (r *run) isMember(v schema.Value, slice *plan.Slice) answer {
	if len(slice.Tests) == 0 {
		return r.try(v, &slice.Layer).answer
	}
	return r.passes(v, slice.Tests)
}

// passes tells whether a value passes all the tests.
func (r *run) passes(v schema.Value, tests []plan.Test) answer {
	result := yes
	for i := 0; i < len(tests) && result != no; i++ {
		test := &tests[i]
		if len(test.Criteria) == 0 {
			result = min(result, -r.anyAt(v, test.Path, []plan.Criterion{{}}))
		} else {
			result = min(result, r.anyAt(v, test.Path, test.Criteria))
		}
	}
	return result
}

// anyAt tells whether anything at a path from v meets one of the criteria.
func (r *run) anyAt(v schema.Value, path plan.Path, criteria []plan.Criterion) answer {
	result := no
	switch {
	case len(path) == 0:
		for i := 0; i < len(criteria) && result != yes; i++ {
			result = max(result, r.meets(v, &criteria[i]))
		}
	case path[0].Kind == plan.ToTarget:
		result = r.anyAtTarget(v, path[1:], criteria)
	default:
		base := len(r.selection)
		r.selection = path[0].Follow(r.selection, v)
		for _, child := range r.selection[base:] {
			if result = max(result, r.anyAt(child, path[1:], criteria)); result == yes {
				break
			}
		}
		r.selection = r.selection[:base]
	}
	return result
}

func (r *run) anyAtTarget(v schema.Value, path plan.Path, criteria []plan.Criterion) answer {
	if v.Type().Name == "CodeableReference" {
		if v = v.Child("reference"); v.IsZero() {
			return no
		}
	}
	reference := v.Text()
	if v.Type().Kind != schema.Primitive {
		reference = v.ChildText("reference")
	}
	stated := v.ChildText("type")
	if reference == "" && stated == "" {
		return no
	}
	if target := r.resolve(reference, v); !target.IsZero() {
		return r.anyAt(target, path, criteria)
	}

	if strings.HasPrefix(reference, "#") || strings.HasPrefix(reference, "urn:") && r.inBundle() {
		return no // it can be nowhere else
	}

	// The target is not at hand, but the reference may tell its type.
	t := r.model.Resource(cmp.Or(resolve.Parse(reference).Type, stated))
	if t == nil || len(path) > 0 {
		return unknown
	}
	result := no
	for _, c := range criteria {
		switch {
		case c.TypeName != "":
			result = max(result, answerOf(engine.TypeIs(t, c.TypeName)))
		case c.Candidate == nil || c.Candidate.Admits(t):
			result = max(result, unknown)
		}
	}
	return result
}

func (r *run) meets(v schema.Value, c *plan.Criterion) answer {
	switch {
	case c.Text != "":
		return answerOf(v.Text() == c.Text)
	case !c.Fixed.IsZero():
		return answerOf(isExactly(v, c.Fixed))
	case !c.Pattern.IsZero():
		return answerOf(matches(v, c.Pattern))
	case c.TypeName != "":
		return answerOf(plan.IsOfType(v.Type(), c.TypeName))
	case c.Binding != nil:
		return r.inValueSet(v, c.Binding.ValueSet())
	case c.Candidate != nil:
		return r.conforms(v, *c.Candidate).answer
	}
	return r.passes(v, c.All)
}
