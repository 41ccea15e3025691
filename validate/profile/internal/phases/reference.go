package phases

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

func concernsLinks(p *plan.Plan) bool {
	return slices.Contains([]plan.Role{plan.Reference, plan.CodeableReference, plan.Canonical, plan.Bundle}, p.Role)
}

// checkLinks is the reference phase.
func (w *walk) checkLinks(v schema.Value, p *plan.Plan) {
	switch p.Role {
	case plan.Reference:
		l := w.linkOf(v)
		w.checkReference(&l)
		w.checkTargets(&l, p.Targets)
	case plan.CodeableReference:
		if reference := v.Child("reference"); !reference.IsZero() {
			w.checkTargets(new(w.linkOf(reference)), p.Targets)
		}
	case plan.Canonical:
		w.checkLocalCanonical(v.Text(), p.Targets)
	case plan.Bundle:
		w.checkBundle(v)
	}
}

// A link is a Reference and what is known of its target.
type link struct {
	text string
	// address is the text up to its question mark, if it is conditional and so has one.
	address     string
	conditional bool
	parts       resolve.Reference
	resolve.Match
	// actual is the type of the target, or else the one in the URL, and stated is
	// that of Reference.type. Each may be nil.
	actual, stated *schema.Type
	// statesNoType is set if Reference.type is neither a type of resource nor the URL of a model.
	statesNoType bool
}

func (w *walk) linkOf(reference schema.Value) link {
	l := link{text: reference.ChildText("reference")}
	if stated := reference.ChildText("type"); stated != "" {
		l.stated = w.model.Resource(strings.TrimPrefix(stated, definitions.CorePrefix))
		l.statesNoType = l.stated == nil && !resolve.IsAbsolute(stated)
	}
	l.address = l.text
	if l.text == "" {
		return l
	}
	w.charge(stepsPerLookup + len(l.text)/4)
	if l.text != "#" || !w.mayLeaveRoot() {
		l.Match = w.find(w.scope().resource, l.text)
	}
	if query := strings.IndexByte(l.text, '?'); query >= 0 {
		l.address, l.conditional = l.text[:query], true
	}
	l.parts = resolve.Parse(l.text)
	switch {
	case !l.Target.IsZero() && !l.Target.Type().Dynamic:
		l.actual = l.Target.Type()
	case l.conditional:
		l.actual = w.model.Resource(l.address)
	case l.parts.Fragment == "":
		l.actual = w.model.Resource(l.parts.Type)
	}
	return l
}

// checkReference checks what holds for a reference wherever it stands.
func (w *walk) checkReference(l *link) {
	f := fault{value: l.text}
	switch {
	case hasSpace(l.address):
		f.code, f.message = codes.ReferenceFormat, "expected a URL, which has no white space"
	case l.conditional && l.actual != nil && !strings.Contains(l.text[len(l.address):], "="):
		f.code, f.message = codes.ReferenceFormat, "expected search parameters after the question mark"
	case w.cannotBeResolved(l):
		f.code, f.message = codes.ReferenceFormat, "in a Bundle, expected an absolute URL or the form Type/id; only a transaction or a batch can have a search, as Type?query"
	case l.stated != nil && l.actual != nil && l.stated != l.actual:
		f.code, f.message = codes.ReferenceTypeMismatch, "the type says "+l.stated.Name+", but the target is of type "+l.actual.Name
	case l.Ambiguous && !l.Guessed && w.root.ChildText("type") != "history":
		f.code, f.message = codes.ReferenceAmbiguous, "several entries match the reference; name a version"
	case l.Target.IsZero() && strings.HasPrefix(l.text, "urn:") && w.inBundle():
		f.code, f.severity, f.message = codes.ReferenceNotFound, fhir.SeverityWarning, "no entry of the Bundle has this URN as its fullUrl"
	default:
		return
	}
	w.report(Reference, f)
}

func hasSpace(text string) bool {
	for i := range len(text) {
		if text[i] <= ' ' && strings.IndexByte(rules.Space, text[i]) >= 0 {
			return true
		}
	}
	return false
}

// cannotBeResolved reports whether a reference within an entry is relative, but of no
// form to which the rules of Bundles give a meaning.
func (w *walk) cannotBeResolved(l *link) bool {
	if w.standsAlone || l.parts.Type != "" || l.parts.URL == "" || !l.Target.IsZero() || resolve.IsAbsolute(l.text) {
		return false
	}
	bundle := w.bundleAround()
	kind := bundle.ChildText("type")
	isSearch := l.conditional && l.actual != nil && (kind == "transaction" || kind == "batch")
	return !bundle.IsZero() && !isSearch
}

