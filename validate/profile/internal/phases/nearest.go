package phases

import (
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// A miss says why a value that is in no slice is not in the one that it came nearest to.
type miss struct {
	slice   int
	failure *failure
	passed  int // the discriminators of the slice that the value does meet
}

// explainMisses gives each value that is in no slice its miss. Of slices that are
// equally near, one that lacks members counts, since the value was likely meant for it.
func (w *walk) explainMisses(s *plan.Slicing, values []candidate, sizes []sliceSize) {
	for i := range values {
		c := &values[i]
		if c.fit != fitNo || s.ByPosition || w.done() {
			continue
		}
		var nearest miss
		var failed *plan.Test
		for j, slice := range s.Slices {
			m, test := w.missOf(c.value, slice)
			m.slice = j
			preferred := sizes[j].members < slice.Min && sizes[nearest.slice].members >= s.Slices[nearest.slice].Min
			if j == 0 || m.isNearerThan(nearest) || preferred && !nearest.isNearerThan(m) {
				nearest, failed = m, test
			}
		}
		if nearest.failure == nil && failed != nil {
			nearest.failure = &failure{reason: describeTest(failed), cause: cause{element: c.value, code: codes.SliceUnmatched}}
			w.charge(stepsPerIssue + len(nearest.failure.reason))
		}
		c.miss = nearest
	}
}

// missOf returns how near a value comes to a slice, and the first test that it fails.
func (w *walk) missOf(v schema.Value, slice *plan.Slice) (m miss, failed *plan.Test) {
	if len(slice.Tests) == 0 {
		return miss{failure: w.try(v, &slice.Layer).failure}, nil
	}
	for i := range slice.Tests {
		switch result := w.passes(v, slice.Tests[i:i+1]); {
		case result.fit != fitNo:
			m.passed++
		case failed == nil:
			failed, m.failure = &slice.Tests[i], result.failure
		}
	}
	return m, failed
}

func (m miss) isNearerThan(other miss) bool {
	if m.passed != other.passed {
		return m.passed > other.passed
	}
	return m.failure.isNearerThan(other.failure)
}

// nearestTo returns the value that came nearest to a slice without being in any, or nil.
func nearestTo(slice int, values []candidate) *candidate {
	var nearest *candidate
	for i := range values {
		c := &values[i]
		if c.miss.failure != nil && c.miss.slice == slice && (nearest == nil || c.miss.isNearerThan(nearest.miss)) {
			nearest = c
		}
	}
	return nearest
}

// describeTest says what a discriminator asks of the members of a slice.
func describeTest(test *plan.Test) string { return "expected " + describeWish(test) }

func describeWish(test *plan.Test) string {
	wishes := make([]string, len(test.Criteria))
	for i := range test.Criteria {
		wishes[i] = describeCriterion(&test.Criteria[i])
	}
	wish := strings.Join(wishes, " or ")
	if len(wishes) == 0 {
		wish = "nothing"
	}
	if len(test.Path) == 0 {
		return wish
	}
	return wish + " at " + test.Path.String()
}

func describeCriterion(c *plan.Criterion) string {
	switch {
	case c.Text != "":
		return strconv.Quote(c.Text)
	case !c.Fixed.IsZero():
		return "exactly " + describe(c.Fixed)
	case !c.Pattern.IsZero():
		return "a match of " + describe(c.Pattern)
	case c.TypeName != "":
		return "the type " + c.TypeName
	case c.Binding != nil:
		return "a code from " + c.Binding.URL
	case c.Candidate != nil && c.Candidate.Definition != nil:
		return "a value that meets " + c.Candidate.Definition.Label
	case len(c.All) == 0:
		return "a value"
	}
	wishes := make([]string, len(c.All))
	for i := range c.All {
		wishes[i] = describeWish(&c.All[i])
	}
	return strings.Join(wishes, " and ")
}
