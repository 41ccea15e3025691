package validate

import (
	"cmp"
	"fmt"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/stdjson"
)

// An Option changes how [Struct] validates.
type Option func(*walker)

// UsingNarrative sets how far narratives are checked. The default is [NarrativeOff].
func UsingNarrative(level Narrative) Option { return func(w *walker) { w.context.Narrative = level } }

// UsingValidator runs v in place of [Tags].
func UsingValidator(v Validator) Option { return func(w *walker) { w.validator = v } }

// Struct validates x and all that is in it, and returns the issues that reading
// it would raise from the validator, without lines and columns. An extension or
// a primitive on its own is held to the oldest release in the program.
func Struct(x fhir.Base, options ...Option) []fhir.Issue {
	w := &walker{validator: Tags{}}
	for _, option := range options {
		option(w)
	}
	v := schema.ValueOf(x)
	if v.IsZero() {
		return []fhir.Issue{finding.New(ElementCannotBeEmpty, "expected an element, found nil")}
	}

	w.context.Model = (*fhir.Model)(stdjson.Oldest())
	if owner, ok := x.(interface{ Model() *fhir.Model }); ok {
		w.context.Model = owner.Model()
	}
	if w.context.Model == nil {
		return []fhir.Issue{finding.New(codes.NotFHIR, stdjson.ErrNoRelease.Error())}
	}
	w.path = schema.Root(v)
	w.context.Path = func() string { return w.path.String() }
	w.context.Report = w.report
	if w.validator != nil {
		w.visit(v, false)
	}
	return w.issues
}

// A walker calls a validator in the order in which a parser would.
type walker struct {
	validator Validator
	context   Context
	lent      Context // a copy of context, which the validator may change
	path      schema.Path
	issues    []fhir.Issue
}

// visit reports whether the walk can go on.
func (w *walker) visit(v schema.Value, unknown bool) bool {
	if err := v.Type().Err; err != nil {
		w.report(Finding{Code: PropertyTypeMismatch, Message: err.Error()})
		return true
	}
	if len(w.path) > schema.MaxDepth {
		w.path = w.path[:1]
		w.report(Finding{Code: codes.LimitExceeded, Message: fmt.Sprintf("elements are nested over %d deep; does one contain itself?", schema.MaxDepth)})
		return false
	}
	for m := range v.Members() {
		for i := range m.Len() {
			child := m.At(i)
			if child.IsNull() || child.Holder().IsZero() {
				continue
			}
			w.path = append(w.path, m.Step(i))
			if !w.visit(child.Holder(), unknown || m.Field == nil) {
				return false
			}
			w.path = w.path[:len(w.path)-1]
		}
	}
	w.lent = w.context
	w.lent.Unknown = unknown
	w.validator.Validate(&w.lent, v.Interface().(fhir.Base))
	return true
}

func (w *walker) report(f Finding) {
	issue := finding.New(f.Code, f.Message)
	issue.Severity, issue.Rule, issue.Value = cmp.Or(f.Severity, issue.Severity), f.Rule, finding.Value(f.Value)
	issue.Path = w.path.Member(f.Member, f.Index).String()
	w.issues = append(w.issues, issue)
}
