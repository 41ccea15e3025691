package phases

import (
	"fmt"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// checkCardinality is the cardinality phase: it counts the values of one field.
func (w *walk) checkCardinality(m *plan.Member, values schema.Member) {
	n := values.Len()
	if n >= m.Min && n <= m.Max {
		return
	}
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
	w.report(Cardinality, f)
}

// checkContainedHasID checks what no definition says: a contained resource needs an id.
func (w *walk) checkContainedHasID(v schema.Value, p *plan.Plan) {
	if p.Type.Kind == schema.Resource && w.top().step.Name == "contained" && v.Child("id").IsZero() {
		w.report(Cardinality, fault{code: codes.CardinalityMin, message: "a contained resource needs an id", below: schema.Path{member("id")}})
	}
}
