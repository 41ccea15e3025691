package narrative

import (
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
