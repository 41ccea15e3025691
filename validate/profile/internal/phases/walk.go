package phases

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// A walk goes through a value and all that is in it, parents first, and applies the
// phases to each element. The checks are its methods.
type walk struct {
	*validation
	// depth is 0 for the main walk. A trial's walk is one deeper than the walk that asked.
	depth    int
	trial    *trial // nil in the main walk
	schedule *schedule

	// frames leads from the value at which the walk started to the current element.
	frames  []frame
	deepest int // the greatest length of frames so far
	// scopes has one item for each resource among the frames, after one for what is around them.
	scopes []scope

	evaluation evaluation
	// candidates and selection are stacks that the slicing phase works on.
	candidates []candidate
	selection  []schema.Value
}

// A frame is one of the elements on the way to the current one.
type frame struct {
	value schema.Value
	step  schema.Step
	plan  *plan.Plan
	place string // set once an issue needs it

	// For an extension, either definition or isPart is set, unless its URL is not known.
	definition *plan.Definition
	isPart     bool
}

// A scope is the nearest resource around an element.
type scope struct {
	resource schema.Value
	// container is the resource itself, unless that is contained.
	container schema.Value
	ids       map[string]bool // of the elements so far
}

func newWalk(v *validation, depth int) *walk {
	w := &walk{validation: v, depth: depth}
	w.bindHooks()
	return w
}

// start prepares w for a value that stands in the scope around.
func (w *walk) start(s *schedule, t *trial, around scope) {
	w.schedule, w.trial = s, t
	w.scopes = append(w.scopes[:0], around)
}

// release lets go of all data, so that w can wait in the pool.
func (w *walk) release() {
	w.schedule, w.trial = nil, nil
	w.frames, w.deepest = emptied(w.frames[:w.deepest]), 0
	w.scopes = emptied(w.scopes)
	w.candidates, w.selection = emptied(w.candidates), emptied(w.selection)
	w.evaluation.release()
}

// emptied returns s without its items, and without its memory if that is large.
func emptied[T any](s []T) []T {
	const maxPooled = 128
	if cap(s) > maxPooled {
		return nil
	}
	return truncated(s, 0)
}

// truncated pops a stack down to n items. It clears the others, or the pool would keep
// a resource alive.
func truncated[T any](s []T, n int) []T {
	clear(s[n:])
	return s[:n]
}

// rootStep returns the step with which the paths in v start.
func rootStep(v schema.Value) schema.Step { return member(placeOfRoot(v)) }

// top returns the frame of the current element.
func (w *walk) top() *frame { return &w.frames[len(w.frames)-1] }

// scope returns the scope of the current element.
func (w *walk) scope() *scope { return &w.scopes[len(w.scopes)-1] }

// path returns the path of the current element, or of one below it.
func (w *walk) path(below schema.Path) schema.Path {
	path := slices.Grow(schema.Path(nil), len(w.frames)+len(below))
	for i := range w.frames {
		path = append(path, w.frames[i].step)
	}
	return append(path, below...)
}

// done reports whether there is no point in walking on.
func (w *walk) done() bool {
	return w.stopped || w.trial != nil && (w.trial.found.fit == fitNo || w.trials.unwinding)
}

// visit validates v and all that is in it.
func (w *walk) visit(v schema.Value, step schema.Step, p *plan.Plan) {
	w.frames = append(w.frames, frame{value: v, step: step, plan: p})
	w.deepest = max(w.deepest, len(w.frames))
	if w.trial != nil {
		w.trial.progress++
	}
	switch t := v.Type(); {
	case !w.charge(stepsPerElement):
		// The budget is spent, which has ended the validation.
	case w.trial != nil && w.irregular && !w.checkRegular(v):
		// A trial does not see the issues of reading, so it has looked itself, and has failed.
	case t.Dynamic:
		// Reading has reported the unknown type, and nothing is known of its content.
	case t.Err != nil || t.Kind == schema.Resource && w.model.IsForeign(t):
		// Go code put a faulty struct here, or one of another release. The tag validator has reported it.
	case t.Kind == schema.Resource:
		w.visitResource(v, p)
	default:
		w.visitElement(v, p)
	}
	w.frames = w.frames[:len(w.frames)-1]
}

