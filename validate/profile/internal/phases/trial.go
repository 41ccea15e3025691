package phases

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// A trial asks whether a value meets a layer of definitions. To hold a trial is to
// walk that value. Each is held once in a validation, and its verdict is kept.
//
// References may run in a cycle, so a trial may come to ask for its own verdict. That
// is why a verdict starts as fitYes. If it turns out worse, the trials that relied on
// it are held again. A verdict never gets better, so this ends.
type trial struct {
	question
	around  scope // of the walk that first asked
	verdict verdict
	// found is what the current walk has found so far.
	found verdict
	// progress counts the elements that the current walk has reached.
	progress int
	// walks counts the finished walks.
	walks int
	// settled is set once the verdict cannot change any more.
	settled bool
	// stale is set while the trial waits to be held again.
	stale bool
	// dependents are the trials that relied on the verdict before it was settled.
	dependents []*trial
}

// A question is whether a value meets a layer.
type question struct {
	value schema.Value
	layer *plan.Layer
}

// trials is all the trials of a validation.
type trials struct {
	byQuestion map[question]*trial
	// unsettled has those that began since the main walk last asked.
	unsettled []*trial
	// postponed is a stack of the trials that were broken off at maxTrialDepth, and
	// unwinding is set while that goes on.
	postponed []*trial
	unwinding bool
	// stale has the trials to hold again, by the number of their walks so far.
	stale [][]*trial
}

// maxTrialDepth bounds how many trials wait on Go's stack. It has no effect on a
// verdict: a longer chain of references is broken off, and taken up from its far end.
const maxTrialDepth = 32

// try tells whether v meets a layer.
func (w *walk) try(v schema.Value, layer *plan.Layer) verdict {
	if w.done() {
		return verdict{fit: fitUnknown}
	}
	q := question{v, layer}
	t := w.trials.byQuestion[q]
	if t == nil {
		t = w.trials.open(q, *w.scope())
		if w.trial == nil {
			w.settle(t)
		} else {
			w.hold(t, w.depth+1)
		}
	}
	if w.trial != nil {
		w.trial.relyOn(t)
	}
	return t.verdict
}

// conforms tells whether v is of the type, or meets the profile, of a candidate.
func (w *walk) conforms(v schema.Value, c plan.Candidate) verdict {
	switch {
	case !c.Admits(v.Type()):
		return verdict{fit: fitNo}
	case c.Definition == nil:
		return verdict{fit: fitYes}
	case c.Definition.Err != nil:
		return verdict{fit: fitUnknown, lacking: c.Definition}
	}
	result := w.try(v, &c.Definition.Layer)
	if why := result.failure; why != nil && !why.claimIsKnown {
		why.claimed, why.claimIsKnown = w.claims(v, c.Definition), true
	}
	return result
}

// settle holds a trial for the main walk, and all others that its verdict depends on.
func (v *validation) settle(t *trial) {
	for ; t != nil && !v.stopped; t = v.trials.next() {
		base := len(v.trials.postponed)
		v.hold(t, 1)
		// Trials are broken off from the deepest up, and the deepest must be resumed first.
		slices.Reverse(v.trials.postponed[base:])
		v.trials.unwinding = false
	}
	for _, t := range v.trials.unsettled {
		t.settled, t.dependents = true, nil
	}
	v.trials.unsettled = v.trials.unsettled[:0]
}

// hold walks the value of a trial, with the walk at the given depth.
func (v *validation) hold(t *trial, depth int) {
	if depth > maxTrialDepth {
		v.trials.unwinding = true
	} else if v.charge(stepsPerTrial) {
		t.found, t.progress = verdict{fit: fitYes}, 0
		w := v.walkAt(depth)
		w.start(v.everyPhase, t, t.around)
		w.visit(t.value, rootStep(t.value), v.compiler.Root(t.value.Type()).With(t.layer))
	}
	if v.trials.unwinding {
		v.trials.postponed = append(v.trials.postponed, t)
	} else {
		v.trials.conclude(t)
	}
}

// lower notes that the value fits no better than a verdict says.
func (t *trial) lower(v verdict) { t.found = t.found.and(v) }

// relyOn notes that t uses the verdict of another trial.
func (t *trial) relyOn(other *trial) {
	if other.verdict.fit == fitSoFar {
		t.lower(other.verdict)
	}
	mayChange := !other.settled && other.verdict.fit != fitNo
	if last := len(other.dependents) - 1; mayChange && (last < 0 || other.dependents[last] != t) {
		other.dependents = append(other.dependents, t)
	}
}

func (ts *trials) open(q question, around scope) *trial {
	t := &trial{question: q, around: around, verdict: verdict{fit: fitYes}}
	if ts.byQuestion == nil {
		ts.byQuestion = make(map[question]*trial)
	}
	ts.byQuestion[q] = t
	ts.unsettled = append(ts.unsettled, t)
	return t
}

// conclude makes the verdict of what a finished walk has found.
func (ts *trials) conclude(t *trial) {
	t.walks++
	if t.found.fit >= t.verdict.fit {
		return
	}
	t.verdict = t.found
	for _, dependent := range t.dependents {
		if dependent.stale {
			continue
		}
		dependent.stale = true
		for len(ts.stale) <= dependent.walks {
			ts.stale = append(ts.stale, nil)
		}
		ts.stale[dependent.walks] = append(ts.stale[dependent.walks], dependent)
	}
	t.dependents = nil
}

// next returns the trial to hold next, or nil if all verdicts stand.
func (ts *trials) next() *trial {
	if len(ts.postponed) > 0 {
		return pop(&ts.postponed)
	}
	// The least walked come first. A resource that refers to many failing ones is thus
	// walked again when they have all failed, and not once for each of them.
	for i := range ts.stale {
		for len(ts.stale[i]) > 0 {
			t := pop(&ts.stale[i])
			t.stale = false
			if t.verdict.fit != fitNo {
				return t
			}
		}
	}
	return nil
}

func pop(stack *[]*trial) *trial {
	last := len(*stack) - 1
	t := (*stack)[last]
	*stack = (*stack)[:last]
	return t
}
