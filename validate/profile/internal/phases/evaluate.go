package phases

import (
	"cmp"
	"errors"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

var errUnsure = errors.New("it depends on a value set, a profile or a resource that is not at hand")

// A doubt tells which results of an expression may be due to what a hook lacked.
type doubt uint8

const (
	noDoubt doubt = iota
	doubtIfEmpty
	doubtUnlessTrue
)

// test evaluates an expression as a condition. It is an error if that is not true
// only because something could not be looked up.
func (r *run) test(e plan.Expression, focus schema.Value) (system.Truth, error) {
	program, err := e.Program()
	if err != nil {
		return system.Unknown, err
	}
	resource, container := r.prepare()
	r.doubt = noDoubt
	truth, err := r.evaluator.Test(program, focus)
	r.evaluator.Resource, r.evaluator.RootResource = resource, container
	switch {
	case err != nil:
		r.err = cmp.Or(r.err, r.ctx.Err())
	case truth == system.Unknown && r.doubt >= doubtIfEmpty, truth == system.False && r.doubt == doubtUnlessTrue:
		err = errUnsure
	}
	return truth, err
}

// A selector is an expression on one resource.
type selector struct {
	text     string
	resource schema.Value
}

// selects reports whether v is among the results of an expression on the current
// resource. An expression that fails is given the benefit of the doubt.
func (r *run) selects(e plan.Expression, v schema.Value) bool {
	key := selector{e.Text, r.scope.resource}
	selected, known := r.selected[key]
	if !known {
		selected = r.selectAll(e)
		if r.selected == nil {
			r.selected = make(map[selector]map[schema.Value]bool)
		}
		r.selected[key] = selected
	}
	return selected == nil || selected[v]
}

// selectAll returns nil if the expression fails.
func (r *run) selectAll(e plan.Expression) map[schema.Value]bool {
	program, err := e.Program()
	if err != nil {
		return nil
	}
	resource, container := r.prepare()
	items, err := r.evaluator.Evaluate(program, r.scope.resource)
	r.evaluator.Resource, r.evaluator.RootResource = resource, container
	if err != nil {
		return nil
	}
	selected := make(map[schema.Value]bool, len(items))
	for i := range items {
		selected[items[i].Element()] = true
	}
	return selected
}

// prepare points the evaluator at the scope. It returns what that replaced, which
// an evaluation that is waiting for a trial will need again.
func (r *run) prepare() (resource, container schema.Value) {
	env := &r.evaluator.Env
	if env.Context == nil {
		env.Context, env.Resolve, env.MemberOf, env.ConformsTo = r.ctx, r.resolveHook, r.memberOfHook, r.conformsToHook
	}
	resource, container = env.Resource, env.RootResource
	env.Resource, env.RootResource = r.scope.resource, r.scope.container
	return resource, container
}

// resolve returns the target of the reference that the element from holds. That
// may lie in another resource than the current one.
func (r *run) resolve(reference string, from schema.Value) schema.Value {
	if r.owners == nil {
		r.owners = &engine.References{Root: r.root}
	}
	return r.owners.Resolve(reference, from, r.scope.resource)
}

func (r *run) resolveHook(reference string, from schema.Value) (schema.Value, error) {
	target := r.resolve(reference, from)
	switch {
	case !target.IsZero() || reference[0] == '#':
	case r.mustBeInBundle(reference): // so an invariant may well ask that it be there
		r.doubt = max(r.doubt, doubtIfEmpty)
	default:
		r.doubt = doubtUnlessTrue
	}
	return target, nil
}

func (r *run) inBundle() bool { return r.root.Type().Name == "Bundle" }

// mustBeInBundle reports whether the target of a reference counts as missing, rather
// than as out of reach, if it is no entry.
func (r *run) mustBeInBundle(reference string) bool {
	kind := r.root.ChildText("type")
	return r.inBundle() && (r.scope.resource == r.root || kind == "document" || kind == "message" || strings.HasPrefix(reference, "urn:"))
}

func (r *run) memberOfHook(it engine.Item, canonical string) (system.Truth, error) {
	return r.truthOf(r.memberOf(it.Element(), it.Text(), canonical)), nil
}

// memberOf asks about an element, or if that is zero about a computed code.
func (r *run) memberOf(element schema.Value, code, canonical string) answer {
	vs := r.compiler.ValueSet(canonical)
	if element.IsZero() {
		return vs.ContainsCode(r.ctx, code)
	}
	return r.inValueSet(element, vs)
}

func (r *run) conformsToHook(v schema.Value, canonical string) (system.Truth, error) {
	return r.truthOf(r.conforms(v, r.compiler.Definition(canonical).Candidate()).answer), nil
}

func (r *run) truthOf(a answer) system.Truth {
	if a == unknown {
		r.doubt = doubtUnlessTrue
		return system.Unknown
	}
	return system.TruthOf(a == yes)
}
