package phases

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/errata"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// checkInvariants is the constraint phase.
func (w *walk) checkInvariants(v schema.Value, p *plan.Plan) {
	if p.Type.Kind != schema.Resource && hasOnlyID(v) {
		w.report(Constraint, fault{code: codes.ConstraintFailed, rule: plan.ElementHasContent, message: errata.Words(plan.ElementHasContent)})
	}
	w.checkEach(v, p.Invariants)
}

func (w *walk) checkEach(v schema.Value, invariants []*plan.Invariant) {
	for _, inv := range invariants {
		switch {
		case w.trial != nil && inv.Severity != definitions.SeverityError:
		case inv.Native:
			w.checkNative(v, inv)
		default:
			w.checkInvariant(v, inv)
		}
	}
}

func (w *walk) checkInvariant(v schema.Value, inv *plan.Invariant) {
	truth, err := w.test(inv.Expression, v, nil)
	if err != nil {
		w.report(Constraint, fault{code: codes.ConstraintNotChecked, rule: inv.Key, message: "the invariant " + inv.Key + " was not checked: " + err.Error()})
	} else if truth != system.True {
		w.reportInvariant(inv, nil)
	}
}

func (w *walk) reportInvariant(inv *plan.Invariant, below schema.Path) {
	w.report(Constraint, fault{
		code: codes.ConstraintFailed, rule: inv.Key, severity: fhir.Severity(inv.Severity), message: inv.Message, below: below,
	})
}

// checkNative checks the invariants that apply so often, or are so slow or so wrong
// as published, that they are written in Go, wholly or for the common case.
func (w *walk) checkNative(v schema.Value, inv *plan.Invariant) {
	holds := true
	switch inv.Key {
	case plan.ExtensionHasOneKind:
		holds = v.Child("value").IsZero() != v.Child("extension").IsZero()
	case plan.LocalReferenceExists:
		holds = w.isLocalTargetThere(v.ChildText("reference")) || w.mayLeaveRoot()
	case plan.HasNarrative:
		holds = w.scope().container != v || !v.Child("text").IsZero()
	case plan.ContainedIsUsed:
		w.checkContainedAreUsed(v, inv)
	case plan.ContainedIsFlat, plan.ContainedHasNoVersion, plan.ContainedHasNoLabels:
		if v.Member("contained").Len() > 0 {
			w.checkInvariant(v, inv)
		}
	}
	if !holds {
		w.reportInvariant(inv, nil)
	}
}

// hasOnlyID tells a breach of ele-1. Reading reports an element with nothing at all.
func hasOnlyID(v schema.Value) bool {
	if idOf(v) == "" || v.HasValue() {
		return false
	}
	for m := range v.Members() {
		if m.Name() != "id" {
			return false
		}
	}
	return true
}

// mayLeaveRoot reports whether a local reference may have its target in a container
// that is not at hand. A resource that contains others is not itself contained.
func (w *walk) mayLeaveRoot() bool {
	return w.detached && w.scope().container == w.root && w.root.Member("contained").Len() == 0
}

// isLocalTargetThere is true of a reference that is not local.
func (w *walk) isLocalTargetThere(reference string) bool {
	if reference == "#" {
		return w.scope().container != w.scope().resource
	}
	return !strings.HasPrefix(reference, "#") || !w.find(w.scope().resource, reference).Target.IsZero()
}

func (w *walk) checkContainedAreUsed(container schema.Value, inv *plan.Invariant) {
	contained := container.Member("contained")
	if contained.Len() == 0 {
		return
	}
	used := make(map[string]bool)
	eachLink(container, func(link string) {
		if id, local := strings.CutPrefix(link, "#"); local {
			used[id] = true
		}
	})
	for i, resource := range indexed(contained) {
		id := resource.ChildText("id")
		isUsed := id != "" && used[id]
		if !isUsed && used[""] {
			eachLink(resource, func(link string) { isUsed = isUsed || link == "#" })
		}
		if !isUsed {
			w.reportInvariant(inv, schema.Path{contained.Step(i)})
		}
	}
}
