package phases

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// compositionLinks and headerLinks tell, by the type of an element and the name of
// its member, the references whose targets a document or a message must hold.
func compositionLinks(owner, name string) bool {
	switch owner {
	case "Composition":
		return name == "subject" || name == "encounter" || name == "author" || name == "custodian"
	case "Composition.attester":
		return name == "party"
	case "Composition.event":
		return name == "detail"
	case "Composition.section":
		return name == "entry" || name == "author" || name == "focus"
	}
	return false
}

func headerLinks(owner, name string) bool { return owner == "MessageHeader" && name == "focus" }

// checkDocument checks that a document or a message, which starts with a resource of
// type head, holds all that it must and nothing that is unrelated.
func (w *walk) checkDocument(bundle schema.Value, head string, mustHold func(owner, name string) bool) {
	entries := bundle.Member("entry")
	if entries.Len() == 0 {
		return
	}
	first := entries.At(0).Child("resource")
	if first.IsZero() || first.Type().Name != head {
		return // An invariant reports it.
	}
	w.checkHeld(first, first, schema.Path{item("entry", 0), member("resource")}, mustHold)

	linked := w.linkedTo(first, entries)
	severity := fhir.SeverityWarning
	if head == "Composition" {
		severity = fhir.SeverityError
		w.checkStylesheets(bundle, first, linked)
	}
	for i, entry := range indexed(entries) {
		if resource := entry.Child("resource"); !resource.IsZero() && !linked[resource] {
			w.report(Reference, fault{
				code: codes.BundleEntryUnlinked, severity: severity, below: schema.Path{item("entry", i)},
				message: "no chain of references connects the entry with the " + head,
			})
		}
	}
}

// checkHeld checks the references in v, which is the head or a nested element of it.
func (w *walk) checkHeld(head, v schema.Value, at schema.Path, mustHold func(owner, name string) bool) {
	for m := range v.Members() {
		for i, child := range indexed(m) {
			switch reference := child.ChildText("reference"); {
			case child.Type().Nested:
				w.checkHeld(head, child, append(at, m.Step(i)), mustHold)
			case reference != "" && reference[0] != '#' && mustHold(v.Type().Name, m.Name()):
				w.expectEntry(w.find(head, reference), reference, append(slices.Clip(at), m.Step(i)))
			}
		}
	}
}

func (w *walk) expectEntry(match resolve.Match, reference string, at schema.Path) {
	message := "the target must be an entry of the Bundle"
	if match.Guessed {
		message += "; one has that type and id, but a relative reference needs a RESTful fullUrl on its own entry"
	} else if !match.Target.IsZero() {
		return
	}
	w.report(Reference, fault{code: codes.ReferenceNotFound, message: message, value: reference, below: at})
}

// linkedTo returns the resources of the entries that references connect with head,
// in either direction.
func (w *walk) linkedTo(head schema.Value, entries schema.Member) map[schema.Value]bool {
	neighbours := make(map[schema.Value][]schema.Value)
	canonicals := make(map[string]schema.Value)
	for entry := range entries.Values() {
		resource := entry.Child("resource")
		canonicals[resource.ChildText("url")] = resource
	}
	for entry := range entries.Values() {
		source := entry.Child("resource")
		w.eachAddress(source, func(address string) {
			target := w.find(source, address).Target
			if url, _, _ := strings.Cut(address, "|"); target.IsZero() {
				target = canonicals[url]
			}
			if !target.IsZero() {
				neighbours[source], neighbours[target] = append(neighbours[source], target), append(neighbours[target], source)
			}
		})
	}

	// A breadth-first search from the head finds all that is connected.
	linked := map[schema.Value]bool{head: true}
	for queue := []schema.Value{head}; len(queue) > 0; queue = queue[1:] {
		for _, next := range neighbours[queue[0]] {
			if !linked[next] {
				linked[next] = true
				queue = append(queue, next)
			}
		}
	}
	return linked
}

// eachAddress calls visit with all that may point from a resource, which may be
// zero, to another: references, URLs and the links of narratives, without fragments.
func (w *walk) eachAddress(resource schema.Value, visit func(address string)) {
	if resource.IsZero() {
		return
	}
	w.eachLink(resource, func(link string) {
		if address, _, _ := strings.Cut(link, "#"); address != "" {
			visit(address)
		}
	})
}

// eachLink calls visit with each reference, URL and narrative link in an element.
func (w *walk) eachLink(v schema.Value, visit func(link string)) {
	if w.done() {
		return
	}
	walkAll(v, func(v schema.Value) {
		if !w.charge(stepsPerElement + len(v.Text())/4) {
			return
		}
		switch t := v.Type(); {
		case t.Rule == rules.URI, t.Rule == rules.URL, t.Rule == rules.Canonical, t.Rule == rules.UUID, t.Rule == rules.OID:
			visit(v.Text())
		case t.Rule == rules.XHTML:
			eachNarrativeLink(v.Text(), visit)
		case t.Kind == schema.Complex:
			visit(v.ChildText("reference"))
		}
	})
}

// checkStylesheets checks that a document holds the stylesheets that it does not
// take from the web, and counts them as linked.
func (w *walk) checkStylesheets(bundle, head schema.Value, linked map[schema.Value]bool) {
	for i, link := range indexed(bundle.Member("link")) {
		address := link.ChildText("url")
		if address == "" || link.ChildText("relation") != "stylesheet" {
			continue
		}
		target := w.find(head, address).Target
		if target.IsZero() {
			target = w.find(bundle, address).Target
		}
		linked[target] = true
		if target.IsZero() && !strings.HasPrefix(address, "http") {
			w.report(Reference, fault{
				code: codes.BundleLink, message: "the stylesheet is no entry of the Bundle",
				value: address, below: schema.Path{item("link", i), member("url")},
			})
		}
	}
}
