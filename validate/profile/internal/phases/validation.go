package phases

import (
	"context"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A validation is one call of a Validator: what all its walks share.
type validation struct {
	*Validator
	ctx  context.Context
	root schema.Value
	// named has the canonicals of the profiles that the caller named for the root.
	named []string
	// detached is set if the root may be part of a resource that is not at hand.
	detached bool
	// standsAlone is set if the root holds no other resource, as most do not.
	standsAlone bool
	// irregular is set if reading found an error, which a trial then looks for itself.
	irregular bool

	// mayHaveControls is set unless the input shows that no text has a control character.
	mayHaveControls bool

	// stopped ends all walks. Either err is set, or an issue says that a limit was passed.
	stopped bool
	err     error

	budget   budget
	findings findings
	trials   trials
	lookups  lookups

	// combinations has a hash of each list of profiles that has been paid for.
	combinations map[uint64]bool

	// walks has the main walk, and after it one for each depth of trials.
	walks []*walk
}

// validations hands the memory of the walks and the findings on from one validation to the next.
var validations = sync.Pool{New: func() any { return &validation{combinations: make(map[uint64]bool)} }}

// begin starts the validation of a root that takes about size bytes as JSON.
func (v *Validator) begin(ctx context.Context, root schema.Value, size int) *validation {
	run := validations.Get().(*validation)
	run.Validator, run.ctx, run.root = v, ctx, root
	run.standsAlone = !root.IsZero() && !holdsResources(root)
	run.budget = newBudget(size)
	run.findings.limit = v.config.MaxIssues
	return run
}

// end lets go of all data, and puts v back in the pool.
func (v *validation) end() {
	const keptWalks = 4
	walks := v.walks[:min(len(v.walks), keptWalks)]
	clear(v.walks[len(walks):])
	for _, w := range walks {
		if w.schedule != nil {
			w.release()
		}
	}
	if len(v.combinations) > 0 {
		clear(v.combinations)
	}
	reused := findings{issues: emptied(v.findings.issues), unchecked: emptied(v.findings.unchecked)}
	*v = validation{walks: walks, combinations: v.combinations, findings: reused}
	validations.Put(v)
}

// walkAt returns the walk for a depth of trials, which is 0 for the main walk.
func (v *validation) walkAt(depth int) *walk {
	for len(v.walks) <= depth {
		v.walks = append(v.walks, newWalk(v, len(v.walks)))
	}
	return v.walks[depth]
}

// mainWalk returns the walk that reports issues, ready to start at the root.
func (v *validation) mainWalk() *walk {
	w := v.walkAt(0)
	w.start(v.schedule, nil, scope{resource: v.root, container: v.root})
	return w
}

// fail ends the validation without a result.
func (v *validation) fail(err error) {
	if v.err == nil {
		v.err = err
	}
	v.stopped = true
}
