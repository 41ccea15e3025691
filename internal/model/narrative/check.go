// Package narrative checks the XHTML of a resource's narrative and extracts its text.
package narrative

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html/atom"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// maxProblems bounds the problems reported for one narrative.
const maxProblems = 10

// A Problem is something wrong with a narrative.
type Problem struct {
	Malformed bool   // it is not well-formed XML, as opposed to breaking a rule of FHIR
	Message   string // repeats nothing of the narrative but names that HTML defines
}

// Check reports whether div is well-formed XML and, if full, whether it keeps to
// FHIR's rules: a div in the XHTML namespace, with some content, with only basic
// formatting, with nothing around it, and with nothing that a browser would run.
//
// A malformed div has that one problem. Otherwise each distinct problem is
// reported once, where it first occurs.
func Check(div string, full bool) []Problem {
	c := checker{div: div}
	c.tokens.Reset(schema.Bytes(div), xmltoken.Limits{})
	for kind := c.tokens.NextSignificant(); kind != xmltoken.Done; kind = c.tokens.Next() {
		if full {
			c.token(kind)
		}
	}
	if fault, ok := errors.AsType[*xmltoken.Error](c.tokens.Err()); ok {
		return []Problem{{Malformed: true, Message: fmt.Sprintf(
			"the narrative is not well-formed XML at its line %d, column %d: %s", fault.Line, fault.Column, fault.Message)}}
	}
	if full && !c.hasContent {
		c.problems = append(c.problems, Problem{Message: "the narrative must have some text or an image"})
	}
	return c.problems
}

type checker struct {
	div        string
	tokens     xmltoken.Tokenizer
	hasContent bool
	problems   []Problem
	reported   []string // the messages of problems, without their positions
}

// report adds a problem, unless one with that message has been added already.
func (c *checker) report(offset int64, message string) {
	if len(c.reported) == maxProblems || slices.Contains(c.reported, message) {
		return
	}
	c.reported = append(c.reported, message)
	line, column := c.tokens.Position(offset)
	c.problems = append(c.problems, Problem{
		Message: fmt.Sprintf("%s (line %d, column %d of the narrative)", message, line, column),
	})
}

func (c *checker) token(kind xmltoken.Kind) {
	switch {
	case kind == xmltoken.Start:
		if c.tokens.Depth() == 1 {
			c.outside(0, c.tokens.Offset())
		}
		c.element()
	case c.tokens.Depth() == 0:
		if kind == xmltoken.End {
			c.outside(c.tokens.EndOffset(), int64(len(c.div)))
		}
	case kind == xmltoken.Text:
		c.noteText()
	case kind == xmltoken.CDATA:
		c.noteText()
		c.checkHidden(kind)
	case kind == xmltoken.Comment || kind == xmltoken.Instruction:
		c.checkHidden(kind)
	}
}

// outside reports anything but white space in the text before or after the root.
func (c *checker) outside(start, end int64) {
	if rest := strings.TrimLeft(c.div[start:end], rules.Space); rest != "" {
		c.report(end-int64(len(rest)), "a narrative is its div alone, with no comment, declaration or instruction before or after it")
	}
}

func (c *checker) noteText() {
	c.hasContent = c.hasContent || len(bytes.Trim(c.tokens.Text(), rules.Space)) > 0
}

func (c *checker) checkHidden(kind xmltoken.Kind) {
	if hidesMarkup(kind, c.tokens.Text()) {
		c.report(c.tokens.Offset(), "a browser would end this comment, CDATA section or instruction early and read the rest as markup")
	}
}

func (c *checker) element() {
	name, at := c.tokens.Name(), c.tokens.Offset()
	tag := atom.Lookup(name.Local)
	if name.Space != xmltoken.XHTMLSpace {
		c.report(at, "the elements of a narrative must be in the namespace "+xmltoken.XHTMLSpace)
	}
	switch {
	case c.tokens.Depth() == 1 && tag != atom.Div:
		c.report(at, "the root of a narrative must be a div")
	case !allowedElement(tag):
		c.report(at, "a narrative cannot have "+describe("element", name.Local)+"; only basic formatting is allowed")
	}
	attrs := c.tokens.Attrs()
	for i := range attrs {
		c.attribute(tag, &attrs[i])
		c.hasContent = c.hasContent || tag == atom.Img && string(attrs[i].Local) == "src"
	}
}

func (c *checker) attribute(tag atom.Atom, attr *xmltoken.Attr) {
	switch {
	case allowedAttribute(&attr.Name):
		if isActive(tag, schema.View(attr.Local), schema.View(attr.Value)) {
			c.report(attr.Offset, "a narrative cannot have a script, such as a javascript: link or a data: link to a document, in "+describe("attribute", attr.Local))
		}
	case attr.Space != "":
		c.report(attr.Offset, "a narrative cannot have attributes in a namespace, other than xml:lang and xml:space")
	case len(attr.Local) > 2 && bytes.EqualFold(attr.Local[:2], []byte("on")):
		c.report(attr.Offset, "a narrative cannot have event handlers, and so not "+describe("attribute", attr.Local))
	default:
		c.report(attr.Offset, "a narrative cannot have "+describe("attribute", attr.Local))
	}
}

// describe names an element or attribute if HTML knows it. Any other name may be
// a word of the patient's record that stood between angle brackets.
func describe(what string, name []byte) string {
	if known := atom.Lookup(name); known != 0 {
		return fmt.Sprintf("the %s %q", what, known)
	}
	if known := atom.Lookup(bytes.ToLower(name)); known != 0 {
		return fmt.Sprintf("the %s %q in capitals", what, known)
	}
	return "this " + what
}
