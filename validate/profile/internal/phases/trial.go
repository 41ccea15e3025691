package phases

import (
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// An answer is yes, no or unknown. min is "and", and max is "or".
type answer = terminology.Answer

const (
	no      = terminology.No
	unknown = terminology.Unknown
	yes     = terminology.Yes
)

func answerOf(b bool) answer {
	if b {
		return yes
	}
	return no
}

// A trial is a walk that ends at the first error.
type trial struct {
	base    int // the frame of the value on trial
	depth   int // the number of trials around this one
	failure string
}

// A question is whether a value meets a plan.
type question struct {
	value schema.Value
	plan  *plan.Plan
}

// A verdict answers a question.
type verdict struct {
	answer  answer
	failure string // the first error, if the answer is no
	// hedged is set for a yes that passed over a rule that could not be checked.
	hedged bool
	// assumed is set for the yes of an open question once that has come up again.
	open, assumed bool
}

// maxTrialDepth bounds a chain of references that is followed in one go. Each of
// its links is still checked when the main walk gets there.
const maxTrialDepth = 64

// try tells whether v meets a layer. Each question is answered once. One that
// comes up again while it is open is taken for a yes, which ends cycles.
func (r *run) try(v schema.Value, layer *plan.Layer) verdict {
	q := question{v, r.compiler.Root(v.Type()).With(layer)}
	if known, ok := r.verdicts[q]; ok {
		if known.open {
			r.verdicts[q] = verdict{answer: yes, open: true, assumed: true}
		} else if known.hedged {
			r.hedges++
		}
		return known
	}
	t, outer, on, doubt := &trial{base: len(r.frames)}, r.trial, r.on, r.doubt
	if outer != nil {
		t.depth = outer.depth + 1
	}
	if t.depth == maxTrialDepth {
		return verdict{answer: yes}
	}
	if r.verdicts == nil {
		r.verdicts = make(map[question]verdict)
	}
	r.verdicts[q] = verdict{answer: yes, open: true}
	hedges, passed := r.hedges, len(r.passed)

	r.trial, r.on = t, allPhases
	r.visit(v, schema.Root(v)[0], q.plan, nil)
	r.trial, r.on, r.doubt = outer, on, doubt

	result := verdict{answer: answerOf(t.failure == ""), failure: t.failure}
	if result.answer == yes {
		result.hedged, r.passed = r.hedges > hedges, append(r.passed, q)
	} else if r.hedges = hedges; r.verdicts[q].assumed {
		r.forget(passed)
	}
	if outer == nil {
		r.passed = r.passed[:0]
	}
	r.verdicts[q] = result
	return result
}

// forget takes back the latest answers, which may rest on a yes that has proved wrong.
func (r *run) forget(from int) {
	for _, q := range r.passed[from:] {
		delete(r.verdicts, q)
	}
	r.passed = r.passed[:from]
}

// hedge notes a fault that is no error, if it leaves open whether the value on
// trial meets a rule of a profile.
func (r *run) hedge(f *fault) {
	if f.profile != "" && (f.code == codes.BindingNotChecked || f.code == codes.ReferenceTargetType || f.code == codes.SliceNotChecked) {
		r.hedges++
	}
}

// conforms tells whether v is the type, or meets the profile, of a candidate.
func (r *run) conforms(v schema.Value, c plan.Candidate) verdict {
	switch {
	case !c.Admits(v.Type()):
		return verdict{answer: no, failure: "it is no " + c.TypeName}
	case c.Definition == nil:
		return verdict{answer: yes}
	case c.Definition.Err != nil:
		return verdict{answer: unknown}
	}
	return r.try(v, &c.Definition.Layer)
}

// isRegular repeats for a trial what reading has checked of one element.
func (r *run) isRegular(v schema.Value) bool {
	t := v.Type()
	if t.Dynamic || len(v.Overflow()) > 0 {
		return false
	}
	if t.Kind != schema.Primitive || !v.HasValue() {
		return true
	}
	fault := r.model.Rules().Check(t.Rule, v.Text(), v.Literal())
	return fault == nil || fault.Rule == rules.StringTooLong
}
