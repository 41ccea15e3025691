package xmlwrite

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// isNarrative reports whether v is a div that can only be written as markup.
func isNarrative(m schema.Member, v schema.Value) bool {
	return v.Type().Rule == rules.XHTML && m.Field != nil && m.Field.Name == "div" && !m.Field.Choice
}

// narrative writes the div as it is, without what may surround its root: white
// space, comments, and an XML declaration.
func (w *writer) narrative(v schema.Value) {
	if v.IsBlank() {
		return
	}
	if !v.Holder().IsZero() && !v.Holder().IsBlank() {
		w.Fail(v, "XML has no place for an id, extension or other member of a narrative's div")
		return
	}
	root, err := w.scan(v.Text())
	switch {
	case err != nil:
		w.Fail(v, "the narrative is not well-formed XML: "+err.Error())
	case !strings.EqualFold(root.name, "div"):
		w.Fail(v, "the root of the narrative is not a div, so XML would read it as another element")
	default:
		w.markup(root.markup)
	}
}

// isForeignMarkup reports whether the unknown member v is one XHTML element of that
// name, and can be written as it is. Text of unknown type is taken for XHTML only
// if it is a div.
func (w *writer) isForeignMarkup(name string, v schema.Value) bool {
	mayBeXHTML := v.Type().Rule == rules.XHTML || v.Type().Dynamic && name == "div"
	if !mayBeXHTML || !isPlain(v) {
		return false
	}
	root, err := w.scan(v.Text())
	return err == nil && root.name == name && root.space == xmltoken.XHTMLSpace && root.markup == v.Text()
}

// markup writes text that scan has found to be one element.
func (w *writer) markup(text string) {
	w.startLine()
	w.out = append(w.out, text...)
}

// A fragment is the root element of a well-formed document.
type fragment struct{ name, space, markup string }

// scan checks that text is a well-formed document, and returns its root.
func (w *writer) scan(text string) (fragment, error) {
	t := &w.tokens
	t.Reset(schema.Bytes(text), xmltoken.Limits{})
	if t.NextSignificant() != xmltoken.Start {
		return fragment{}, t.Err()
	}
	start := t.Offset()
	root := fragment{name: schema.View(t.Name().Local), space: t.Name().Space}
	t.Skip()
	root.markup = text[start:t.EndOffset()]
	t.NextSignificant() // finds any fault after the root
	return root, t.Err()
}
