package fhirpath

import (
	"context"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/schema"
)

// A run is one evaluation: an evaluator from the pool, and the options.
type run struct {
	engine.Evaluator
	settings
	resolveHook func(string, schema.Value) (schema.Value, error) // r.resolve, bound once
}

type settings struct {
	input      schema.Value
	references *engine.References
	fetch      func(context.Context, string) (fhir.Resource, error)
	fetched    map[string]schema.Value
	outside    []*engine.References // one for each resource that was fetched
	err        error
}

var runs = sync.Pool{New: func() any {
	r := new(run)
	r.resolveHook = r.resolve
	return r
}}

func newRun(ctx context.Context, input fhir.Base, options []Option) *run {
	r := runs.Get().(*run)
	r.Context, r.Resolve, r.input = ctx, r.resolveHook, schema.ValueOf(input)
	switch t := r.input.Type(); {
	case t == nil:
	case t.Err != nil:
		r.err = &Error{Kind: EvaluationError, Message: "the input cannot be read", Err: t.Err}
		return r
	case t.Kind == schema.Resource:
		r.Resource = r.input
	case t.Kind == schema.Primitive && r.input.IsNull():
		r.input = schema.Value{} // an absent field
	}
	for _, option := range options {
		if option.apply != nil {
			option.apply(r)
		}
	}
	if r.references != nil && r.Resource.IsZero() {
		r.Resource = r.references.Root
	}
	r.RootResource = r.Resource
	if r.references != nil && r.references.Holds(r.Resource) {
		r.RootResource = r.references.Resolve("#", r.Resource, r.Resource) // its container, or itself
	}
	if ctx != nil && ctx.Err() != nil {
		r.err = &Error{Kind: EvaluationError, Message: "the evaluation was stopped", Err: ctx.Err()}
	}
	return r
}

func (r *run) release() {
	r.Reset()
	r.settings = settings{}
	runs.Put(r)
}

// resolve looks in the resource that the reference came from, and then asks the
// caller's resolver, once for each reference.
func (r *run) resolve(reference string, from schema.Value) (schema.Value, error) {
	if r.references == nil {
		r.references = &engine.References{Root: r.Resource}
	}
	local := strings.HasPrefix(reference, "#")
	if local {
		for _, outside := range r.outside {
			if outside.Holds(from) {
				return outside.Resolve(reference, from, from), nil
			}
		}
	}
	if target := r.references.Resolve(reference, from, r.Resource); !target.IsZero() || local || r.fetch == nil {
		return target, nil
	}
	if target, ok := r.fetched[reference]; ok {
		return target, nil
	}
	resource, err := r.fetch(r.Context, reference)
	target := schema.ValueOf(resource)
	if r.fetched == nil {
		r.fetched = make(map[string]schema.Value)
	}
	r.fetched[reference], r.outside = target, append(r.outside, &engine.References{Root: target})
	return target, err
}