// bundleAround returns the nearest Bundle that holds the current resource, or the zero Value.
func (w *walk) bundleAround() schema.Value {
	for _, around := range slices.Backward(w.scopes[1:]) {
		if around.resource.Type().Name == "Bundle" && around.resource != w.scope().resource {
			return around.resource
		}
	}
	return schema.Value{}
}

func (w *walk) checkTargets(l *link, targets []*plan.Target) {
	for _, target := range targets {
		if !w.checkTargetType(l, target) {
			return // The other sources would only say so again.
		}
		if !l.Target.IsZero() {
			w.checkTargetProfiles(l, target)
		}
		if l.text != "" {
			w.checkAggregation(l, target)
			w.checkVersioning(l, target)
		}
	}
}

// checkTargetType reports whether the type of the target may be right.
func (w *walk) checkTargetType(l *link, target *plan.Target) bool {
	if l.stated == nil && l.actual == nil && !l.statesNoType {
		return true
	}
	f := fault{code: codes.ReferenceTargetType, profile: target.Profile, value: l.text}
	switch {
	case !target.Admits(l.stated): // Reference.type is wrong, whatever the target is.
	case l.statesNoType && !target.AdmitsAny():
		f.message = "; its element type names no resource"
	case target.Admits(l.actual):
		return true
	case l.Target.IsZero() && (target.Profile != "" || l.parts.Base != ""):
		// Only the URL suggests the type, and another server need not be RESTful.
		f.severity = fhir.SeverityWarning
	}
	f.message = "expected a reference to " + target.TypeNames() + f.message
	w.report(Reference, f)
	return false
}

func (w *walk) checkTargetProfiles(l *link, target *plan.Target) {
	candidates := target.Candidates()
	if result, nearest := w.meetsOne(Reference, l.Target, candidates); result.failure != nil {
		w.report(Reference, fault{
			code: codes.ReferenceTargetProfile, value: l.text, because: result.failure,
			message: "expected a target that meets " + expectedProfile(l.Target.Type(), candidates, nearest, result.failure),
		})
	}
}

func (w *walk) checkAggregation(l *link, target *plan.Target) {
	allows := func(mode definitions.Aggregation) bool { return slices.Contains(target.Aggregation, mode) }
	f := fault{code: codes.ReferenceAggregation, profile: target.Profile, value: l.text}
	switch local := l.text[0] == '#'; {
	case len(target.Aggregation) == 0, local && allows(definitions.Contained), !local && allows(definitions.Referenced):
		return
	case local:
		f.message = "the target cannot be a contained resource"
	case !allows(definitions.Bundled):
		f.message = "the target must be a contained resource"
	case w.model.Rules() == rules.R5 && w.bundleAround().IsZero() && !w.inBundle():
		return // From R5 on, "bundled" asks nothing of a resource that is in no Bundle.
	case l.Target.IsZero():
		f.code, f.message = codes.ReferenceNotFound, "the target must be in the same Bundle"
	default:
		return
	}
	w.report(Reference, f)
}

func (w *walk) checkVersioning(l *link, target *plan.Target) {
	f := fault{code: codes.ReferenceVersioning, profile: target.Profile, value: l.text}
	switch {
	case target.Versioning == definitions.VersionSpecific && l.parts.Type != "" && l.parts.Version == "":
		f.message = "expected a reference to one version"
	case target.Versioning == definitions.VersionIndependent && l.parts.Version != "":
		f.message = "expected a reference without a version"
	default:
		return
	}
	w.report(Reference, f)
}

// checkLocalCanonical checks a canonical that names a contained resource.
func (w *walk) checkLocalCanonical(text string, targets []*plan.Target) {
	if !strings.HasPrefix(text, "#") || w.mayLeaveRoot() {
		return
	}
	l := link{text: text, Match: w.find(w.scope().resource, text)}
	if l.Target.IsZero() {
		w.report(Reference, fault{code: codes.ReferenceNotFound, message: "no contained resource has this id", value: text})
	} else if !l.Target.Type().Dynamic {
		l.actual = l.Target.Type()
		w.checkTargets(&l, targets)
	}
}
