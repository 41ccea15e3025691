package narrative

import (
	"bytes"

	"golang.org/x/net/html/atom"

	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// allowedElement covers the elements of the invariant txt-1, and the five more
// that FHIR's XHTML schema has: address, area, bdo, kbd and map.
func allowedElement(tag atom.Atom) bool {
	switch tag {
	case atom.A, atom.Abbr, atom.Acronym, atom.Address, atom.Area, atom.B, atom.Bdo, atom.Big,
		atom.Blockquote, atom.Br, atom.Caption, atom.Cite, atom.Code, atom.Col, atom.Colgroup,
		atom.Dd, atom.Dfn, atom.Div, atom.Dl, atom.Dt, atom.Em,
		atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Hr,
		atom.I, atom.Img, atom.Kbd, atom.Li, atom.Map, atom.Ol, atom.P, atom.Pre, atom.Q,
		atom.Samp, atom.Small, atom.Span, atom.Strong, atom.Sub, atom.Sup,
		atom.Table, atom.Tbody, atom.Td, atom.Tfoot, atom.Th, atom.Thead, atom.Tr, atom.Tt,
		atom.Ul, atom.Var:
		return true
	}
	return false
}

// allowedAttribute covers the attributes of txt-1, which allows each on any
// element, and those that image maps and languages need.
func allowedAttribute(name *xmltoken.Name) bool {
	if name.Space != "" {
		return name.Space == xmltoken.XMLSpace && (string(name.Local) == "lang" || string(name.Local) == "space")
	}
	switch string(name.Local) {
	case "abbr", "accesskey", "align", "alt", "axis", "bgcolor", "border",
		"cellhalign", "cellpadding", "cellspacing", "cellvalign", "char", "charoff", "charset",
		"cite", "class", "colspan", "compact", "coords", "dir", "frame",
		"headers", "height", "href", "hreflang", "hspace", "id", "ismap", "lang", "longdesc",
		"name", "nohref", "nowrap", "rel", "rev", "rowspan", "rules",
		"scope", "shape", "span", "src", "start", "style", "summary",
		"tabindex", "title", "type", "usemap", "valign", "value", "vspace", "width":
		return true
	}
	return false
}

// runsScript reports whether a browser could run something in an attribute's value.
func runsScript(name, value []byte) bool {
	switch string(name) {
	case "src":
		return isScriptURL(value)
	case "href", "cite", "longdesc", "usemap":
		// As an image a document is inert, but not as the target of a link.
		return isScriptURL(value) || hasLoosePrefix(value, "data:text/html") ||
			hasLoosePrefix(value, "data:application/xhtml") || hasLoosePrefix(value, "data:image/svg")
	case "style":
		return isScriptStyle(value)
	}
	return false
}

func isScriptURL(url []byte) bool {
	return hasLoosePrefix(url, "javascript:") || hasLoosePrefix(url, "vbscript:")
}

func isScriptStyle(style []byte) bool {
	for i, c := range style {
		switch {
		case c == '(' || c == '"' || c == '\'':
			if isScriptURL(style[i+1:]) {
				return true
			}
		case c == ':' && hasLoosePrefix(style[i+1:], "expression("):
			return true
		}
	}
	return false
}

// hasLoosePrefix matches a lower-case prefix as a browser matches a scheme: in
// either case, and passing over white space.
func hasLoosePrefix(b []byte, prefix string) bool {
	for _, c := range b {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		switch {
		case c <= ' ':
		case c != prefix[0]:
			return false
		case len(prefix) == 1:
			return true
		default:
			prefix = prefix[1:]
		}
	}
	return false
}

// hidesMarkup reports whether HTML finds a tag in what XML takes for the content
// of a comment, a CDATA section or a processing instruction. Narratives are shown
// as HTML, where the last two end at the first '>', and "<!-->" is a whole comment.
func hidesMarkup(kind xmltoken.Kind, content []byte) bool {
	before, after, _ := bytes.Cut(content, []byte(">"))
	if kind == xmltoken.Comment && len(before) > 0 && string(before) != "-" {
		return false
	}
	for i := 0; i+1 < len(after); i++ {
		if letter := after[i+1] | 0x20; after[i] == '<' && 'a' <= letter && letter <= 'z' {
			return true
		}
	}
	return false
}
