package phases

import (
	"errors"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology/content"
)

// inquiry returns what the validation puts its questions on terminology with.
func (v *validation) inquiry() terminology.Inquiry {
	return terminology.Inquiry{Context: v.ctx, Budget: v, Replies: &v.lookups.replies}
}

// Spend makes a validation a [terminology.Budget].
func (v *validation) Spend(steps int) bool { return v.charge(steps) }

// inValueSet tells whether a coded value of any type is in a value set. One coding
// of a concept is enough.
func (w *walk) inValueSet(v schema.Value, vs *terminology.ValueSet) answer {
	switch {
	case v.Type().Kind == schema.Primitive:
		// A string or a URI may be free text, which must not be sent to a server.
		in := w.inquiry()
		in.Offline = !engine.TypeIs(v.Type(), "code")
		return vs.ContainsCode(in, v.Text())
	case v.Type().Name == "CodeableReference":
		if concept := v.Child("concept"); !concept.IsZero() {
			return w.inValueSet(concept, vs)
		}
	case v.Type().Name == "CodeableConcept":
		result := no
		for coding := range v.Member("coding").Values() {
			w.charge(1)
			result = max(result, w.inValueSet(coding, vs))
			if result == yes {
				break
			}
		}
		return result
	default:
		if c := codingOf(v); c.Code != "" {
			return vs.Contains(w.inquiry(), c)
		}
	}
	return no
}

// valueSetOf returns the value set that a canonical means in a resource, which may be a
// loaded one. It looks among what the resource contains, then among what is loaded, and
// last in the Bundle around the current element, so that the data cannot replace a loaded
// value set. The result is never nil, and is of use only in this validation.
func (w *walk) valueSetOf(container schema.Value, canonical string) *terminology.ValueSet {
	w.chargeText(canonical)
	vs := w.catalogOf(container, definitions.ContainedIn).ValueSet(canonical)
	if !errors.Is(vs.Err(), definitions.ErrNotFound) || strings.HasPrefix(canonical, "#") {
		return vs
	}
	for _, f := range slices.Backward(w.frames) {
		if f.value.Type().Name == "Bundle" {
			return w.catalogOf(f.value, definitions.BundledIn).ValueSet(canonical)
		}
	}
	return vs
}

// catalogOf returns the catalog that adds the definitions in a resource to the loaded
// ones. One resource must always come with the same function to gather them.
func (v *validation) catalogOf(holder schema.Value, gather func(schema.Value) *definitions.Local) *terminology.Catalog {
	if catalog := v.lookups.catalogs[holder]; catalog != nil {
		return catalog
	}
	if v.lookups.catalogs == nil {
		v.lookups.catalogs = map[schema.Value]*terminology.Catalog{}
	}
	catalog := v.compiler.Catalog.Within(gather(holder), v)
	v.lookups.catalogs[holder] = catalog
	return catalog
}

// terminologyChecks returns the checks of value sets, code systems and concept maps.
func terminologyChecks() []contentCheck {
	var checks []contentCheck
	for _, name := range []string{"ValueSet", "CodeSystem", "ConceptMap"} {
		checks = append(checks, contentCheck{typeName: name, phase: Binding, check: (*walk).checkTerminology})
	}
	return checks
}

func (w *walk) checkTerminology(v schema.Value) {
	catalog := w.catalogOf(w.scope().container, definitions.ContainedIn)
	content.Check(w.inquiry(), catalog, w.model.Rules(), v, func(f content.Fault) {
		w.report(Binding, fault{code: f.Code, severity: f.Severity, message: f.Message, value: f.Value, below: f.Below})
	})
}
