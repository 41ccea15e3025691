package phases

import (
	"errors"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// withProfiles adds to the plan of a resource the profiles that the caller names,
// that it claims, and that its code implies. A trial is about one profile only.
func (w *walk) withProfiles(resource schema.Value, p *plan.Plan) *plan.Plan {
	if w.trial != nil {
		return p
	}
	var named []string
	if len(w.frames) == 1 {
		named = w.named
	}
	for _, canonical := range named {
		d := w.compiler.Definition(canonical)
		if d.Missing() {
			w.report(Structural, fault{code: codes.ProfileUnknown, severity: fhir.SeverityError, message: "the profile " + canonical + " is not loaded"})
		} else {
			p = w.withProfile(p, d, nil)
		}
	}
	if meta := resource.Child("meta"); !meta.IsZero() {
		claims := meta.Member("profile")
		for i := range claims.Len() {
			if claim := claims.At(i); !claim.IsNull() && claim.Text() != "" {
				p = w.withClaim(p, claim.Text(), claims.Step(i))
			}
		}
	}
	if p.Type.Name == "Observation" {
		if name := vitalSignOf(resource); name != "" {
			if d := w.compiler.Definition(definitions.CorePrefix + name); d.Err == nil {
				p = w.withProfile(p, d, nil)
			}
		}
	}
	return p
}

func (w *walk) withClaim(p *plan.Plan, canonical string, step schema.Step) *plan.Plan {
	d := w.compiler.Definition(canonical)
	if !d.Missing() {
		return w.withProfile(p, d, schema.Path{member("meta"), step})
	}
	if w.schedule.on.has(Structural) {
		w.report(Structural, fault{
			code: codes.ProfileUnknown, message: "the claimed profile is not loaded, so the resource was not checked against it",
			value: canonical, below: schema.Path{member("meta"), step},
		})
	}
	return p
}

// withProfile adds a profile that is loaded. One that cannot be applied is reported
// even with the structural phase off, or the resource would pass for conforming.
func (w *walk) withProfile(p *plan.Plan, d *plan.Definition, at schema.Path) *plan.Plan {
	switch {
	case d.Err != nil:
		w.reportDefinition(Structural, d)
	case !d.Fits(p.Type):
		w.report(Structural, fault{
			code: codes.ProfileWrongType, profile: d.URL, below: append(schema.Path(nil), at...),
			message: "the profile is for " + d.Structure.Type + ", not for " + p.Type.Name,
		})
	default:
		return w.apply(Structural, p, d)
	}
	return p
}

// apply returns the plan that also has a definition, and reports the parts of that
// which cannot be applied.
func (w *walk) apply(phase Phase, p *plan.Plan, d *plan.Definition) *plan.Plan {
	for _, part := range d.Faults() {
		w.reportDefinition(phase, part)
	}
	return p.With(&d.Layer)
}

// reportDefinition reports a definition that another one names, but that is
// missing or broken.
func (w *walk) reportDefinition(phase Phase, d *plan.Definition) {
	switch {
	case d.Missing():
		w.report(phase, fault{code: codes.ProfileUnknown, message: "the definition " + d.URL + " is not loaded, so the element was not checked against it"})
	case errors.Is(d.Err, plan.ErrUnsupported):
		w.report(phase, fault{code: codes.DefinitionBroken, severity: fhir.SeverityWarning, message: d.Err.Error(), profile: d.URL})
	default:
		w.report(phase, fault{code: codes.DefinitionBroken, message: d.Err.Error()})
	}
}
