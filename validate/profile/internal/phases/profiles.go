package phases

import (
	"cmp"
	"errors"
	"hash/maphash"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// withProfiles adds to the plan of a resource the profiles that the caller names, that it
// claims, that a guide makes global, and that its code implies. A trial is about one
// profile only, so it adds none.
func (w *walk) withProfiles(resource schema.Value, p *plan.Plan) *plan.Plan {
	if w.trial != nil {
		return p
	}
	var buffer [4]*plan.Definition
	profiles := buffer[:0]
	if len(w.frames) == 1 {
		profiles = w.appendNamed(profiles, p.Type)
	}
	first := len(profiles)
	profiles = w.appendClaimed(profiles, resource)
	// The order of the claims means nothing. Sorted, all orders lead to one plan.
	slices.SortFunc(profiles[first:], func(a, b *plan.Definition) int { return cmp.Compare(a.Label, b.Label) })

	for _, canonical := range w.set.GlobalProfiles(p.Type.Name) {
		profiles = w.appendProfile(profiles, w.compiler.Definition(canonical), p.Type, nil)
	}
	if p.Type.Name == "Observation" {
		if name := vitalSignOf(resource); name != "" {
			if d := w.compiler.Definition(definitions.CorePrefix + name); d.Err == nil {
				profiles = w.appendProfile(profiles, d, p.Type, nil)
			}
		}
	}

	if !w.chargeCombination(profiles) {
		return p
	}
	for _, d := range profiles {
		p = w.apply(Structural, p, d)
	}
	w.noteIfUnguided(p)
	return p
}

func (w *walk) appendNamed(profiles []*plan.Definition, t *schema.Type) []*plan.Definition {
	for _, canonical := range w.named {
		d := w.compiler.Definition(canonical)
		if d.Missing() {
			w.noteUnchecked(UncheckedProfile, canonical)
			w.report(Structural, fault{code: codes.ProfileUnknown, severity: fhir.SeverityError, message: "the profile " + canonical + " is not loaded"})
		} else {
			profiles = w.appendProfile(profiles, d, t, nil)
		}
	}
	return profiles
}

func (w *walk) appendClaimed(profiles []*plan.Definition, resource schema.Value) []*plan.Definition {
	meta := resource.Child("meta")
	if meta.IsZero() {
		return profiles
	}
	claims := meta.Member("profile")
	for i, claim := range indexed(claims) {
		canonical := claim.Text()
		if canonical == "" || !w.charge(len(profiles)) {
			continue
		}
		d := w.definition(canonical)
		switch {
		case !d.Missing():
			profiles = w.appendProfile(profiles, d, resource.Type(), new(claims.Step(i)))
		case w.schedule.on.has(Structural):
			w.noteUnchecked(UncheckedProfile, canonical)
			w.report(Structural, fault{
				code: codes.ProfileUnknown, message: "the claimed profile is not loaded, so the resource was not checked against it",
				value: canonical, below: schema.Path{member("meta"), claims.Step(i)},
			})
		}
	}
	return profiles
}

// appendProfile appends a profile if it is new and can be applied to the type t. If it cannot,
// that is reported even with the structural phase off, or the resource would seem to conform.
// claim is the step from meta to the claim, or nil if the resource does not claim the profile.
func (w *walk) appendProfile(profiles []*plan.Definition, d *plan.Definition, t *schema.Type, claim *schema.Step) []*plan.Definition {
	switch {
	case d.Err != nil:
		w.reportDefinition(Structural, d)
	case !d.Fits(t):
		f := fault{code: codes.ProfileWrongType, profile: d.Label, message: "the profile is for " + d.Structure.Type + ", not for " + t.Name}
		if claim != nil {
			f.below = schema.Path{member("meta"), *claim}
		}
		w.report(Structural, f)
	case !slices.Contains(profiles, d):
		return append(profiles, d)
	}
	return profiles
}

// chargeCombination pays for merging several profiles into plans, the first time that the
// validation meets them together. It pays even if the plans are cached, so that the result
// does not depend on the cache. The plans of a single profile are free: the data cannot
// multiply them.
func (v *validation) chargeCombination(profiles []*plan.Definition) bool {
	if len(profiles) < 2 {
		return true
	}
	var hash maphash.Hash
	hash.SetSeed(v.seed)
	for _, d := range profiles {
		maphash.WriteComparable(&hash, d)
	}
	if v.combinations[hash.Sum64()] {
		return true
	}
	v.combinations[hash.Sum64()] = true
	return v.charge(stepsPerMerge * len(profiles))
}

// noteIfUnguided records a resource to which no profile of the loaded guides applies. A
// Bundle or Parameters is mostly a wrapper, and a contained resource a part of another.
func (w *walk) noteIfUnguided(p *plan.Plan) {
	name := p.Type.Name
	if !p.Guided && name != "Bundle" && name != "Parameters" && w.top().step.Name != "contained" && w.set.HasProfiles() {
		w.noteUnchecked(UncheckedByGuides, name)
	}
}

// claims reports whether v is a resource that names any version of a profile in meta.profile.
func (w *walk) claims(v schema.Value, d *plan.Definition) bool {
	meta := v.Child("meta")
	if meta.IsZero() {
		return false
	}
	for claim := range meta.Member("profile").Values() {
		w.chargeText(claim.Text())
		if url, _ := definitions.SplitCanonical(claim.Text()); url == d.URL {
			return true
		}
	}
	return false
}

// apply returns the plan that also has a definition, and reports the parts of that
// which cannot be applied.
func (w *walk) apply(phase Phase, p *plan.Plan, d *plan.Definition) *plan.Plan {
	for _, part := range d.Faults() {
		w.reportDefinition(phase, part)
	}
	return p.With(&d.Layer)
}

// reportDefinition reports a definition that applies, but is missing or broken. That is
// not the fault of the data, so a trial goes on, and only passes the definition on.
func (w *walk) reportDefinition(phase Phase, d *plan.Definition) {
	if errors.Is(d.Err, plan.ErrUnsupported) {
		w.report(phase, fault{code: codes.DefinitionBroken, severity: fhir.SeverityWarning, message: d.Err.Error(), profile: d.Label})
		return
	}
	if w.trial != nil {
		w.trial.lower(verdict{fit: fitSoFar, lacking: d})
		return
	}
	w.noteUnchecked(UncheckedProfile, d.Label)
	if d.Missing() {
		w.report(phase, fault{code: codes.ProfileUnknown, message: "the definition " + d.Label + " is not loaded, so the element was not checked against it"})
	} else if !w.findings.saidBefore(d.Err.Error()) {
		w.report(phase, fault{code: codes.DefinitionBroken, message: d.Err.Error()})
	}
}

// meetsOne tells whether v meets one of the candidates. If that is in doubt because a
// definition is missing or broken, it reports the definition.
func (w *walk) meetsOne(phase Phase, v schema.Value, candidates []plan.Candidate) (best verdict, nearest *plan.Definition) {
	for _, c := range candidates {
		if better := best.or(w.conforms(v, c)); better != best {
			best, nearest = better, c.Definition
		}
		if best.fit == fitYes {
			break
		}
	}
	if best.lacking != nil {
		w.reportDefinition(phase, best.lacking)
	}
	return best, nearest
}

// expectedProfile words that a value of type t meets none of the candidates, and why not the nearest.
func expectedProfile(t *schema.Type, candidates []plan.Candidate, nearest *plan.Definition, why *failure) string {
	tried := 0
	for _, c := range candidates {
		if c.Admits(t) {
			tried++
		}
	}
	if tried == 1 {
		return nearest.Label + " (" + why.reason + ")"
	}
	return "one of its profiles; the nearest is " + nearest.Label + " (" + why.reason + ")"
}
