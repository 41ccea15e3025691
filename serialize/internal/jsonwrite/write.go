// Package jsonwrite writes structs as FHIR JSON.
//
// Every member is followed by a comma as it is written, and closing an object
// or array overwrites the last comma. So an element that turns out to be empty
// is taken back by cutting the buffer, and nothing has to look ahead.
package jsonwrite

import (
	"errors"
	"fmt"
	"strings"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

type writer struct {
	buf   []byte
	depth int
	// err is the first fault, and culprit the element that has it.
	err     error
	culprit schema.Value
}

// Append appends v as compact JSON. An error names the path of the element that
// JSON cannot carry.
func Append(dst []byte, v schema.Value) ([]byte, error) {
	w := writer{buf: dst}
	switch {
	case v.Type().Kind == schema.Primitive:
		w.lonePrimitive(v)
	case !w.object(v):
		w.buf = append(w.buf, "{},"...)
	}
	if w.err != nil {
		return dst, fmt.Errorf("%s: %w", pathOf(v, w.culprit), w.err)
	}
	return w.buf[:len(w.buf)-1], nil
}

// Indent returns compact JSON with one member on each line.
func Indent(compact []byte) ([]byte, error) {
	return jsontext.AppendFormat(make([]byte, 0, 2*len(compact)), compact,
		jsontext.WithIndent("  "), jsontext.PreserveRawStrings(true), jsontext.AllowDuplicateNames(true))
}

func (w *writer) fail(culprit schema.Value, err error) {
	if w.err == nil {
		w.culprit, w.err = culprit, err
	}
}

func pathOf(root, culprit schema.Value) string {
	path := schema.Root(root).String()
	if !culprit.IsZero() {
		schema.Walk(root, func(p schema.Path, v schema.Value) bool {
			found := v == culprit || v.Holder() == culprit
			if found {
				path = p.String()
			}
			return !found
		})
	}
	return path
}

// object writes a resource, a complex element or a companion, and reports
// whether it had anything to write.
func (w *writer) object(v schema.Value) bool {
	t := v.Type()
	switch {
	case t.Err != nil:
		w.fail(v, t.Err)
	case w.depth >= schema.MaxDepth:
		w.fail(schema.Value{}, fmt.Errorf("elements are nested over %d deep; does one contain itself?", schema.MaxDepth))
	}
	if w.err != nil {
		return false
	}

	start := len(w.buf)
	w.buf = append(w.buf, '{')
	if t.Kind == schema.Resource {
		w.resourceType(v)
	}
	w.depth++
	if len(v.Overflow()) > 0 {
		w.membersWithOverflow(v)
	} else {
		for _, f := range t.Fields {
			if v.Has(f) {
				w.field(v, f)
			}
		}
	}
	w.depth--
	return w.close(start, start+1, '}')
}

// close ends the object or array whose content starts at content. If there is
// none, it takes back all from start on.
func (w *writer) close(start, content int, closer byte) bool {
	if len(w.buf) == content {
		w.buf = w.buf[:start]
		return false
	}
	w.buf = append(w.buf[:len(w.buf)-1], closer, ',')
	return true
}

func (w *writer) resourceType(v schema.Value) {
	name, a := v.TypeName(), v.Annex()
	if a.Find("resourceType") != nil {
		w.fail(v, errors.New("JSON cannot carry an element named resourceType in a resource"))
	}
	switch {
	case a != nil && a.RawType != "" && (a.RawType == name || a.RawType == `""` && name == ""):
		w.buf = append(append(w.buf, `"resourceType":`...), a.RawType...)
	case name != "":
		w.buf = append(w.buf, `"resourceType":`...)
		w.quote(v, name)
	default:
		return
	}
	w.buf = append(w.buf, ',')
}

// field writes a typed field that holds something. What is regular in it takes
// a shortcut.
func (w *writer) field(v schema.Value, f *schema.Field) {
	if f.Text {
		if text := v.FieldText(f); text != "" && isPlain(text) {
			w.buf = append(append(append(append(w.buf, f.JSONKey...), '"'), text...), '"', ',')
			return
		}
	}
	if m := v.Field(f); f.Type != nil && f.Type.Kind != schema.Primitive {
		w.complexField(m)
	} else {
		w.member(v, m)
	}
}

func (w *writer) complexField(m schema.Member) {
	start := len(w.buf)
	w.buf = append(w.buf, m.Field.JSONKey...)
	if !m.Field.List {
		if !w.complex(m.At(0)) {
			w.buf = w.buf[:start]
		}
		return
	}
	w.buf = append(w.buf, '[')
	content := len(w.buf)
	for i := range m.Len() {
		w.complex(m.At(i))
	}
	w.close(start, content, ']')
}

// complex writes a complex element or resource in the shape in which it came,
// and reports whether it had anything to write.
func (w *writer) complex(v schema.Value) bool {
	if v.Shape() != 0 {
		if v.IsNull() {
			w.buf = append(w.buf, "null,"...)
			return true
		}
		if bare := v.BareValue(); !bare.IsZero() {
			w.literal(bare)
			return true
		}
	}
	return w.object(v)
}

// lonePrimitive writes a primitive that has no parent to hold its companion.
func (w *writer) lonePrimitive(v schema.Value) {
	switch hasCompanion := !v.Holder().IsZero() && w.object(v.Holder()); {
	case hasCompanion && v.HasValue():
		w.buf = append(w.buf[:len(w.buf)-len("},")], `,"value":`...)
		w.literal(v)
		w.buf = append(w.buf[:len(w.buf)-1], "},"...)
	case v.HasValue():
		w.literal(v)
	case !hasCompanion:
		w.buf = append(w.buf, "null,"...)
	}
}

// literal writes the value of a primitive.
func (w *writer) literal(v schema.Value) {
	if v.JSONLiteral() == rules.StringLiteral {
		w.quote(v, v.Text())
	} else {
		w.buf = append(w.buf, strings.TrimPrefix(v.Text(), "+")...) // XML may sign an integer
	}
	w.buf = append(w.buf, ',')
}

// quote writes a string that belongs to the element v.
func (w *writer) quote(v schema.Value, s string) {
	if isPlain(s) {
		w.buf = append(append(append(w.buf, '"'), s...), '"')
		return
	}
	var err error
	if w.buf, err = jsontext.AppendQuote(w.buf, s); err != nil {
		w.fail(v, errors.New("the text is not valid UTF-8"))
	}
}

// isPlain reports whether s is ASCII that needs no escapes.
func isPlain(s string) bool {
	var special uint64
	if len(s) < 8 {
		for i := range len(s) {
			special |= word.JSONSpecial(uint64(s[i])) & 0xFF
		}
		return special == 0
	}
	special = word.JSONSpecial(word.Load(s[len(s)-8:]))
	for ; len(s) > 8 && special == 0; s = s[8:] {
		special = word.JSONSpecial(word.Load(s))
	}
	return special == 0
}
