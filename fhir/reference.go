package fhir

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// ReferenceParts is a literal reference taken apart. It has one of two forms:
//
//	[Base/]Type/ID[/_history/Version][#Fragment]
//	[Opaque][#Fragment]
type ReferenceParts struct {
	// Base is the address of the server, without a closing slash. It is empty in
	// a relative reference.
	Base string
	// Type is any capitalized word. ID and Version may break FHIR's rule for ids.
	Type, ID, Version string
	// Opaque is an address of any other form, such as a URN or a search.
	Opaque string
	// Fragment is the id of a contained resource.
	Fragment string
}

// ParseReference takes a literal reference or a fullUrl apart. It never fails.
func ParseReference(reference string) ReferenceParts {
	r := resolve.Split(reference)
	if r.Type != "" {
		return ReferenceParts{Base: strings.TrimSuffix(r.Base, "/"), Type: r.Type, ID: r.ID, Version: r.Version, Fragment: r.Fragment}
	}
	if r.Fragment == "" {
		return ReferenceParts{Opaque: reference} // so "#", which means the container, stays whole
	}
	return ReferenceParts{Opaque: strings.TrimSuffix(reference, "#"+r.Fragment), Fragment: r.Fragment}
}

// String puts the reference together. If Type or ID is empty, the result has the
// second form.
func (p ReferenceParts) String() string {
	reference := p.Opaque
	if p.Type != "" && p.ID != "" {
		reference = p.Type + "/" + p.ID
		if p.Base != "" {
			reference = strings.TrimSuffix(p.Base, "/") + "/" + reference
		}
		if p.Version != "" {
			reference += "/_history/" + p.Version
		}
	}
	if p.Fragment != "" {
		reference += "#" + p.Fragment
	}
	return reference
}

// ReplaceReferences changes each link within x to an address that is a key of
// targets, as a server does with the fullUrls of a transaction. A fragment stays:
// "urn:uuid:1#a" becomes "Patient/7#a".
//
// A link is the text of a Reference, a uri, a url, or an href or a src in a
// narrative; in overflow, it is a member named "reference". If x is a Bundle or an
// entry, a relative reference also stands for the address on the server that the
// fullUrl of its entry names.
//
// What names a thing rather than locates it does not change: a fullUrl, a canonical,
// a system, and the url of an extension or a resource. Nor does a Bundle within x,
// whose links are its own.
//
// ReplaceReferences returns the references to a "urn:uuid:" or a "urn:oid:" for
// which there was no target, sorted and each once.
func ReplaceReferences(x Base, targets map[string]string) (unresolved []string) {
	r := replacer{targets: targets}
	r.within(handle(x))
	slices.Sort(r.unresolved)
	return slices.Compact(r.unresolved)
}

type replacer struct {
	targets    map[string]string
	unresolved []string
	server     string // the base of the current entry's fullUrl, with its closing slash
	guard      schema.Guard
}

// within replaces the links in the descendants of parent.
func (r *replacer) within(parent schema.Value) {
	if parent.IsZero() || parent.Holder().IsZero() || !r.guard.Enter(parent) {
		return
	}
	defer r.guard.Leave(parent)
	if parent.TypeName() == "Bundle.entry" {
		r.server = resolve.Split(parent.ChildText("fullUrl")).Base
		defer func() { r.server = "" }()
	}
	for m := range parent.Members() {
		for value := range m.Values() {
			child := value.Unwrap()
			if child.IsZero() || child.TypeName() == "Bundle" {
				continue
			}
			if child.Text() != "" {
				r.primitive(parent, m.Name(), child)
			}
			r.within(child)
		}
	}
}

// primitive replaces the links in p, which parent holds under a name.
func (r *replacer) primitive(parent schema.Value, name string, p schema.Value) {
	// A Reference that came as a string has that under "value".
	isReference := name == "reference" || name == "value" && parent.TypeName() == "Reference"
	rule := p.Type().Rule
	isURI := (rule == rules.URI || rule == rules.URL) && !isIdentity(parent, name)

	switch {
	case rule == rules.XHTML:
		p.SetPlainText(r.narrative(p.Text()))
	case rule == rules.Canonical:
		// A canonical names a definition, wherever that is kept.
	case isReference || isURI:
		link, found := r.replace(p.Text())
		if !found && isReference {
			link, found = r.replaceRelative(link)
		}
		if found {
			p.SetPlainText(link)
		} else if isReference && (strings.HasPrefix(link, "urn:uuid:") || strings.HasPrefix(link, "urn:oid:")) {
			r.unresolved = append(r.unresolved, link)
		}
	}
}

// isIdentity reports whether the uri that parent holds under a name identifies
// something, and so must stay although it may be the same text as a fullUrl.
func isIdentity(parent schema.Value, name string) bool {
	if name == "url" {
		return parent.Type().Kind == schema.Resource || parent.TypeName() == "Extension"
	}
	return name == "fullUrl" || name == "system"
}

// replaceRelative is replace for a reference that is relative to the entry's server.
func (r *replacer) replaceRelative(reference string) (string, bool) {
	// No real server has a longer address, and each reference would cost its length.
	const maxServer = 2048
	if r.server == "" || len(r.server) > maxServer || !resolve.Split(reference).IsRelative() {
		return reference, false
	}
	if link, found := r.replace(r.server + reference); found {
		return link, true
	}
	return reference, false
}

// replace returns what a link becomes, and whether it has a target.
func (r *replacer) replace(link string) (string, bool) {
	address, _, _ := strings.Cut(link, "#")
	target, found := r.targets[address]
	if !found {
		return link, false
	}
	return target + link[len(address):], true
}

// narrative returns a div with the values of its attributes href and src replaced.
func (r *replacer) narrative(div string) string {
	var b strings.Builder
	written := 0 // b stands for div up to here
	for next := 0; ; {
		start, end, ok := nextLink(div, next)
		if !ok {
			break
		}
		next = end
		address, _, _ := strings.Cut(div[start:end], "#")
		if target, found := r.targets[address]; found {
			b.WriteString(div[written:start])
			b.WriteString(escapeAttribute(target))
			written = start + len(address)
		}
	}
	return b.String() + div[written:]
}

// nextLink locates the value of the first href or src in div[from:].
func nextLink(div string, from int) (start, end int, ok bool) {
	for {
		before, after, found := strings.Cut(div[from:], "=")
		if !found {
			return 0, 0, false
		}
		from = len(div) - len(after)

		before, after = strings.TrimRight(before, rules.Space), strings.TrimLeft(after, rules.Space)
		name := before[strings.LastIndexAny(before, rules.Space)+1:]
		isQuoted := strings.HasPrefix(after, `"`) || strings.HasPrefix(after, "'")
		if isQuoted && (name == "href" || name == "src") {
			start = len(div) - len(after) + 1
			length := strings.IndexByte(div[start:], after[0])
			return start, start + length, length >= 0
		}
	}
}

func escapeAttribute(text string) string {
	if !strings.ContainsAny(text, `&<"'`) {
		return text
	}
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "'", "&#39;").Replace(text)
}
