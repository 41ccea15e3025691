package phases

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// MemberOf reports whether an element, or if that is zero a code, is in a value set.
func (v *Validator) MemberOf(ctx context.Context, element schema.Value, code, canonical string) (bool, error) {
	r := &run{Validator: v, ctx: ctx}
	if result := r.memberOf(element, code, canonical); result != unknown {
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
	r := v.newRun(ctx, schema.ValueOf(element))
	defer r.release()
	r.on, r.detached = allPhases, true
	r.adopt(validate.Struct(element, validate.UsingNarrative(validate.NarrativeFull)))
	if slices.ContainsFunc(r.issues.issues, func(i Issue) bool { return isError(i.Severity) }) {
		return false, nil
	}
	r.scope = scope{resource: r.root, container: r.root}
	result := r.conforms(r.root, d.Candidate())
	return result.answer == yes && r.err == nil, r.err
}
