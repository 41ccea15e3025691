package profile

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/phases"
)

// Core is the embedded definitions of one release, such as r4core.Definitions.
// It is opaque: all that it is for is to be passed to [New].
type Core definitions.Pack

// A Validator validates the resources of one release against a fixed set of
// definitions. It is safe for concurrent use, and worth keeping: each profile is
// compiled when it is first needed. No input can make it grow without bound.
type Validator struct {
	engine   *phases.Validator
	model    *fhir.Model
	set      *definitions.Set
	profiles []string
}

// New returns a Validator for a model and the core definitions of the same
// release. It fails if something that an option names cannot be loaded.
func New(model *fhir.Model, core *Core, options ...Option) (*Validator, error) {
	if model == nil || core == nil {
		return nil, errors.New("profile: a model and its core definitions are needed, such as r4.Model and r4core.Definitions")
	}
	var s settings
	for _, option := range options {
		option(&s)
	}
	v, err := s.build(model, core)
	if err != nil {
		return nil, fmt.Errorf("profile: %w", err)
	}
	return v, nil
}

func (s *settings) build(model *fhir.Model, core *Core) (*Validator, error) {
	set, profiles, err := s.load.run(model, core)
	if err != nil {
		return nil, err
	}
	v := &Validator{model: model, set: set, profiles: profiles}
	v.engine, err = phases.New(v.set, s.config)
	return v, err
}

// Validate validates one resource in JSON or XML, also against the profiles with
// the given canonicals ("url" or "url|version"). The issues have lines and columns.
//
// Input that cannot be read is a Result with a fatal issue. The error is that of
// ctx, or of a phase that was added with [WithPhase].
func (v *Validator) Validate(ctx context.Context, data []byte, profiles ...string) (*Result, error) {
	r := &Result{model: v.model}
	return r.unless(v.engine.Bytes(ctx, data, v.with(profiles), r.take))
}

// ValidateResource is [Validator.Validate] for a struct of the Validator's
// release, which must not change during the call. The issues have no lines and
// columns.
func (v *Validator) ValidateResource(ctx context.Context, resource fhir.Resource, profiles ...string) (*Result, error) {
	if schema.ValueOf(resource).IsZero() {
		return nil, errors.New("profile: the resource is nil")
	}
	r := &Result{model: v.model}
	return r.unless(v.engine.Struct(ctx, resource, v.with(profiles), r.take))
}

func (v *Validator) with(profiles []string) []string {
	return append(slices.Clip(v.profiles), profiles...)
}

// take copies what the engine found, whose memory the engine then uses again.
func (r *Result) take(found phases.Result) {
	r.Resource = found.Resource
	r.Issues = slices.Grow(r.Issues, len(found.Issues))
	for i := range found.Issues {
		issue := &found.Issues[i]
		r.Issues = append(r.Issues, Issue{
			Issue: issue.Issue, Phase: Phase(found.PhaseNames[issue.Phase]),
			BestPractice: issue.BestPractice, Consequence: issue.Consequence,
		})
	}
	r.Unchecked = slices.Grow(r.Unchecked, len(found.Unchecked))
	for _, u := range found.Unchecked {
		r.Unchecked = append(r.Unchecked, Unchecked{UncheckedKind(u.Kind), u.Name, u.Count})
	}
}

// unless returns r, unless the validation failed.
func (r *Result) unless(err error) (*Result, error) {
	if err != nil {
		return nil, fmt.Errorf("profile: %w", err)
	}
	return r, nil
}
