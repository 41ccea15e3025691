package phases

import (
	"errors"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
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
		if v = v.Child("concept"); v.IsZero() {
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

// checkCoding checks a Coding or a Quantity against its own system.
func (w *walk) checkCoding(v schema.Value, role plan.Role) {
	system, code := v.ChildText("system"), v.ChildText("code")
	if system == "" {
		if code != "" && role == plan.Coding { // an invariant says so of a quantity
			w.report(Binding, fault{code: codes.CodeWithoutSystem, message: "expected the system that defines the code", value: code})
		}
		return
	}
	if problem := w.systemProblem(system); problem != "" {
		w.report(Binding, fault{
			code: codes.CodeSystemInvalid, message: "expected the URL of a code system, found " + problem,
			value: system, below: schema.Path{member("system")},
		})
	} else if code != "" && w.compiler.Catalog.Defines(w.ctx, system, v.ChildText("version"), code) == no {
		w.report(Binding, fault{
			code: codes.CodeUnknown, message: "the code system has no such code",
			value: system + "#" + code, below: schema.Path{member("code")},
		})
	}
}

func (w *walk) systemProblem(system string) string {
	if !isAbsolute(system) {
		return "a URI that is not absolute"
	}
	switch w.compiler.System(system) {
	case plan.ValueSet:
		return "that of a value set"
	case plan.Supplement:
		return "that of a supplement"
	}
	return ""
}

func (w *walk) checkBinding(v schema.Value, b *plan.Binding) {
	required := b.Strength == definitions.Required
	if w.trial != nil && !required && b.Strength != plan.Maximum {
		return
	}
	if b.Usage != nil && !w.isInUse(b.Usage) || b.Any && w.leavesToSiblings(b) {
		return
	}
	if !hasCode(v) {
		if required {
			w.reportNoCode(v, b)
		}
		return
	}
	vs := b.ValueSet()
	switch result := w.inValueSet(v, vs); {
	case result == no:
		w.reportMiss(v, b)
	case result == yes:
	case vs.Err() != nil && !errors.Is(vs.Err(), definitions.ErrNotFound) && required:
		w.report(Binding, fault{code: codes.DefinitionBroken, severity: fhir.SeverityWarning, message: vs.Err().Error(), profile: b.Profile})
	case required:
		w.report(Binding, fault{
			code: codes.BindingNotChecked, profile: b.Profile, value: codesOf(v),
			message: "the loaded definitions do not tell whether the code is in " + b.URL,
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
		if !slices.ContainsFunc(path.Follow(w.scope().resource), func(v schema.Value) bool { return sharesCoding(v, condition.Concept) }) {
			return false
		}
	}
	return true
}

// sharesCoding reports whether a coded value of any type has a coding of a concept.
func sharesCoding(v, concept schema.Value) bool {
	if v.Type().Name == "CodeableConcept" {
		return slices.ContainsFunc(slices.Collect(v.Member("coding").Values()), func(c schema.Value) bool { return sharesCoding(c, concept) })
	}
	for coding := range concept.Member("coding").Values() {
		if hasCode(coding) && (v.Text() == coding.ChildText("code") || codesOf(v) == codesOf(coding)) {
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

// reportNoCode reports a value without the code that a required binding calls for.
// No extension can stand in for it. A Coding or a Quantity still says something
// without a code, so there it is a warning.
func (w *walk) reportNoCode(v schema.Value, b *plan.Binding) {
	f := fault{code: codes.BindingRequired, message: "expected a code from " + b.URL + ", found none", profile: b.Profile}
	if t := v.Type(); t.Kind != schema.Primitive && t.Name != "CodeableConcept" {
		f.severity = fhir.SeverityWarning
	}
	w.report(Binding, f)
}

func (w *walk) reportMiss(v schema.Value, b *plan.Binding) {
	f := fault{code: codes.BindingRequired, message: "expected a code from " + b.URL, profile: b.Profile, value: codesOf(v)}
	switch b.Strength {
	case definitions.Extensible:
		f.code, f.message = codes.BindingExtensible, f.message+", unless none of them fits"
	case definitions.Preferred:
		f.code, f.message = codes.BindingPreferred, "a code from "+b.URL+" is preferred"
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

// inValueSet tells whether a coded value of any type is in a value set. One coding
// of a concept is enough.
func (w *walk) inValueSet(v schema.Value, vs *terminology.ValueSet) answer {
	switch {
	case v.Type().Kind == schema.Primitive:
		return vs.ContainsCode(w.ctx, v.Text())
	case v.Type().Name == "CodeableReference":
		if concept := v.Child("concept"); !concept.IsZero() {
			return w.inValueSet(concept, vs)
		}
	case v.Type().Name == "CodeableConcept":
		result := no
		for coding := range v.Member("coding").Values() {
			if result = max(result, w.inValueSet(coding, vs)); result == yes {
				break
			}
		}
		return result
	case v.ChildText("code") != "":
		return vs.Contains(w.ctx, v.ChildText("system"), v.ChildText("version"), v.ChildText("code"))
	}
	return no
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
