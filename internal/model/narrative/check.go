// Package narrative checks the XHTML of a resource's narrative and extracts its text.
package narrative

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/net/html/atom"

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
// formatting, and with nothing that a browser would run.
//
// A malformed div has that one problem. Otherwise each distinct problem is
// reported once, where it first occurs.
func Check(div string, full bool) []Problem {
	var c checker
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
	tokens     xmltoken.Tokenizer
	hasContent bool
	problems   []Problem
	reported   []string // the messages of problems, without their positions
}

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
	switch kind {
	case xmltoken.Start:
		c.element()
	case xmltoken.Text, xmltoken.CDATA:
		c.hasContent = c.hasContent || len(bytes.Trim(c.tokens.Text(), " \t\r\n")) > 0
	}
	if kind >= xmltoken.CDATA && hidesMarkup(kind, c.tokens.Text()) {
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
		c.attribute(&attrs[i])
		c.hasContent = c.hasContent || tag == atom.Img && string(attrs[i].Local) == "src"
	}
}

func (c *checker) attribute(attr *xmltoken.Attr) {
	switch {
	case allowedAttribute(&attr.Name):
		if runsScript(attr.Local, attr.Value) {
			c.report(attr.Offset, "a narrative cannot have a script, such as a javascript: link, in "+describe("attribute", attr.Local))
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
