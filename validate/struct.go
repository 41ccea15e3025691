package validate

import (
	"cmp"
	"fmt"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/standalone"
)

// An Option changes how [Struct] validates.
type Option func(*walker)

// UsingNarrative sets how far narratives are checked. The default is [NarrativeOff].
func UsingNarrative(level Narrative) Option { return func(w *walker) { w.context.Narrative = level } }

// UsingValidator runs v in place of [Tags].
func UsingValidator(v Validator) Option { return func(w *walker) { w.validator = v } }

// Struct validates x and all that is in it, and returns the issues that reading
// it would raise from the validator, without lines and columns. It also reports
// what only Go code can build: a resource of another release within x
// ([UnknownResourceType]), and an element that contains itself (READ106).
//
// An extension or a primitive on its own is held to the release of the datatypes
// in it. If it has none, it may have the primitives of any release, by R4's rules.
func Struct(x fhir.Base, options ...Option) []fhir.Issue {
	w := &walker{validator: Tags{}}
	for _, option := range options {
		option(w)
	}
	v := schema.ValueOf(x)
	if v.IsZero() {
		return []fhir.Issue{finding.New(ElementCannotBeEmpty, "expected an element, found nil")}
	}
	if w.validator == nil {
		return nil
	}

	w.path = schema.Root(v)
	w.owner = owner{name: w.path[0].Name, depth: len(w.path)}
	w.context.Model = standalone.ModelOf(v)
	w.context.Path = func() string { return w.path.String() }
	w.context.Report = w.report
	w.visit(v, false)
	return w.issues
}

// A walker calls a validator in the order in which a parser would.
type walker struct {
	validator Validator
	context   Context
	lent      Context // a copy of context, which the validator may change
	path      schema.Path
	owner     owner
	guard     schema.Guard
	issues    []fhir.Issue
}

// An owner is the nearest resource around an element, or else the root.
type owner struct {
	name  string
	depth int // the length of its path
}

// visit validates v and all that is in it, and reports whether the walk can go on.
// unknown is set within a member that its parent's type does not define.
func (w *walker) visit(v schema.Value, unknown bool) bool {
	if err := v.Type().Err; err != nil {
		w.report(Finding{Code: PropertyTypeMismatch, Message: err.Error()})
		return true
	}
	if !w.guard.Enter(v) {
		w.giveUp("an element contains itself, at " + w.path.String())
		return false
	}
	defer w.guard.Leave(v)
	if len(w.path) > schema.MaxDepth {
		w.giveUp(fmt.Sprintf("elements are nested over %d deep", schema.MaxDepth))
		return false
	}

	if v.Type().Kind == schema.Resource {
		outerModel, outerOwner := w.context.Model, w.owner
		defer func() { w.context.Model, w.owner = outerModel, outerOwner }()
		w.enterResource(v)
	}
	if !w.visitChildren(v, unknown) {
		return false
	}
	w.lent = w.context
	w.lent.Unknown = unknown
	w.validator.Validate(&w.lent, v.Interface().(fhir.Base))
	return true
}

func (w *walker) visitChildren(v schema.Value, unknown bool) bool {
	for m := range v.Members() {
		for i := range m.Len() {
			// A primitive's value is checked with its parent. Only its companion is visited.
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
	return true
}

// enterResource makes v the owner of what follows. If v is of another release, which
// its parent reports, the content of v is judged by that release. Otherwise each
// datatype in it would repeat the one fault.
func (w *walker) enterResource(v schema.Value) {
	t, model := v.Type(), (*schema.Model)(w.context.Model)
	if len(w.path) > 1 && model.IsForeign(t) {
		w.context.Model = standalone.ModelOf(v)
	}
	w.owner = owner{name: schema.RootName(t, v.TypeName()), depth: len(w.path)}
}

// giveUp reports, at the root, why the walk cannot go on.
func (w *walker) giveUp(message string) {
	w.path = w.path[:1]
	w.owner = owner{name: w.path[0].Name, depth: 1}
	w.report(Finding{Code: codes.LimitExceeded, Message: message})
}

func (w *walker) report(f Finding) {
	issue := finding.New(f.Code, f.Message)
	issue.Severity = cmp.Or(f.Severity, issue.Severity)
	issue.Rule, issue.Value = f.Rule, finding.Value(f.Value)

	path := w.path.Member(f.Member, f.Index)
	issue.Path = path.String()
	issue.Place = append(schema.Path{{Name: w.owner.name}}, path[w.owner.depth:]...).Place()
	w.issues = append(w.issues, issue)
}
