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
func (w *writer) narrative(v schema.Value) *Error {
	switch {
	case v.IsBlank():
		return nil
	case !v.Holder().IsZero() && !v.Holder().IsBlank():
		return &Error{Reason: "XML has no place for an id, extension or other member of a narrative's div"}
	}
	root, err := w.scan(v.Text())
	switch {
	case err != nil:
		return &Error{Reason: "the narrative is not well-formed XML: " + err.Error()}
	case !strings.EqualFold(root.name, "div"):
		return &Error{Reason: "the root of the narrative is not a div, so XML would read it as another element"}
	}
	w.startLine()
	w.out = append(w.out, root.markup...)
	return nil
}

// foreignMarkup writes an unknown member as markup if it is XHTML, and reports
// whether it did. Text of unknown type is taken for XHTML only if it is a div.
func (w *writer) foreignMarkup(name string, v schema.Value) bool {
	if t := v.Type(); t.Rule != rules.XHTML && (!t.Dynamic || name != "div") || !isPlain(v) {
		return false
	}
	root, err := w.scan(v.Text())
	if err != nil || root.name != name || root.space != xmltoken.XHTMLSpace || root.markup != v.Text() {
		return false
	}
	w.startLine()
	w.out = append(w.out, root.markup...)
	return true
}

// A fragment is the root element of a well-formed document.
type fragment struct{ name, space, markup string }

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
	t.NextSignificant()
	return root, t.Err()
}
