package phases

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

var errWorkLimit = errors.New("the check takes more work than an element of this size may take")

// MemberOf reports whether an element, or if that is zero a code, is in a value set.
func (v *Validator) MemberOf(ctx context.Context, element schema.Value, code, canonical string) (bool, error) {
	run := v.begin(ctx, element, len(code))
	defer run.end()
	if result := run.mainWalk().memberOf(element, code, canonical); result != unknown {
		return result == yes, nil
	}
	return false, cmp.Or(ctx.Err(), v.compiler.ValueSet(canonical).Err(),
		fmt.Errorf("the loaded definitions do not tell whether the code is in %s", canonical))
}

// ConformsTo reports whether an element that is not nil meets one definition.
func (v *Validator) ConformsTo(ctx context.Context, element fhir.Base, canonical string) (bool, error) {
	d := v.compiler.Definition(canonical)
	if err := cmp.Or(ctx.Err(), v.checkType(element), d.Err); err != nil {
		return false, err
	}
	read, size := readStruct(element)
	run := v.begin(ctx, schema.ValueOf(element), size)
	defer run.end()
	run.detached = true
	run.adopt(read, allPhases)
	if run.findings.errors > 0 {
		return false, nil
	}
	verdict := run.mainWalk().conforms(run.root, d.Candidate())
	if run.stopped {
		return false, cmp.Or(run.err, errWorkLimit)
	}
	return verdict.fit >= fitSoFar, nil
}
