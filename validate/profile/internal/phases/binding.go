package phases

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/crossversion"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// checkCodes is the binding phase.
func (w *walk) checkCodes(v schema.Value, p *plan.Plan) {
	switch p.Role {
	case plan.Enumerated:
		if text := v.Text(); strings.Trim(text, rules.Space) != "" && !p.Type.HasCode(text) {
			w.report(Binding, fault{code: codes.BindingRequired, message: expectedCodes(p.Type.Codes), value: text})
			return
		}
	case plan.Coding, plan.Quantity:
		w.checkCoding(v, p.Role)
	case plan.CodeableReference:
		v = v.Child("concept") // The binding says nothing of the reference.
		if v.IsZero() {
			return
		}
	}
	for i := range p.Bindings {
		w.checkBinding(v, &p.Bindings[i])
	}
}

func expectedCodes(all []string) string {
	const listed = 12
	if len(all) > listed {
		return "expected one of the codes " + strings.Join(all[:listed], ", ") + " and others"
	}
	return "expected one of the codes " + strings.Join(all, ", ")
}

func (w *walk) checkBinding(v schema.Value, b *plan.Binding) {
	// Only these two strengths can make a value invalid, which is all that a trial asks.
	strict := b.Strength == definitions.Required || b.Strength == plan.Maximum
	switch {
	case w.trial != nil && !strict:
	case b.Usage != nil && !w.isInUse(b.Usage):
	case b.Any && w.leavesToSiblings(b):
	case !hasCode(v):
		if b.NeedsCode {
			w.reportNoCode(v, b)
		}
	default:
		result := w.inValueSet(v, b.ValueSet())
		if result == no {
			w.reportMiss(v, b)
		} else if result == unknown && strict {
			w.reportUnchecked(v, b)
		}
	}
}

// nameOf returns what a message calls the value set of a binding.
func nameOf(b *plan.Binding) string { return cmp.Or(b.ValueSet().Label(), b.URL) }

// reportUnchecked says that a required or maximum binding could not be checked.
func (w *walk) reportUnchecked(v schema.Value, b *plan.Binding) {
	w.noteUnchecked(UncheckedValueSet, b.URL)
	switch err := b.ValueSet().Err(); {
	case b.Strength != definitions.Required:
	case err != nil && !errors.Is(err, definitions.ErrNotFound):
		w.report(Binding, fault{code: codes.DefinitionBroken, severity: fhir.SeverityWarning, message: err.Error(), profile: b.Profile})
	default:
		w.report(Binding, fault{
			code: codes.BindingNotChecked, profile: b.Profile, value: codesOf(v),
			message: "the loaded definitions do not tell whether the code is in " + nameOf(b),
		})
	}
}

// isInUse reports whether the current resource meets all the conditions of a binding.
func (w *walk) isInUse(usage *definitions.Usage) bool {
	for _, condition := range usage.Conditions {
		names := strings.Split(condition.Path, ".")
		if names[0] != w.scope().resource.TypeName() {
			return false
		}
		var path plan.Path
		for _, name := range names[1:] {
			path = append(path, plan.Step{Kind: plan.ToChild, Name: strings.TrimSuffix(name, "[x]")})
		}
		values := path.Follow(w.scope().resource)
		meets := func(v schema.Value) bool { return w.sharesCoding(v, condition.Concept) }
		if !w.charge(len(values)) || !slices.ContainsFunc(values, meets) {
			return false
		}
	}
	return true
}

// sharesCoding reports whether a coded value of any type has a coding of a concept.
func (w *walk) sharesCoding(v, concept schema.Value) bool {
	if v.Type().Name == "CodeableConcept" {
		for coding := range v.Member("coding").Values() {
			if w.sharesCoding(coding, concept) {
				return true
			}
		}
		return false
	}
	for wanted := range concept.Member("coding").Values() {
		code := wanted.ChildText("code")
		if code == "" || !w.charge(stepsPerElement) {
			continue
		}
		if v.Text() == code || v.ChildText("code") == code && v.ChildText("system") == wanted.ChildText("system") {
			return true
		}
	}
	return false
}

// leavesToSiblings reports whether the current element need not meet a binding that
// any one repetition may meet. If none does, the first takes the blame.
func (w *walk) leavesToSiblings(b *plan.Binding) bool {
	frames, step := w.frames, w.top().step
	if len(frames) == 1 || step.Index > 0 {
		return true
	}
	for sibling := range frames[len(frames)-2].value.Member(step.Name).Values() {
		if w.inValueSet(sibling, b.ValueSet()) != no {
			return true
		}
	}
	return false
}

// reportNoCode reports a value without the code that a binding calls for.
// It is a warning for a Quantity, which still says something without a code, and where the
// code is one of another release. No other extension can stand in for it.
func (w *walk) reportNoCode(v schema.Value, b *plan.Binding) {
	f := fault{code: codes.BindingRequired, message: "expected a code from " + nameOf(b) + ", found none", profile: b.Profile}
	if w.top().plan.Role == plan.Quantity {
		f.severity = fhir.SeverityWarning
	} else if w.hasCodeOfAnotherRelease(v) {
		f.severity, f.message = fhir.SeverityWarning, "expected a code from "+nameOf(b)+", found only one of another release, in an extension"
	}
	w.report(Binding, f)
}

// hasCodeOfAnotherRelease reports whether v has a cross-version extension whose value is a code.
func (w *walk) hasCodeOfAnotherRelease(v schema.Value) bool {
	for extension := range v.Member("extension").Values() {
		value := extension.Child("value")
		if !w.charge(stepsPerElement) || value.IsZero() || !crossversion.MayDefine(extension.ChildText("url")) {
			continue
		}
		if slices.Contains([]string{"code", "Coding", "CodeableConcept"}, value.TypeName()) && hasCode(value) {
			return true
		}
	}
	return false
}

func (w *walk) reportMiss(v schema.Value, b *plan.Binding) {
	f := fault{code: codes.BindingRequired, message: "expected a code from " + nameOf(b), profile: b.Profile, value: codesOf(v)}
	switch b.Strength {
	case definitions.Extensible:
		f.code, f.message = codes.BindingExtensible, f.message+", unless none of them fits"
	case definitions.Preferred:
		f.code, f.message = codes.BindingPreferred, "a code from "+nameOf(b)+" is preferred"
	}
	w.report(Binding, f)
}

func hasCode(v schema.Value) bool {
	switch {
	case v.Type().Kind == schema.Primitive:
		return v.Text() != ""
	case v.Type().Name != "CodeableConcept":
		return v.ChildText("code") != ""
	}
	for coding := range v.Member("coding").Values() {
		if hasCode(coding) {
			return true
		}
	}
	return false
}

// codesOf returns the codes of a value for an issue.
func codesOf(v schema.Value) string {
	switch {
	case v.Type().Kind == schema.Primitive:
		return v.Text()
	case v.Type().Name != "CodeableConcept":
		return v.ChildText("system") + "#" + v.ChildText("code")
	}
	var all []string
	for coding := range v.Member("coding").Values() {
		all = append(all, codesOf(coding))
	}
	return strings.Join(all, ", ")
}
