// Package xmlwrite writes elements as FHIR XML.
//
// The output is well-formed whatever the elements hold. Text is only ever
// written as text, and narrative only after it was found to be one closed
// element. Whatever cannot be written so is an error.
package xmlwrite

import (
	"fmt"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
	"github.com/fhirkeep/fhirkeep/serialize/internal/writing"
)

// Append appends v to dst as a document whose root is named for v's type. If it is
// indented, each element outside narrative starts a line. An error is a
// *[writing.Error].
func Append(dst []byte, v schema.Value, indented bool) ([]byte, error) {
	w := writer{indented: indented}
	return w.document(dst, v)
}

// AppendPlainly is Append without the programs. Tests hold the two to the same result.
func AppendPlainly(dst []byte, v schema.Value, indented bool) ([]byte, error) {
	w := writer{indented: indented, withoutPrograms: true}
	return w.document(dst, v)
}

func (w *writer) document(dst []byte, v schema.Value) ([]byte, error) {
	w.out = dst
	w.root(v)
	if w.Failed() {
		return dst, w.Err(v)
	}
	return w.out, nil
}

type writer struct {
	writing.Walk
	out      []byte
	indented bool
	// level is the number of XML elements that are open.
	level int
	// unclosed is set while the last start tag lacks its '>', so that an element
	// which turns out to have no content can end in "/>".
	unclosed bool
	// repeated counts the bytes of long names that lists have repeated.
	repeated int
	tokens   xmltoken.Tokenizer // for narrative
	// withoutPrograms sends every member the plain way.
	withoutPrograms bool
}

// A tag is the name of an element, in the two parts that a choice has.
type tag struct{ name, suffix string }

func (w *writer) root(v schema.Value) {
	switch name := v.TypeName(); {
	case v.Type().Err != nil:
		w.Fail(v, v.Type().Err.Error())
	case v.Type().Kind == schema.Resource:
		w.resource(v)
	case xmltoken.IsName(name):
		w.element(tag{name: name}, v)
	default:
		w.element(tag{name: "Element"}, v)
	}
}

func (w *writer) resource(v schema.Value) {
	name := v.TypeName()
	if !xmltoken.IsName(name) {
		w.Fail(v, "the resource's type is missing or is not an XML name")
		return
	}
	v.Prefetch()
	w.element(tag{name: name}, v)
}

// element writes v, or nothing if v proves to hold nothing and did not come so.
func (w *writer) element(name tag, v schema.Value) {
	if !w.Enter(v) {
		return
	}
	start, wasUnclosed := len(w.out), w.unclosed
	w.open(name)
	content := len(w.out)
	w.content(v)
	blank := len(w.out) == content
	w.close(name)
	w.Leave()

	if blank && w.level > 0 && v.Type().Kind != schema.Resource && v.Shape()&schema.EmptyTag == 0 {
		w.out, w.unclosed = w.out[:start], wasUnclosed
	}
}

// content writes the attributes and children of v.
func (w *writer) content(v schema.Value) {
	if t := v.Type(); t.Kind != schema.Primitive && len(v.Overflow()) == 0 && !w.withoutPrograms {
		if p := programOf(t); p.usable {
			w.run(v, p)
			return
		}
	}
	hasMembers := !v.Holder().IsZero()
	if hasMembers {
		w.attributes(v)
	}
	if v.HasValue() {
		w.attribute("value", v)
	}
	if hasMembers {
		w.children(v)
	}
}

// attribute writes the text of the primitive v as an attribute.
func (w *writer) attribute(name string, v schema.Value) {
	w.out = append(append(append(w.out, ' '), name...), `="`...)
	w.text(v)
	w.out = append(w.out, '"')
}

// text writes the text of the primitive v for use between double quotes.
func (w *writer) text(v schema.Value) {
	var bad int
	w.out, bad = xmltoken.AppendEscaped(w.out, v.Text())
	if bad < 0 {
		return
	}
	if r, _ := utf8.DecodeRuneInString(v.Text()[bad:]); r != utf8.RuneError {
		w.Fail(v, fmt.Sprintf("XML cannot carry the character %U", r))
	} else {
		w.Fail(v, "the text is not valid UTF-8")
	}
}

// open writes a start tag up to where its attributes go.
func (w *writer) open(name tag) {
	if w.level > 0 {
		w.startLine()
	}
	w.out = append(append(append(w.out, '<'), name.name...), name.suffix...)
	if w.level == 0 {
		w.out = append(w.out, ` xmlns="`+xmltoken.FHIRSpace+`"`...)
	}
	w.level++
	w.unclosed = true
}

func (w *writer) close(name tag) {
	w.level--
	if w.unclosed {
		w.out, w.unclosed = append(w.out, "/>"...), false
		return
	}
	w.startLine()
	w.out = append(append(append(append(w.out, "</"...), name.name...), name.suffix...), '>')
}

// lineRoom is more than most lines take.
const lineRoom = 256

// grow doubles the buffer. Left to append, a large one would grow by a quarter at a
// time, and leave four times its size as garbage.
func (w *writer) grow() {
	w.out = append(make([]byte, 0, 2*len(w.out)+lineRoom), w.out...)
}

// startLine makes way for the next piece of content.
func (w *writer) startLine() {
	if cap(w.out)-len(w.out) < lineRoom {
		w.grow()
	}
	if w.unclosed {
		w.out, w.unclosed = append(w.out, '>'), false
	}
	if w.indented {
		w.out = append(w.out, writing.LineStart(w.level)...)
	}
}
