package phases

import (
	"fmt"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// reportCardinality reports that a member of the current element has n values,
// which is too few or too many.
func (r *run) reportCardinality(m *plan.Member, n int) {
	name := m.Field.Name
	f := fault{code: codes.CardinalityMin, profile: m.MinBy, below: schema.Path{member(name)}}
	if n >= m.Min {
		f.code, f.profile = codes.CardinalityMax, m.MaxBy
	}
	switch {
	case n == 0 && m.Min == 1:
		f.message = "the required element " + name + " is missing"
	case n < m.Min:
		f.message = fmt.Sprintf("expected at least %d values, found %d", m.Min, n)
	case m.Max == 0:
		f.message = "the element " + name + " is not allowed here"
	default:
		f.message = fmt.Sprintf("expected at most %d, found %d values", m.Max, n)
	}
	r.report(Cardinality, f)
}

// expectID checks the current element, which is a contained resource.
func (r *run) expectID(resource schema.Value) {
	if resource.Child("id").IsZero() {
		r.report(Cardinality, fault{code: codes.CardinalityMin, message: "a contained resource needs an id", below: schema.Path{member("id")}})
	}
}
