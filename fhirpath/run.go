package fhirpath

import (
	"context"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A run is one evaluation: an evaluator from the pool, and the options.
type run struct {
	engine.Evaluator
	settings
	resolveHook func(string, schema.Value) (schema.Value, error) // r.resolve, bound once
}

// settings are the parts of a run that the evaluator does not hold.
type settings struct {
	input      schema.Value
	references *engine.References
	fetch      func(context.Context, string) (fhir.Resource, error)
	fetched    map[string]schema.Value // by absolute reference
	outside    outside
	err        error
}

var runs = sync.Pool{New: func() any {
	r := new(run)
	r.resolveHook = r.resolve
	return r
}}

// newRun prepares an evaluation. If that cannot start, the run has an error.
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
	// Work out %resource and %rootResource from what the options gave.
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
