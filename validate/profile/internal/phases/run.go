package phases

import (
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// A run is the validation of one resource.
type run struct {
	*Validator
	ctx    context.Context
	root   schema.Value
	issues issueList
	// err ends the run.
	err error
	// irregular is set if reading found anything, which a trial then looks for itself.
	irregular bool
	// detached is set if the root may be part of a resource that is not at hand.
	detached bool

	on     phaseSet // the phases that the current walk applies
	frames []frame
	scope  scope
	trial  *trial // nil in the main walk
	visits uint

	// These are made when first needed.
	index    *resolve.Index
	owners   *engine.References
	anchors  map[string]bool
	verdicts map[question]verdict
	selected map[selector]map[schema.Value]bool

	// hedges counts the times that a trial has passed over a rule that it could not check.
	hedges int
	// passed lists the questions that were answered yes within the outermost trial.
	passed []question

	doubt doubt // about the expression that is being evaluated
	*scratch
}

// scratch is the memory that runs hand on to each other.
type scratch struct {
	evaluator  engine.Evaluator
	spare      []frame
	selection  []schema.Value
	candidates []candidate
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// maxPooled keeps the memory of one huge resource out of the pool.
const maxPooled = 256

// A frame is one of the elements from the root down to the current one.
type frame struct {
	value schema.Value
	step  schema.Step
	plan  *plan.Plan
}

// A scope is the nearest resource around the current element.
type scope struct {
	resource schema.Value
	// container is the resource itself, unless that is contained.
	container schema.Value
	ids       map[string]bool // of the elements so far
}

func (v *Validator) newRun(ctx context.Context, root schema.Value) *run {
	s := scratches.Get().(*scratch)
	return &run{
		Validator: v, ctx: ctx, root: root, on: v.phases, scratch: s, frames: s.spare,
		issues: issueList{limit: v.config.MaxIssues},
	}
}

func (r *run) release() {
	s := r.scratch
	if cap(r.frames) > maxPooled || cap(s.selection) > maxPooled || cap(s.candidates) > maxPooled {
		return
	}
	s.evaluator.Reset()
	s.spare, s.selection, s.candidates = emptied(r.frames), emptied(s.selection), emptied(s.candidates)
	scratches.Put(s)
}

func emptied[T any](s []T) []T {
	clear(s[:cap(s)])
	return s[:0]
}

func (r *run) top() *frame { return &r.frames[len(r.frames)-1] }

// lineage returns the frames of the current walk, which for a trial starts at the
// value on trial.
func (r *run) lineage() []frame {
	if r.trial != nil {
		return r.frames[r.trial.base:]
	}
	return r.frames
}

// path returns the path of the current element, or of one below it.
func (r *run) path(below schema.Path) schema.Path {
	frames := r.lineage()
	path := slices.Grow(schema.Path(nil), len(frames)+len(below))
	for i := range frames {
		path = append(path, frames[i].step)
	}
	return append(path, below...)
}

// done reports whether there is no point in walking on.
func (r *run) done() bool { return r.err != nil || r.trial != nil && r.trial.failure != "" }

// resources returns the index of the root's contained resources and entries.
func (r *run) resources() *resolve.Index {
	if r.index == nil {
		r.index = resolve.NewIndex(r.root)
	}
	return r.index
}

// find resolves a reference that stands in the resource from.
func (r *run) find(from schema.Value, reference string) resolve.Match {
	if name := r.root.Type().Name; name != "Bundle" && name != "Parameters" && reference != "#" && r.root.Member("contained").Len() == 0 {
		return resolve.Match{}
	}
	return r.resources().Find(from, reference)
}

// walkAll calls visit with v and all elements in it, parents first.
func walkAll(v schema.Value, visit func(schema.Value)) {
	visit(v)
	for m := range v.Members() {
		for child := range m.Values() {
			walkAll(child, visit)
		}
	}
}

// indexed yields the values of m that are not null, with their indexes.
func indexed(m schema.Member) iter.Seq2[int, schema.Value] {
	return func(yield func(int, schema.Value) bool) {
		for i := range m.Len() {
			if v := m.At(i); !v.IsNull() && !yield(i, v) {
				return
			}
		}
	}
}
