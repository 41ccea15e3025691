package profile

import (
	"context"
	"errors"
	"fmt"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// MemberOf reports whether an item is in the value set with this canonical. Pass it
// to [fhirpath.WithMemberOf]. The item is a code or another string, a Coding, a
// Quantity, or a concept, of which one coding is enough.
//
// It is an error if neither the loaded definitions nor the [Terminology] can tell.
func (v *Validator) MemberOf(ctx context.Context, item fhirpath.Item, valueSet string) (bool, error) {
	return answer(v.engine.MemberOf(ctx, schema.ValueOf(item.Element()), item.String(), valueSet))
}

// ConformsTo reports whether a resource, or any other element, meets the profile or
// is of the type with this canonical. Pass it to [fhirpath.WithConformsTo]. It is an
// error if that definition is not loaded or is broken.
//
// The element is judged by that definition alone, with all nine phases: the profiles
// that it claims, [WithProfile], [Without] and [WithPhase] play no part. What is
// around the element is not seen, so a reference that leaves it is not followed.
func (v *Validator) ConformsTo(ctx context.Context, element fhir.Base, profile string) (bool, error) {
	if schema.ValueOf(element).IsZero() {
		return answer(false, errors.New("the element is nil"))
	}
	return answer(v.engine.ConformsTo(ctx, element, profile))
}

func answer(yes bool, err error) (bool, error) {
	if err != nil {
		return false, fmt.Errorf("profile: %w", err)
	}
	return yes, nil
}
