package phases

import (
	"net/url"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// checkBundle applies the rules for Bundles that no invariant states.
func (w *walk) checkBundle(bundle schema.Value) {
	kind := bundle.ChildText("type")
	for i, entry := range indexed(bundle.Member("entry")) {
		w.checkFullURL(kind, entry, i)
	}
	w.checkPagingLinks(bundle, kind)
	switch kind {
	case "searchset":
		w.checkSearchEntries(bundle)
	case "document":
		w.checkDocument(bundle, "Composition", compositionLinks)
	case "message":
		w.checkDocument(bundle, "MessageHeader", headerLinks)
	}
}

func (w *walk) checkFullURL(kind string, entry schema.Value, i int) {
	fullURL, resource := entry.ChildText("fullUrl"), entry.Child("resource")
	parts, id := resolve.Parse(fullURL), resource.ChildText("id")
	w.charge(stepsPerLookup + len(fullURL)/4)
	var message string
	switch {
	case fullURL == "":
		if !resource.IsZero() && needsFullURL(kind, entry) {
			message = "expected a fullUrl, which is the identity of the entry's resource"
		}
	case !resolve.IsAbsolute(fullURL):
		message = "expected an absolute URL"
	case resource.IsZero() || resource.Type().Dynamic || !strings.HasPrefix(parts.Base, "http") || w.model.Resource(parts.Type) == nil:
		// The URL is not RESTful, or there is nothing to compare it with.
	case id == "":
		if entry.Child("request").ChildText("method") != "POST" {
			message = "the URL is that of a resource on a server, so the resource needs its id"
		}
	case parts.Type != resource.TypeName() || parts.ID != id:
		message = "expected a URL that ends in the type and the id of the entry's resource"
	}
	if message != "" {
		w.report(Reference, fault{code: codes.BundleFullURL, message: message, value: fullURL, below: schema.Path{item("entry", i), member("fullUrl")}})
	}
}

// needsFullURL is false of what has no identity yet, or is only a reply.
func needsFullURL(kind string, entry schema.Value) bool {
	switch kind {
	case "transaction", "batch", "transaction-response", "batch-response":
		return false
	}
	return entry.Child("request").ChildText("method") != "POST" && entry.Child("search").ChildText("mode") != "outcome"
}

func (w *walk) checkPagingLinks(bundle schema.Value, kind string) {
	var seen []string
	for i, link := range indexed(bundle.Member("link")) {
		relation, message := link.ChildText("relation"), ""
		switch {
		case !slices.Contains([]string{"self", "first", "previous", "prev", "next", "last"}, relation):
			continue
		case slices.Contains(seen, relation):
			message = "a Bundle can have only one " + relation + " link"
		case relation != "self" && (kind == "document" || kind == "message"):
			message = "a " + kind + " is whole, so it cannot have a " + relation + " link"
		default:
			seen = append(seen, relation)
			continue
		}
		w.report(Reference, fault{code: codes.BundleLink, message: message, below: schema.Path{item("link", i)}})
	}
}

func (w *walk) checkSearchEntries(bundle schema.Value) {
	searched := w.searchedTypes(bundle)
	searchedNames := strings.Join(searched, " or ")
	for i, entry := range indexed(bundle.Member("entry")) {
		resource, mode := entry.Child("resource"), entry.Child("search").ChildText("mode")
		if resource.IsZero() {
			continue
		}
		report := func(message string) {
			w.report(Reference, fault{code: codes.BundleSearchEntry, message: message, below: schema.Path{item("entry", i), member("resource")}})
		}
		isOutcome := resource.TypeName() == "OperationOutcome"
		if mode == "outcome" && !isOutcome {
			report("expected an OperationOutcome, as the search mode says")
		}
		if mode != "outcome" && (mode != "" || !isOutcome) && resource.ChildText("id") == "" {
			report("a resource that a search has found needs an id")
		}
		if mode == "match" && len(searched) > 0 && !slices.Contains(searched, resource.TypeName()) {
			report("expected a match of the type that the self link searches for: " + searchedNames)
		}
	}
}

// searchedTypes returns the resource types that the self link of a searchset asks
// for, or none if it does not tell.
func (w *walk) searchedTypes(bundle schema.Value) []string {
	for link := range bundle.Member("link").Values() {
		address, query, _ := strings.Cut(link.ChildText("url"), "?")
		parameters, _ := url.ParseQuery(query) // What can be parsed is enough.
		if link.ChildText("relation") != "self" || parameters.Has("_query") {
			continue
		}
		// The type is the last step of the address, or else in the parameter _type.
		address = strings.TrimSuffix(address, "/_search")
		names := []string{address[strings.LastIndexByte(address, '/')+1:]}
		if w.model.Resource(names[0]) == nil {
			names = strings.Split(strings.Join(parameters["_type"], ","), ",")
		}
		names = slices.DeleteFunc(names, func(name string) bool { return w.model.Resource(name) == nil })
		slices.Sort(names)
		return slices.Compact(names)
	}
	return nil
}
