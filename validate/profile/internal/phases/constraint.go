package phases

import (
	"slices"
	"strings"
	"unicode"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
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
		case w.done():
			return
		case w.trial != nil && inv.Severity != definitions.SeverityError:
			// Only an error can end a trial.
		case w.ignores(codes.ConstraintFailed, inv.Key) && w.ignores(codes.ConstraintNotChecked, inv.Key):
			// Nothing that it could raise would be listed.
		case inv.Native:
			w.checkNative(v, inv)
		default:
			w.checkInvariant(v, inv)
		}
	}
}

func (w *walk) checkInvariant(v schema.Value, inv *plan.Invariant) {
	truth, err := w.test(inv.Expression, v, nil)
	switch {
	case err != nil:
		if inv.Severity == definitions.SeverityError {
			w.stopIfLimit(inv.Key, err)
		}
		w.noteUnchecked(UncheckedInvariant, inv.Key)
		w.report(Constraint, fault{code: codes.ConstraintNotChecked, rule: inv.Key, message: "the invariant " + inv.Key + " was not checked: " + err.Error()})
	case truth == system.True:
	case w.followsFromAbsence(v, inv, truth):
	default:
		w.report(Constraint, faultOf(inv))
	}
}

// followsFromAbsence reports whether an invariant is not true only because it names a child
// that the type requires and v lacks. The cardinality phase says that more plainly.
func (w *walk) followsFromAbsence(v schema.Value, inv *plan.Invariant, truth system.Truth) bool {
	if !w.schedule.on.has(Cardinality) {
		return false
	}
	// The rules of a Bundle compare its type within all(), which turns empty into false.
	if truth == system.False && !strings.HasPrefix(inv.Key, "bdl-") {
		return false
	}
	for _, f := range v.Type().Fields {
		if f.Min == 0 || v.Member(f.Name).Len() > 0 {
			continue
		}
		w.charge(len(inv.Text) / 2)
		if hasWord(inv.Text, f.Name) {
			return true
		}
	}
	return false
}

func hasWord(text, word string) bool {
	return slices.Contains(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }), word)
}

func faultOf(inv *plan.Invariant) fault {
	return fault{
		code: codes.ConstraintFailed, rule: inv.Key, severity: fhir.Severity(inv.Severity),
		message: inv.Message, bestPractice: inv.BestPractice,
	}
}

// checkNative checks the invariants that apply so often, or are so slow or so wrong
// as published, that they are written in Go, wholly or for the common case.
func (w *walk) checkNative(v schema.Value, inv *plan.Invariant) {
	if inv.OnContained && w.standsAlone {
		return
	}
	holds := true
	switch inv.Key {
	case plan.ExtensionHasOneKind:
		holds = v.Child("value").IsZero() != v.Child("extension").IsZero()
	case plan.LocalReferenceExists:
		holds = w.isLocalTargetThere(v.ChildText("reference")) || w.mayLeaveRoot()
	case plan.PeriodIsInOrder:
		if !isPlainlyInOrder(v.Child("start"), v.Child("end")) {
			w.checkInvariant(v, inv)
		}
	case plan.HasNarrative:
		holds = w.scope().container != v || !v.Child("text").IsZero()
	case plan.ContainedIsUsed:
		w.checkContainedAreUsed(v, inv)
	case plan.ContainedIsFlat:
		holds = !w.hasNestedContained(v)
	case plan.ContainedHasNoVersion, plan.ContainedHasNoLabels:
		if v.Member("contained").Len() > 0 {
			w.checkInvariant(v, inv)
		}
	}
	if !holds {
		w.report(Constraint, faultOf(inv))
	}
}

// isPlainlyInOrder reports whether the bounds of a period are in order as far as their text
// shows: one is absent, or both are as precise, in the same zone, and sorted.
func isPlainlyInOrder(start, end schema.Value) bool {
	if start.IsZero() || end.IsZero() {
		return true
	}
	const seconds = len("2006-01-02T15:04:05")
	from, to := start.Text(), end.Text()
	return len(from) == len(to) && len(from) > seconds && from[seconds:] == to[seconds:] && from <= to
}

// hasNestedContained reports whether a contained resource contains others. It leaves out
// those that are tolerated under the code and the place that reading gives them.
func (w *walk) hasNestedContained(container schema.Value) bool {
	for resource := range container.Member("contained").Values() {
		if resource.Member("contained").Len() == 0 {
			continue
		}
		inReading := fhir.Issue{Code: validate.ContainedResourcesCannotBeNested, Place: placeOfRoot(resource) + ".contained"}
		if !w.config.Tolerated.Tolerates(inReading) {
			return true
		}
	}
	return false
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
	w.eachLink(container, func(link string) {
		if id, local := strings.CutPrefix(link, "#"); local {
			used[id] = true
		}
	})
	for i, resource := range indexed(contained) {
		id := resource.ChildText("id")
		isUsed := id != "" && used[id]
		if !isUsed && used[""] {
			w.eachLink(resource, func(link string) { isUsed = isUsed || link == "#" })
		}
		if !isUsed {
			f := faultOf(inv)
			f.below = schema.Path{contained.Step(i)}
			w.report(Constraint, f)
		}
	}
}
