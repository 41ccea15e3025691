package xmltoken

import "github.com/fhirkeep/fhirkeep/internal/text/word"

// Nearly all tags in FHIR have one of three simple forms. This file reads those in
// one step, without the work that [Tokenizer.Next] does for any token.

// A Form is a way in which a simple tag is written.
type Form uint8

// The forms. A name is ASCII and has no prefix, so it is in the default namespace.
// A text is ASCII that needs no decoding.
const (
	NotSimple Form = iota // anything else, which Next reads
	Leaf                  // <name value="text"/>
	Opener                // <name>
	Closer                // </name>
)

// A Tag is a simple tag that is about to be read. It holds indexes in the window, as
// storing those costs less than storing slices.
type Tag struct {
	nameEnd, valueEnd, end int
}

// The text around the value of a Leaf.
const beforeValue, afterValue = ` value="`, `"/>`

// TagName returns the name of the Leaf or Opener that Peek has just found.
func (t *Tokenizer) TagName(tag *Tag) []byte { return t.buf[t.pos+len("<") : tag.nameEnd] }

// TagValue returns the text of the Leaf that Peek has just found.
func (t *Tokenizer) TagValue(tag *Tag) []byte {
	return t.buf[tag.nameEnd+len(beforeValue) : tag.valueEnd]
}

// DefaultSpace returns the namespace of an unprefixed child of the current element.
func (t *Tokenizer) DefaultSpace() string { return t.defaultSpace }

// Peek passes over white space, and looks at what follows within the root element.
// If that is a simple tag, it describes it in tag. The caller can then have it read
// by the method for its form, or by Next as if Peek had not been called.
func (t *Tokenizer) Peek(tag *Tag) Form {
	if t.empty || t.stage == finished || len(t.open) == 0 || len(t.open) >= t.maxDepth {
		return NotSimple
	}
	buf := t.buf
	i := skipSpace(buf, t.pos)
	t.pos = i
	if i+2 >= len(buf) || buf[i] != '<' {
		return NotSimple
	}
	if buf[i+1] == '/' {
		name := t.open[len(t.open)-1].name
		end := i + len("</") + len(name)
		if end >= len(buf) || buf[end] != '>' || string(buf[i+len("</"):end]) != string(name) {
			return NotSimple
		}
		tag.end = end + len(">")
		return Closer
	}

	start := i + len("<")
	if nameClass[buf[start]] != startsName {
		return NotSimple
	}
	i = skipNameBytes(buf, start)
	tag.nameEnd = i
	if i < len(buf) && buf[i] == '>' {
		tag.end = i + len(">")
		return Opener
	}

	if i+len(beforeValue) > len(buf) || word.Load(buf[i:]) != word.Load(beforeValue) {
		return NotSimple
	}
	i = skipPlain(buf, i+len(beforeValue), '"')
	tag.valueEnd = i
	switch rest := buf[i:]; {
	case len(rest) >= len(afterValue) && string(rest[:len(afterValue)]) == afterValue:
		tag.end = i + len(afterValue)
	case len(rest) > len(afterValue) && string(rest[:len(afterValue)+1]) == `" />`: // as .NET writes it
		tag.end = i + len(afterValue) + 1
	default:
		return NotSimple
	}
	return Leaf
}

// ReadLeaf reads the Leaf that Peek has just found, both its Start and its End.
func (t *Tokenizer) ReadLeaf(tag *Tag) { t.start, t.pos = t.pos, tag.end }

// ReadOpener reads the Start that Peek has just found. It does not set Name or Attrs.
func (t *Tokenizer) ReadOpener(tag *Tag) {
	name := t.TagName(tag)
	t.start, t.pos = t.pos, tag.end
	t.open = append(t.open, element{name: name, offset: t.Offset()})
}

// ReadCloser reads the End that Peek has just found.
func (t *Tokenizer) ReadCloser(tag *Tag) {
	t.start, t.pos = t.pos, tag.end
	t.closeElement()
}
