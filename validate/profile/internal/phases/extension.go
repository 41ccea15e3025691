package phases

import (
	"errors"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// checkExtension is the extension phase. If the current element is an extension,
// it adds the definition of that to the plan.
func (w *walk) checkExtension(v schema.Value, p *plan.Plan) *plan.Plan {
	if p.Role != plan.Extension {
		return p
	}
	url, hosts := v.ChildText("url"), w.frames[:len(w.frames)-1]
	if url == "" {
		w.expectURL(v)
		return p
	}
	w.chargeText(url)
	if !resolve.IsAbsolute(url) {
		w.top().isPart = true
		w.checkPart(url, hosts)
		return p
	}

	d := w.definition(url)
	// A slice may have applied one version of the definition, which then stands in all respects.
	applied := p.Applied(d.URL)
	if applied != nil {
		d = applied
	}
	switch {
	case strings.Contains(url, "|"):
		w.reportURL(url, "the URL of an extension cannot have a version")
	case d.Missing():
		w.reportUnknownExtension(d, url)
	case errors.Is(d.Err, definitions.ErrNoSuchElement):
		w.reportURL(url, "the URL of a cross-version extension must name an element of that release")
	case d.Err != nil:
		w.reportDefinition(Extension, d)
	case d.Placement == nil:
		w.reportURL(url, "expected the URL of an extension, found that of another definition")
	default:
		w.top().definition = d
		// A trial of the extension itself does not see where that stands.
		if len(hosts) > 0 {
			w.checkModifier(d, hosts)
			w.checkPlacement(v, d, hosts)
		}
		w.checkExtensionRelease(d)
		if !p.Has(d.URL) {
			return w.apply(Extension, p, d)
		}
	}
	return p
}

func (w *walk) isInModifierList() bool { return w.top().step.Name == "modifierExtension" }

func (w *walk) reportUnknownExtension(d *plan.Definition, url string) {
	f := fault{code: codes.ExtensionUnknown, message: "the definition of the extension is not loaded", value: url}
	switch {
	case errors.Is(d.Err, definitions.ErrOlderRelease):
		f.message = "the extension carries an element of DSTU2 or STU3, which cannot be checked"
	case w.isInModifierList():
		f.code, f.message = codes.ExtensionUnknownModifier, "the definition of the modifier extension is not loaded"
	}
	w.noteUnchecked(UncheckedExtension, url)
	w.report(Extension, f)
}

func (w *walk) checkExtensionRelease(d *plan.Definition) {
	if releases := d.Structure.Releases; !releases.Has(w.set.Release()) {
		w.report(Extension, fault{code: codes.ExtensionRelease, message: "the extension can only be used in FHIR " + releases.String(), profile: d.Label})
	}
}

// expectURL reports a URL that is there but has no value. The cardinality phase
// reports one that is not there.
func (w *walk) expectURL(extension schema.Value) {
	if url := extension.Child("url"); !url.IsZero() && url.HasChildren() {
		w.reportURL("", "the URL of an extension needs a value")
	}
}

func (w *walk) reportURL(url, message string) {
	w.report(Extension, fault{code: codes.ExtensionURL, message: message, value: url, below: schema.Path{member("url")}})
}

// checkPart checks an extension with a relative URL, which only the extension
// around it can define.
func (w *walk) checkPart(url string, hosts []frame) {
	if len(hosts) == 0 {
		return
	}
	host := &hosts[len(hosts)-1]
	switch {
	case host.plan.Role != plan.Extension:
		w.reportURL(url, "expected an absolute URL; only the parts of a complex extension have relative ones")
	case host.plan.HasPart(url):
	case host.definition != nil:
		w.reportURL(url, "the extension "+host.definition.Label+" has no part with this URL")
	case host.isPart && host.plan.HasParts():
		// With the slicing phase off, the plan of a part does not know its own parts.
		w.reportURL(url, "the part around this one has no part with this URL")
	}
}

func (w *walk) checkModifier(d *plan.Definition, hosts []frame) {
	listedAsModifier := w.isInModifierList()
	if d.Root.IsModifier == listedAsModifier {
		return
	}
	// The element of another release may belong on a primitive or a datatype, which has only one list.
	host := hosts[len(hosts)-1].value
	if d.Structure.CrossVersion && host.Type().Field("modifierExtension") == nil && w.inContext(d.Placement, hosts) {
		return
	}
	message := "the extension is a modifier, so it belongs in modifierExtension"
	if listedAsModifier {
		message = "the extension is no modifier, so it belongs in extension"
	}
	w.report(Extension, fault{code: codes.ExtensionModifierMismatch, message: message, profile: d.Label})
}

func (w *walk) checkPlacement(extension schema.Value, d *plan.Definition, hosts []frame) {
	if d.Placement.Text != "" && !w.inContext(d.Placement, hosts) {
		f := fault{code: codes.ExtensionContext, message: "the extension can only stand on " + d.Placement.Text, profile: d.Label}
		if d.Structure.CrossVersion {
			// Elements move between releases, so the old parent may not exist in this one.
			f.severity, f.message = fhir.SeverityWarning, "the extension should stand on "+d.Placement.Text
		}
		w.report(Extension, f)
		return
	}
	for _, invariant := range d.Placement.Invariants {
		variables := map[string][]engine.Item{"extension": {engine.ElementItem(extension)}}
		truth, err := w.test(invariant, hosts[len(hosts)-1].value, variables)
		if err != nil {
			w.stopIfLimit("", err)
			w.report(Extension, fault{code: codes.ConstraintNotChecked, message: "a context invariant was not checked: " + err.Error(), profile: d.Label})
		} else if truth != system.True {
			w.report(Extension, fault{code: codes.ExtensionContext, message: "the extension can only stand where " + invariant.Text, profile: d.Label})
		}
	}
}

func (w *walk) inContext(p *plan.Placement, hosts []frame) bool {
	w.charge(2 * len(p.Elements))
	for _, path := range p.Elements {
		if w.isElement(hosts, path) {
			return true
		}
	}
	// The value and the parts of an extension are in it too, so every host counts.
	for i := 0; i < len(hosts) && len(p.Extensions) > 0 && w.charge(2); i++ {
		around := &hosts[i]
		if around.plan.Role == plan.Extension && slices.Contains(p.Extensions, around.value.ChildText("url")) {
			return true
		}
	}
	return slices.ContainsFunc(p.Selections, func(e plan.Expression) bool { return w.selects(e, hosts[len(hosts)-1].value) })
}

// isElement reports whether the last of the frames is the element with a path,
// which starts with the name of a type.
func (w *walk) isElement(frames []frame, path []string) bool {
	if len(frames) == 0 {
		return w.trial != nil // A trial does not know what is around its value.
	}
	last, name := &frames[len(frames)-1], path[len(path)-1]
	t := last.value.Type()
	switch {
	case len(path) == 1:
		return name == "Element" || engine.TypeIs(t, name) || last.plan.Has(definitions.CorePrefix+name) ||
			(name == "CanonicalResource" || name == "MetadataResource") && isCanonicalResource(t)
	case t.Nested && isPath(t.Name, path): // This also finds it where a content reference repeats it.
		return true
	case len(frames) == 1:
		return w.trial != nil && t.Kind != schema.Resource
	}
	return (name == last.step.Name || name == last.step.Name+t.Suffix) && w.isElement(frames[:len(frames)-1], path[:len(path)-1])
}

func isPath(dotted string, names []string) bool {
	for _, name := range names {
		first, rest, _ := strings.Cut(dotted, ".")
		if first != name {
			return false
		}
		dotted = rest
	}
	return dotted == ""
}

// isCanonicalResource stands in for the interfaces that resources with a canonical
// URL implement.
func isCanonicalResource(t *schema.Type) bool {
	return t.Kind == schema.Resource && t.Field("publisher") != nil
}
