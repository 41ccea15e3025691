package phases

import (
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// pollEvery is the number of elements between two looks at the context.
const pollEvery = 1024

func (r *run) walkRoot(named []string) {
	r.visit(r.root, schema.Root(r.root)[0], r.compiler.Root(r.root.Type()), named)
}

// visit validates v and all that is in it. named are further profiles for it.
func (r *run) visit(v schema.Value, step schema.Step, p *plan.Plan, named []string) {
	if r.visits++; r.visits%pollEvery == 0 && r.err == nil {
		r.err = r.ctx.Err()
	}
	r.frames = append(r.frames, frame{v, step, p})
	switch t := v.Type(); {
	case r.trial != nil && r.irregular && !r.isRegular(v):
		r.trial.failure = r.path(nil).String() + ": it breaks the rules of its type"
	case t.Dynamic: // reading has reported it, and nothing is known of its content
	case t.Kind == schema.Resource:
		if len(p.OuterInvariants) > 0 && r.on.has(Constraint) {
			r.checkEach(v, p.OuterInvariants)
		}
		if step.Name == "contained" && r.on.has(Cardinality) {
			r.expectID(v)
		}
		outer := r.scope
		r.enter(v, step)
		r.element(v, r.withProfiles(v, p, named))
		r.scope = outer
	case p.Role == plan.Extension && r.on.has(Extension):
		r.element(v, r.checkExtension(v, p))
	default:
		r.element(v, p)
	}
	r.frames = r.frames[:len(r.frames)-1]
}

// enter makes a resource the scope.
func (r *run) enter(resource schema.Value, step schema.Step) {
	container := resource
	switch {
	case r.trial != nil && len(r.lineage()) == 1:
		container = r.resources().Container(resource)
	case step.Name == "contained":
		container = r.scope.container
	}
	r.scope = scope{resource: resource, container: container}
}

// element applies the phases to the current element, whose plan is now complete.
func (r *run) element(v schema.Value, p *plan.Plan) {
	r.top().plan = p
	annex := v.Annex()
	if annex != nil && (annex.Shape&schema.Bare != 0 || p.Type.Kind != schema.Resource && v.IsEmpty()) {
		return // reading has reported it
	}
	if r.on.has(Structural) {
		r.checkStructure(v, p)
	}
	if r.on.has(Primitive) {
		r.checkValue(v, p)
	}
	if r.on.has(Binding) {
		r.checkCodes(v, p)
	}
	if r.on.has(Reference) {
		r.checkLinks(v, p)
	}
	if r.on.has(Constraint) {
		r.checkInvariants(v, p)
	}
	if r.on.has(Fixed) {
		r.checkFixed(v, p)
	}
	r.checkAdded()

	for i := range p.Members {
		m := &p.Members[i]
		values := v.Field(m.Field)
		n := values.Len()
		if n == 0 && annex != nil {
			values = v.Member(m.Field.Name)
			n = values.Len()
		}
		if (n > 0 || m.Needed) && !r.done() {
			r.member(m, values, n)
		}
	}
}

func (r *run) checkAdded() {
	for i := range r.config.Added {
		if r.trial == nil && r.err == nil {
			r.err = r.config.Added[i].Check(r.ctx, Visit{r, builtIn + Phase(i)})
		}
	}
}

// member validates the n values that the current element has in one field.
func (r *run) member(m *plan.Member, values schema.Member, n int) {
	if (n < m.Min || n > m.Max) && r.on.has(Cardinality) {
		r.reportCardinality(m, n)
	}
	if len(m.Slicings) > 0 && r.on.has(Slicing) {
		r.slicedMember(m, values, n)
		return
	}
	for i := 0; i < n && !r.done(); i++ {
		v := values.At(i)
		if v.IsNull() {
			continue
		}
		if p := m.Plan(v.Type()); !p.Idle || !v.Holder().IsZero() || r.irregular || len(r.config.Added) > 0 {
			r.visit(v, values.Step(i), p, nil)
		}
	}
}