// visitResource validates the current element, which is a resource and so opens a scope.
func (w *walk) visitResource(v schema.Value, p *plan.Plan) {
	// The invariants of the element that holds the resource belong to the scope outside.
	if w.schedule.on.has(Constraint) {
		w.checkEach(v, p.OuterInvariants)
	}

	container := v
	switch {
	case w.trial != nil && len(w.frames) == 1:
		container = w.resources().Container(v)
	case w.top().step.Name == "contained":
		container = w.scope().container
	}
	w.scopes = append(w.scopes, scope{resource: v, container: container})
	w.visitElement(v, w.withProfiles(v, p))
	w.scopes = truncated(w.scopes, len(w.scopes)-1)
}

// visitElement applies the phases to the current element, and then walks its members.
func (w *walk) visitElement(v schema.Value, p *plan.Plan) {
	checks := w.checksFor(p)
	if checks.refines {
		for _, refine := range w.schedule.refine {
			p = refine(w, v, p)
		}
		checks = w.checksFor(p)
	}
	w.top().plan = p

	// The members of a primitive are in its holder, which it nearly never has.
	holder, annex := v.Holder(), v.Annex()
	if annex != nil && (annex.Shape&schema.Bare != 0 || p.Type.Kind != schema.Resource && v.IsEmpty()) {
		return // Reading has reported that it is empty, or a primitive in place of an object.
	}

	// Some rules do not come from the plan: those on ids, and on control characters.
	// The id is the first field of every type.
	concerned := checks.phases
	hasID := !holder.IsZero() && holder.Has(p.Type.Fields[0])
	if w.mayHaveControls || hasID {
		concerned = allPhases
	}
	for todo := concerned & w.schedule.on; todo != 0; todo = todo.withoutFirst() {
		if check := w.schedule.phases[todo.first()].element; check != nil {
			check(w, v, p)
		}
	}
	w.checkContent(v, checks.content)
	if len(w.config.Added) > 0 {
		w.checkAdded()
	}

	if !holder.IsZero() || p.NeedsMembers {
		w.visitMembers(v, p)
	}
}

// visitMembers validates the fields of the current element that have values, or need some.
func (w *walk) visitMembers(v schema.Value, p *plan.Plan) {
	holder, hasAnnex := v.Holder(), v.Annex() != nil
	// Most fields are empty. This loop passes them without touching their part of the plan.
	for i, f := range p.Type.Fields {
		var values schema.Member
		switch {
		case !holder.IsZero() && holder.Has(f):
			values = holder.Field(f)
		case hasAnnex:
			values = v.Member(f.Name) // Values that came in the wrong shape are in overflow.
		case p.Needed[i]:
			values.Field = f
		default:
			continue
		}
		if w.done() {
			return
		}
		w.visitMember(&p.Members[i], values, values.Len())
	}
}

// visitMember validates the n values that the current element has in one field.
func (w *walk) visitMember(m *plan.Member, values schema.Member, n int) {
	base := len(w.candidates)
	if n < m.Min || n > m.Max || len(m.Slicings) > 0 {
		for _, check := range w.schedule.member {
			check(w, m, values)
		}
	}

	// The slicing phase leaves the values as candidates, with the plans of their slices.
	if sliced := w.candidates[base:]; len(sliced) > 0 {
		for i := 0; i < len(sliced) && !w.done(); i++ {
			w.visit(sliced[i].value, sliced[i].step, sliced[i].plan)
		}
		w.candidates = truncated(w.candidates, base)
		return
	}

	w.charge(n)
	for i := 0; i < n && !w.done(); i++ {
		v := values.At(i)
		if v.IsNull() {
			continue
		}
		if p, idle := m.PlanAndIdleness(v.Type()); !w.canSkip(v, idle) {
			w.visit(v, values.Step(i), p)
		}
	}
}

// canSkip is true of most primitives: reading has checked all that there is to check.
func (w *walk) canSkip(v schema.Value, idle plan.Idleness) bool {
	switch {
	case idle == plan.NotIdle || !v.Holder().IsZero():
		return false
	case w.trial != nil && w.irregular || len(w.config.Added) > 0:
		return false
	case idle == plan.IdleIfListed:
		return v.Type().HasCode(v.Text())
	}
	return !w.mayHaveControls || !hasControl(v.Text())
}
