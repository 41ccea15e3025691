package xmltoken

import (
	"fmt"
	"slices"
	"unicode/utf8"
)

// scanName reads the name at i into name and returns the index after it, at which
// the window has at least one more byte.
func (t *Tokenizer) scanName(i int, name *Name) (int, error) {
	buf := t.buf
	end := skipNameBytes(buf, i)
	if end < len(buf) && nameClass[buf[end]] == endsName && nameClass[buf[i]] == startsName {
		*name = Name{Local: buf[i:end]}
		return end, nil
	}
	return t.scanAnyName(i, name)
}

// scanAnyName is scanName for those with a prefix or with letters beyond ASCII.
func (t *Tokenizer) scanAnyName(i int, name *Name) (int, error) {
	end, err := t.scanNamePart(i)
	if err != nil {
		return end, err
	}
	*name = Name{Local: t.buf[i:end]}
	if t.buf[end] != ':' {
		return end, nil
	}
	i = end + 1
	end, err = t.scanNamePart(i)
	*name = Name{Prefix: name.Local, Local: t.buf[i:end]}
	return end, err
}

// scanNamePart reads a prefix or a local name, and returns the index after it.
func (t *Tokenizer) scanNamePart(start int) (int, error) {
	i := start
	for {
		r, size := utf8.DecodeRune(t.buf[i:])
		if r == utf8.RuneError && size <= 1 {
			return t.char(i) // it is short or not UTF-8
		}
		if !isNameStart(r) && (i == start || !isNameRest(r)) {
			break
		}
		i += size
	}
	switch {
	case i > start:
		return i, nil
	case t.buf[i-1] == '<':
		return i, t.unexpected(i, "expected the name of an element after '<'; in text, write '<' as &lt;")
	}
	return i, t.unexpected(i, "expected a name")
}

func (t *Tokenizer) scanStartTag() error {
	if len(t.open) == 0 && t.stage == rootSeen {
		return t.malformed(t.pos, "a document has one root element, but another follows it")
	}
	if len(t.open) >= t.maxDepth {
		return t.fault(TooDeep, t.pos, fmt.Sprintf("elements are nested deeper than the limit of %d", t.maxDepth))
	}
	nameEnd, err := t.scanName(t.pos+1, &t.name)
	if err != nil {
		return err
	}
	end, plain, err := t.scanAttrs(nameEnd)
	if err != nil {
		return err
	}
	// The tag is whole, so from here on the scan will not be repeated.
	t.name.Space = t.defaultSpace
	if !plain || t.name.Prefix != nil {
		if err := t.resolve(); err != nil {
			return err
		}
	}
	t.empty = t.buf[end-2] == '/'
	if !t.empty {
		t.open = append(t.open, element{name: t.buf[t.pos+1 : nameEnd], offset: t.Offset()})
	}
	t.pos, t.stage = end, rootSeen
	return nil
}

// scanAttrs reads the rest of a start tag and returns the index after it. The
// attributes are plain if there is at most one, and it is no matter of namespaces.
func (t *Tokenizer) scanAttrs(i int) (end int, plain bool, err error) {
	buf := t.buf
	t.attrs, t.scratch = t.attrs[:0], t.scratch[:0]
	plain = true
	for {
		next := skipSpace(buf, i)
		switch {
		case next == len(buf), buf[next] == '/' && next+1 == len(buf):
			return 0, false, errShort
		case buf[next] == '>':
			return next + 1, plain, nil
		case buf[next] == '/' && buf[next+1] == '>':
			return next + 2, plain, nil
		case next == i || buf[next] == '/' || buf[next] == '<':
			return 0, false, t.unexpected(next, "expected '>', '/>' or a space and an attribute")
		}
		if len(t.attrs) == cap(t.attrs) {
			t.attrs = slices.Grow(t.attrs, len(t.attrs)) // doubling leaves less garbage than append does
		}
		t.attrs = append(t.attrs, Attr{Offset: t.base + int64(next)})
		attr := &t.attrs[len(t.attrs)-1]
		i, err = t.scanAttr(next, attr)
		if err != nil {
			return 0, false, err
		}
		plain = len(t.attrs) == 1 && attr.Prefix == nil && string(attr.Local) != "xmlns"
	}
}

