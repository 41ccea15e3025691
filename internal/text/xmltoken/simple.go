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

// A Tag is a simple tag that is about to be read. Its slices are views of the input.
type Tag struct {
	Name  []byte // of a Leaf or an Opener
	Value []byte // of a Leaf
	end   int    // the index after the tag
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
	tag.Name = buf[start:i]
	if i < len(buf) && buf[i] == '>' {
		tag.end = i + len(">")
		return Opener
	}

	const valueStart, valueEnd = ` value="`, `"/>`
	if i+len(valueStart) > len(buf) || word.Load(buf[i:]) != word.Load(valueStart) {
		return NotSimple
	}
	start = i + len(valueStart)
	i = skipPlain(buf, start, '"')
	tag.Value = buf[start:i]
	switch rest := buf[i:]; {
	case len(rest) >= len(valueEnd) && string(rest[:len(valueEnd)]) == valueEnd:
		tag.end = i + len(valueEnd)
	case len(rest) > len(valueEnd) && string(rest[:len(valueEnd)+1]) == `" />`: // as .NET writes it
		tag.end = i + len(valueEnd) + 1
	default:
		return NotSimple
	}
	return Leaf
}

// ReadLeaf reads the Leaf that Peek has just found, both its Start and its End.
func (t *Tokenizer) ReadLeaf(tag *Tag) { t.start, t.pos = t.pos, tag.end }

// ReadOpener reads the Start that Peek has just found. It does not set Name or Attrs.
func (t *Tokenizer) ReadOpener(tag *Tag) {
	t.start, t.pos = t.pos, tag.end
	t.open = append(t.open, element{name: tag.Name, offset: t.Offset()})
}

// ReadCloser reads the End that Peek has just found.
func (t *Tokenizer) ReadCloser(tag *Tag) {
	t.start, t.pos = t.pos, tag.end
	t.closeElement()
}
