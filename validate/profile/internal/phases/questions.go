package phases

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

var errWorkLimit = errors.New("the check takes more work than an element of this size may take")

// MemberOf reports whether an element, or if that is zero a code, is in a value set.
func (v *Validator) MemberOf(ctx context.Context, element schema.Value, code, canonical string) (bool, error) {
	size := len(code)
	if !element.IsZero() {
		const bytesPerCoding = 50
		size += bytesPerCoding * element.Member("coding").Len()
	}
	run := v.begin(ctx, element, size)
	defer run.end()
	if result := run.mainWalk().memberOf(element, code, canonical); result != unknown {
		return result == yes, nil
	}
	if run.stopped {
		return false, cmp.Or(run.err, errWorkLimit)
	}
	return false, cmp.Or(ctx.Err(), withoutCanonical(v.compiler.ValueSet(canonical).Err(), "value set"),
		errors.New("the loaded definitions do not tell whether the code is in the value set"))
}

// withoutCanonical rewords the error of a definition that is not loaded. An expression may
// have taken the canonical from the data, so the error must not quote it.
func withoutCanonical(err error, kind string) error {
	if errors.Is(err, definitions.ErrNotFound) || errors.Is(err, definitions.ErrNoSuchElement) {
		return fmt.Errorf("the %s is not loaded", kind)
	}
	return err
}

// ConformsTo reports whether an element that is not nil meets one definition.
func (v *Validator) ConformsTo(ctx context.Context, element fhir.Base, canonical string) (bool, error) {
	d := v.compiler.Definition(canonical)
	if err := cmp.Or(ctx.Err(), v.checkType(element), withoutCanonical(d.Err, "profile")); err != nil {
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
	if lacking := verdict.lacking; lacking != nil && !lacking.Missing() {
		return false, lacking.Err
	}
	return verdict.fit >= fitSoFar, nil
}