// scanAttr reads the attribute at i and returns the index after it.
func (t *Tokenizer) scanAttr(i int, attr *Attr) (int, error) {
	buf := t.buf
	// Most of the attributes in FHIR start this way.
	const usual = `value="`
	if i+len(usual) <= len(buf) && string(buf[i:i+len(usual)]) == usual {
		attr.Local = buf[i : i+len("value")]
		return t.scanValue(i+len(usual), '"', attr)
	}
	i, err := t.scanName(i, &attr.Name)
	if err != nil {
		return i, err
	}
	i = skipSpace(buf, i)
	if i == len(buf) || buf[i] != '=' {
		return i, t.unexpected(i, "expected '=' and a value after the name of an attribute")
	}
	i = skipSpace(buf, i+1)
	if i == len(buf) || buf[i] != '"' && buf[i] != '\'' {
		return i, t.unexpected(i, "expected the value of an attribute in quotes")
	}
	return t.scanValue(i+1, buf[i], attr)
}

// scanValue reads an attribute's value and returns the index after its closing quote.
func (t *Tokenizer) scanValue(start int, quote byte, attr *Attr) (i int, err error) {
	// A value is a view of the input, unless something in it has to be decoded.
	buf, verbatim := t.buf, true
	for i = start; ; {
		i = skipPlain(buf, i, quote)
		if i == len(buf) {
			return i, errShort
		}
		switch buf[i] {
		case quote:
			attr.Value = buf[start:i]
			if !verbatim {
				from := len(t.scratch)
				t.scratch = appendValue(t.scratch, attr.Value)
				attr.Value = t.scratch[from:]
			}
			return i + 1, nil
		case '<':
			return i, t.malformed(i, "an attribute's value cannot hold '<'; write it as &lt;, or supply a missing quote")
		case '&':
			verbatim = false
			i, err = t.scanReference(i)
		case '\t', '\n', '\r':
			verbatim = false
			i++
		default:
			i, err = t.char(i)
		}
		if err != nil {
			return i, err
		}
	}
}

func (t *Tokenizer) scanEndTag() error {
	if len(t.open) == 0 {
		return t.malformed(t.pos, "this end tag has no start tag")
	}
	// Nearly always the name is the right one, and '>' follows it at once.
	buf, top := t.buf, &t.open[len(t.open)-1]
	i := t.pos + 2 + len(top.name)
	if i >= len(buf) || buf[i] != '>' || string(buf[t.pos+2:i]) != string(top.name) {
		var err error
		i, err = t.scanAnyEndTag(top)
		if err != nil {
			return err
		}
	}
	t.closeElement()
	t.pos = i + 1
	return nil
}

// closeElement ends the innermost open element, and its namespace declarations.
func (t *Tokenizer) closeElement() {
	depth := len(t.open) - 1
	t.open, t.settled = t.open[:depth], min(t.settled, depth)
	t.unbind(depth)
}

// scanAnyEndTag returns the index of the '>' of an end tag that has white space
// in it, or says what is wrong with it.
func (t *Tokenizer) scanAnyEndTag(top *element) (int, error) {
	var name Name
	i, err := t.scanName(t.pos+2, &name)
	if err != nil {
		return i, err
	}
	if string(t.buf[t.pos+2:i]) != string(top.name) {
		message := "this end tag does not match the element that is open"
		if line, column := t.Position(top.offset); line > 0 {
			message += fmt.Sprintf(", which starts at line %d, column %d", line, column)
		}
		return i, t.malformed(t.pos, message)
	}
	i = skipSpace(t.buf, i)
	if i == len(t.buf) || t.buf[i] != '>' {
		return i, t.unexpected(i, "expected '>' to close the end tag")
	}
	return i, nil
}
