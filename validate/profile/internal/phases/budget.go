package phases

import (
	"fmt"
	"math"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// Work is counted in steps, the unit of the FHIRPath evaluator. One takes about 20 ns.
// What a check is charged depends on the input and the definitions alone, never on
// what a cache holds, so that the same input always gets the same result.
const (
	// A validation may take baseSteps, and stepsPerByte for each byte of its input.
	baseSteps    = 10_000_000
	stepsPerByte = 25

	stepsPerElement = 10
	stepsPerIssue   = 25
	// stepsPerTrial also bounds the memory of the verdicts, which are all kept.
	stepsPerTrial = 250
	// stepsPerLookup is for finding a definition by its URL.
	stepsPerLookup = 25
	// stepsPerMadeElement is for each element of a definition that is made on demand.
	stepsPerMadeElement = 600
	// stepsPerMerge is for the plans that one more profile of a resource calls for.
	stepsPerMerge = 15_000
	// One step scans bytesPerStep of text, or copies bytesPerCopyStep.
	bytesPerStep     = 16
	bytesPerCopyStep = 64

	// stepsPerPoll is the work between two looks at the context.
	stepsPerPoll = 8192
)

// A budget is the work that a validation may still do.
type budget struct {
	size  int // of the input, in bytes
	total int64
	// left goes below zero when the budget is spent. The evaluator subtracts from it too.
	left int64
	// nextPoll is the value of left below which the context is looked at again.
	nextPoll int64
}

func newBudget(size int) budget {
	total := baseSteps + stepsPerByte*int64(size)
	return budget{size: size, total: total, left: total, nextPoll: total - stepsPerPoll}
}

// limits bounds the memory of one expression, also in proportion to the input.
func (b *budget) limits() engine.Limits {
	size := min(b.size, math.MaxInt32/8) // This keeps the products within 32 bits.
	return engine.Limits{Items: 200_000 + size/2, Bytes: 16<<20 + 4*size}
}

// charge pays for work, and reports whether the validation goes on. Once it does
// not, a check only has to return: what it still reports is dropped.
func (v *validation) charge(steps int) bool {
	v.budget.left -= int64(steps)
	if v.budget.left < v.budget.nextPoll {
		v.poll()
	}
	return !v.stopped
}

// chargeText pays for one pass over a text.
func (v *validation) chargeText(text string) bool { return v.charge(1 + len(text)/bytesPerStep) }

// poll stops the validation if its context has ended or its budget is spent.
func (v *validation) poll() {
	v.budget.nextPoll = max(v.budget.left-stepsPerPoll, 0)
	if err := v.ctx.Err(); err != nil {
		v.fail(err)
	} else if v.budget.left < 0 {
		v.stopAtLimit("", fmt.Sprintf("validation takes more than the %d steps that an input of this size may take", v.budget.total))
	}
}

// stopAtLimit ends the validation with an error at the element that the main walk has
// reached. The rule is the key of the invariant that passed a limit, if one did. No
// option hides this error, since the rest of the resource would then pass unseen.
func (v *validation) stopAtLimit(rule, reason string) {
	if v.stopped {
		return
	}
	v.stopped = true
	if v.root.IsZero() {
		return // The question was about a bare code, so there is nothing to report on.
	}
	f := fault{code: codes.WorkLimit, rule: rule, message: reason + "; the rest was not checked"}
	v.findings.addPastLimit(v.walks[0].issueOf(Structural, &f))
}

// sizeAsJSON estimates the bytes that an element takes as JSON without white space.
// The nesting of the element must have an end.
func sizeAsJSON(v schema.Value) int {
	const punctuation = 3 // such as two quotes and a comma
	size := len(v.Text()) + punctuation
	for m := range v.Members() {
		size += len(m.Name()) + punctuation
		for child := range m.Values() {
			size += sizeAsJSON(child)
		}
	}
	return size
}
