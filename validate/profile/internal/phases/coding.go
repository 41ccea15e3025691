package phases

import (
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology/content"
)

// codingOf returns the code of a Coding or a Quantity.
func codingOf(v schema.Value) terminology.Coding {
	return terminology.Coding{System: v.ChildText("system"), Version: v.ChildText("version"), Code: v.ChildText("code")}
}

// checkCoding checks a Coding or a Quantity against its own system.
func (w *walk) checkCoding(v schema.Value, role plan.Role) {
	c := codingOf(v)
	if c.System == "" {
		if c.Code != "" && role == plan.Coding { // For a Quantity, an invariant says so.
			w.report(Binding, fault{code: codes.CodeWithoutSystem, message: "expected the system that defines the code", value: c.Code})
		}
		return
	}
	w.chargeText(c.System)
	system := w.compiler.Catalog.CodeSystem(c.System)
	if problem := content.SystemProblem(c.System, system); problem != "" {
		w.report(Binding, fault{
			code: codes.CodeSystemInvalid, message: content.ExpectedSystem + problem,
			value: c.System, below: schema.Path{member("system")},
		})
		return
	}
	if c.Code == "" {
		return
	}

	verdict := system.Lookup(w.inquiry(), c.Version, c.Code)
	switch {
	case verdict.Defined == unknown:
		w.noteUnchecked(UncheckedCodes, c.System)
	case verdict.Defined == no:
		message := "the code system has no such code"
		if used := system.VersionUsed(c.Version); used != "" {
			message = "version " + used + " of " + message
		}
		w.report(Binding, fault{code: codes.CodeUnknown, message: message, value: codesOf(v), below: schema.Path{member("code")}})
	case w.trial == nil: // The rest are warnings, which a trial has no use for.
		if verdict.Inactive {
			w.report(Binding, fault{
				code: codes.CodeInactive, message: "the code system marks the code as no longer in use",
				value: codesOf(v), below: schema.Path{member("code")},
			})
		}
		w.checkDisplay(v, system, c)
	}
}

// checkDisplay checks the display of the current element, a Coding whose code exists.
func (w *walk) checkDisplay(v schema.Value, system *terminology.CodeSystem, c terminology.Coding) {
	if !system.HasDisplays() {
		return
	}
	display := v.ChildText("display")
	if display == "" || system.HasDisplay(w.inquiry(), c.Version, c.Code, display) != no {
		return
	}
	// A value set may have its own words for the code. It is bound to the Coding, to the
	// concept around that, or to the CodeableReference around the concept.
	for _, f := range w.frames[max(0, len(w.frames)-3):] {
		for _, b := range f.plan.Bindings {
			if b.ValueSet().HasDisplay(w.inquiry(), c, display) {
				return
			}
		}
	}
	w.report(Binding, fault{
		code: codes.CodeDisplay, message: "expected a display that the code system gives to the code",
		value: display, below: schema.Path{member("display")},
	})
}
