// Package xmlwrite writes elements as FHIR XML.
//
// The output is well-formed whatever the elements hold. Text is only ever
// written as text, and narrative only after it was found to be one closed
// element. Whatever cannot be written so is an [Error].
package xmlwrite

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// maxSteps keeps the path in an error legible if the elements form a loop.
const maxSteps = 64

// An Error names an element that XML cannot carry.
type Error struct {
	Path   schema.Path
	Reason string // free of the element's data
}

func (e *Error) Error() string { return e.Path.String() + ": " + e.Reason }

// within records that the error arose in a step. Steps come innermost first, as
// the calls return, so that no path is built unless there is an error.
func (e *Error) within(step schema.Step) *Error {
	e.Path = append(e.Path, step)
	return e
}

// Append appends v to dst as a document whose root is named for v's type. If
// indent is not empty, each element outside narrative starts an indented line.
func Append(dst []byte, v schema.Value, indent string) ([]byte, error) {
	if err := v.Type().Err; err != nil {
		return dst, err
	}
	w := writer{out: dst, indent: indent}
	if err := w.root(v); err != nil {
		slices.Reverse(err.within(schema.Root(v)[0]).Path)
		if len(err.Path) > maxSteps {
			err.Path, err.Reason = err.Path[:maxSteps], "further down, "+err.Reason
		}
		return dst, err
	}
	return w.out, nil
}

type writer struct {
	out    []byte
	indent string
	depth  int
	// unclosed is set while the last start tag lacks its '>', so that an element
	// which turns out to have no content can end in "/>".
	unclosed bool
	tokens   xmltoken.Tokenizer // for narrative
}

// A tag is the name of an element, in the two parts that a choice has.
type tag struct{ name, suffix string }

func (w *writer) root(v schema.Value) *Error {
	if v.Type().Kind == schema.Resource {
		return w.resource(v)
	}
	name := v.TypeName()
	if !xmltoken.IsName(name) {
		name = "Element"
	}
	return w.element(tag{name: name}, v)
}

func (w *writer) resource(v schema.Value) *Error {
	name := v.TypeName()
	if !xmltoken.IsName(name) {
		return &Error{Reason: "the resource's type is missing or is not an XML name"}
	}
	return w.element(tag{name: name}, v)
}

// element writes v, or nothing if v proves to hold nothing and did not come so.
func (w *writer) element(name tag, v schema.Value) *Error {
	if w.depth >= schema.MaxDepth {
		return &Error{Reason: "the elements are nested too deeply, or one contains itself"}
	}
	start, wasUnclosed := len(w.out), w.unclosed
	w.open(name)
	content := len(w.out)
	holder := v.Holder()
	if !holder.IsZero() {
		if err := w.attributes(v); err != nil {
			return err
		}
	}
	if v.HasValue() {
		if err := w.attribute("value", v.Text()); err != nil {
			return err
		}
	}
	if !holder.IsZero() {
		if err := w.children(v); err != nil {
			return err
		}
	}
	blank := len(w.out) == content
	if w.close(name); blank && w.depth > 0 && v.Type().Kind != schema.Resource && v.Shape()&schema.EmptyTag == 0 {
		w.out, w.unclosed = w.out[:start], wasUnclosed
	}
	return nil
}

func (w *writer) attribute(name, text string) *Error {
	w.out = append(append(append(w.out, ' '), name...), `="`...)
	var bad int
	if w.out, bad = xmltoken.AppendEscaped(w.out, text); bad >= 0 {
		if r, _ := utf8.DecodeRuneInString(text[bad:]); r != utf8.RuneError {
			return &Error{Reason: fmt.Sprintf("XML cannot carry the character %U", r)}
		}
		return &Error{Reason: "the text is not valid UTF-8"}
	}
	w.out = append(w.out, '"')
	return nil
}

// open writes a start tag up to where its attributes go.
func (w *writer) open(name tag) {
	if w.depth > 0 {
		w.startLine()
	}
	w.out = append(append(append(w.out, '<'), name.name...), name.suffix...)
	if w.depth == 0 {
		w.out = append(w.out, ` xmlns="`+xmltoken.FHIRSpace+`"`...)
	}
	w.depth++
	w.unclosed = true
}

func (w *writer) close(name tag) {
	w.depth--
	if w.unclosed {
		w.out, w.unclosed = append(w.out, "/>"...), false
		return
	}
	w.startLine()
	w.out = append(append(append(append(w.out, "</"...), name.name...), name.suffix...), '>')
}

// startLine makes way for the next piece of content.
func (w *writer) startLine() {
	if w.unclosed {
		w.out, w.unclosed = append(w.out, '>'), false
	}
	if w.indent == "" {
		return
	}
	w.out = append(w.out, '\n')
	for range w.depth {
		w.out = append(w.out, w.indent...)
	}
}
