package profile

import (
	"context"

	"github.com/fhirkeep/fhirkeep/internal/schema"
)

type run struct {
	*Validator
	ctx       context.Context
	err       error
	issues    issueList
	irregular bool
	trial     *struct{ failure string }
	scope     struct{ resource schema.Value }
	frame     frame
	steps     schema.Path
}

type frame struct{ value schema.Value }

func (v *Validator) newRun(ctx context.Context, root schema.Value) *run {
	r := &run{Validator: v, ctx: ctx, issues: issueList{limit: v.config.MaxIssues}}
	r.scope.resource = root
	return r
}

func (r *run) release()    { r.ctx = nil }
func (r *run) top() *frame { return &r.frame }

func (r *run) path(below schema.Path) schema.Path {
	return append(append(schema.Path{}, r.steps...), below...)
}

func (r *run) walkRoot([]string) {
	schema.Walk(r.scope.resource, func(path schema.Path, v schema.Value) bool {
		r.steps, r.frame.value = path, v
		for _, f := range v.Type().Fields {
			if r.phases.has(Cardinality) && v.Member(f.Name).Len() < f.Min {
				r.report(Cardinality, fault{code: "CARDINALITY_MIN", below: schema.Path{member(f.Name)}})
			}
		}
		return true
	})
}
