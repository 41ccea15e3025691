package phases

import (
	"errors"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

var errNotAtHand = errors.New("it depends on a value set, a profile or a resource that is not at hand")

// An evaluation is a walk's means to evaluate FHIRPath. Each walk has its own, so a
// trial that an expression asks for does not disturb that expression.
type evaluation struct {
	evaluator engine.Evaluator
	// hooks has the functions by which the evaluator calls back into the walk.
	hooks engine.Env
	// gap tells what the hooks lacked during the current expression.
	gap gap
}

// A gap tells which results of an expression may be due to something not at hand.
type gap uint8

const (
	noGap gap = iota
	gapExplainsEmpty
	gapExplainsEmptyOrFalse
)

func (w *walk) bindHooks() {
	w.evaluation.hooks = engine.Env{Resolve: w.resolveHook, MemberOf: w.memberOfHook, ConformsTo: w.conformsToHook, InSlice: w.inSliceHook}
}

func (e *evaluation) release() {
	if e.evaluator.Context != nil { // It has been used.
		e.evaluator.Reset()
	}
}

// evaluator returns the evaluator, ready for one expression in the current scope.
// The variables, which may be nil, are those beyond the standard ones.
func (w *walk) evaluator(variables map[string][]engine.Item) *engine.Evaluator {
	e := &w.evaluation.evaluator
	if e.Context == nil {
		e.Env = w.evaluation.hooks
		e.Context, e.Budget, e.Limits = w.ctx, &w.budget.left, w.budget.limits()
	}
	scope := w.scope()
	e.Resource, e.RootResource, e.Variables = scope.resource, scope.container, variables
	w.evaluation.gap = noGap
	return e
}

// test evaluates an expression as a condition. It is an error if that is not true
// only because something is not at hand.
func (w *walk) test(e plan.Expression, focus schema.Value, variables map[string][]engine.Item) (system.Truth, error) {
	program, err := e.Program()
	if err != nil {
		return system.Unknown, err
	}
	truth, err := w.evaluator(variables).Test(program, focus)
	switch gap := w.evaluation.gap; {
	case err != nil:
		w.poll()
	case truth == system.Unknown && gap >= gapExplainsEmpty, truth == system.False && gap == gapExplainsEmptyOrFalse:
		err = errNotAtHand
	}
	return truth, err
}

// stopIfLimit ends the validation if an expression has passed one of the evaluator's limits.
// To go on with a warning would let padding switch a rule off. key is that of the invariant.
func (w *walk) stopIfLimit(key string, err error) {
	if engine.IsLimit(err) {
		w.stopAtLimit(key, err.Error())
	}
}

// A selector is an expression on one resource.
type selector struct {
	text     string
	resource schema.Value
}

// selects reports whether v is among the results of an expression on the current
// resource. If the expression fails, v may be, so the answer is true.
func (w *walk) selects(e plan.Expression, v schema.Value) bool {
	key := selector{e.Text, w.scope().resource}
	selected, known := w.lookups.selected[key]
	if !known {
		selected = w.selectAll(e)
		if w.done() {
			return true // The evaluation may have been broken off, so its result is not kept.
		}
		if w.lookups.selected == nil {
			w.lookups.selected = make(map[selector]map[schema.Value]bool)
		}
		w.lookups.selected[key] = selected
	}
	return selected == nil || selected[v]
}

// selectAll returns nil if the expression fails.
func (w *walk) selectAll(e plan.Expression) map[schema.Value]bool {
	program, err := e.Program()
	if err != nil {
		return nil
	}
	items, err := w.evaluator(nil).Evaluate(program, w.scope().resource)
	if err != nil {
		w.poll()
		w.stopIfLimit("", err)
		return nil
	}
	selected := make(map[schema.Value]bool, len(items))
	for i := range items {
		selected[items[i].Element()] = true
	}
	return selected
}

func (w *walk) resolveHook(reference string, from schema.Value) (schema.Value, error) {
	target := w.resolve(reference, from)
	switch {
	case !target.IsZero() || strings.HasPrefix(reference, "#"):
	case w.mustBeInBundle(reference):
		// An invariant may well ask that the target be there, so false stands.
		w.evaluation.gap = max(w.evaluation.gap, gapExplainsEmpty)
	default:
		w.evaluation.gap = gapExplainsEmptyOrFalse
	}
	return target, nil
}

func (v *validation) inBundle() bool { return v.root.Type().Name == "Bundle" }

// mustBeInBundle reports whether the target of a reference counts as missing, rather
// than as out of reach, if it is no entry.
func (w *walk) mustBeInBundle(reference string) bool {
	kind := w.root.ChildText("type")
	return w.inBundle() && (w.scope().resource == w.root || kind == "document" || kind == "message" || strings.HasPrefix(reference, "urn:"))
}

func (w *walk) memberOfHook(it engine.Item, canonical string) (system.Truth, error) {
	return w.truthOf(fitOfAnswer(w.memberOf(it.Element(), it.Text(), canonical))), nil
}

// memberOf asks about an element, or if that is zero about a computed code.
func (w *walk) memberOf(element schema.Value, code, canonical string) answer {
	vs := w.compiler.ValueSet(canonical)
	if element.IsZero() {
		return vs.ContainsCode(w.inquiry(), code)
	}
	return w.inValueSet(element, vs)
}

func (w *walk) conformsToHook(v schema.Value, canonical string) (system.Truth, error) {
	result := w.conforms(v, w.definition(canonical).Candidate())
	return w.truthOf(result.fit), nil
}

func (w *walk) truthOf(f fit) system.Truth {
	if f == fitUnknown {
		w.evaluation.gap = gapExplainsEmptyOrFalse
		return system.Unknown
	}
	return system.TruthOf(f != fitNo)
}

// inSliceHook answers slice(profile, name) for one element.
func (w *walk) inSliceHook(v schema.Value, canonical, name string) (bool, error) {
	d := w.definition(canonical)
	if d.Err != nil {
		return false, errNotAtHand
	}
	w.charge(stepsPerTrial) // The slice is searched for in the whole profile.
	slicing, slice := w.compiler.SliceNamed(d, name, v.Type())
	if slice == nil || slicing.ByPosition {
		return false, errors.New("the profile has no slice of that name that a value can be tested for")
	}
	result := w.isMember(v, slice)
	if result.fit == fitUnknown {
		return false, errNotAtHand
	}
	return result.fit != fitNo, nil
}
