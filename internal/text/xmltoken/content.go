package xmltoken

import "bytes"

// scanText reads character data up to the next markup.
func (t *Tokenizer) scanText() (err error) {
	if len(t.open) == 0 {
		return t.unexpected(t.pos, "text cannot stand outside the root element")
	}
	for buf, i := t.buf, t.pos; ; {
		i = skipPlain(buf, i, ']')
		if i == len(buf) {
			return errShort
		}
		switch buf[i] {
		case '<':
			t.text, t.escaped, t.pos = buf[t.pos:i], true, i
			return nil
		case '\n', '\r', '\t':
			i++
		case '&':
			i, err = t.scanReference(i)
		case ']':
			if found, _ := startsWith(buf[i:], "]]>"); found {
				return t.malformed(i, "text cannot hold ']]>'; write its '>' as &gt;")
			}
			i++
		default:
			i, err = t.char(i)
		}
		if err != nil {
			return err
		}
	}
}

// scanUntil reads characters from start up to a delimiter, makes them the current
// text, and returns the index after the delimiter.
func (t *Tokenizer) scanUntil(start int, delimiter string) (i int, err error) {
	for i = start; ; {
		i = skipPlain(t.buf, i, delimiter[0])
		if found, _ := startsWith(t.buf[i:], delimiter); found {
			t.text, t.escaped = t.buf[start:i], false
			return i + len(delimiter), nil
		}
		i, err = t.char(i)
		if err != nil {
			return i, err
		}
	}
}

// scanBang reads the markup that starts with "<!".
func (t *Tokenizer) scanBang() (Kind, error) {
	rest := t.buf[t.pos:]
	comment, shortComment := startsWith(rest, "<!--")
	cdata, shortCDATA := startsWith(rest, "<![CDATA[")
	doctype, shortDoctype := startsWith(rest, "<!DOCTYPE")
	switch {
	case comment:
		return Comment, t.scanComment()
	case cdata:
		return CDATA, t.scanCDATA()
	case doctype:
		return Done, t.malformed(t.pos, "FHIR does not allow a DOCTYPE; remove it")
	case shortComment || shortCDATA || shortDoctype:
		return Done, errShort
	}
	return Done, t.malformed(t.pos, "expected a comment or a CDATA section after '<!'")
}

func (t *Tokenizer) scanComment() error {
	i, err := t.scanUntil(t.pos+len("<!--"), "--")
	switch {
	case err != nil:
		return err
	case i == len(t.buf):
		return errShort
	case t.buf[i] != '>':
		return t.malformed(i-2, "a comment cannot hold '--'")
	}
	t.pos, t.stage = i+1, max(t.stage, beforeRoot)
	return nil
}

func (t *Tokenizer) scanCDATA() error {
	if len(t.open) == 0 {
		return t.malformed(t.pos, "a CDATA section cannot stand outside the root element")
	}
	i, err := t.scanUntil(t.pos+len("<![CDATA["), "]]>")
	if err == nil {
		t.pos = i
	}
	return err
}

// scanInstruction reads a processing instruction, or the XML declaration, for
// which it returns Done.
func (t *Tokenizer) scanInstruction() (Kind, error) {
	start := t.pos + len("<?")
	i, err := t.scanNamePart(start)
	if err != nil {
		return Done, err
	}
	closed, short := startsWith(t.buf[i:], "?>")
	if short {
		return Done, errShort
	}
	if !closed && !isSpace(t.buf[i]) {
		return Done, t.unexpected(i, "expected a space or '?>' after the target of a processing instruction")
	}
	end, err := t.scanUntil(start, "?>")
	if err != nil {
		return Done, err
	}
	kind := Instruction
	if target := t.buf[start:i]; bytes.EqualFold(target, []byte("xml")) {
		switch {
		case t.stage != beforeAnything:
			return Done, t.malformed(t.pos, "an XML declaration can only stand at the start of the document")
		case string(target) != "xml" || !validDeclaration(t.text[len(target):]):
			return Done, t.malformed(t.pos, `expected an XML declaration like <?xml version="1.0" encoding="UTF-8"?>`)
		}
		kind = Done
	}
	t.pos, t.stage = end, max(t.stage, beforeRoot)
	return kind, nil
}

// validDeclaration checks what stands between "<?xml" and "?>".
func validDeclaration(rest []byte) bool {
	version, rest, _ := cutSetting(rest, "version")
	minor, ok := bytes.CutPrefix(version, []byte("1."))
	if !ok || len(minor) == 0 || len(bytes.Trim(minor, "0123456789")) > 0 {
		return false
	}
	encoding, rest, ok := cutSetting(rest, "encoding")
	if ok && !isEncodingName(encoding) {
		return false
	}
	standalone, rest, ok := cutSetting(rest, "standalone")
	if ok && string(standalone) != "yes" && string(standalone) != "no" {
		return false
	}
	return skipSpace(rest, 0) == len(rest)
}

func isEncodingName(name []byte) bool {
	return len(name) > 0 && nameClass[name[0]] == startsName && name[0] != '_' && skipNameBytes(name, 0) == len(name)
}

// cutSetting cuts white space and name="value" from the start of b, if they are there.
func cutSetting(b []byte, name string) (value, rest []byte, ok bool) {
	i := skipSpace(b, 0)
	if found, _ := startsWith(b[i:], name); i == 0 || !found {
		return nil, b, false
	}
	i = skipSpace(b, i+len(name))
	if i == len(b) || b[i] != '=' {
		return nil, b, false
	}
	i = skipSpace(b, i+1)
	if i == len(b) || b[i] != '"' && b[i] != '\'' {
		return nil, b, false
	}
	quote := b[i : i+1]
	value, rest, ok = bytes.Cut(b[i+1:], quote)
	if !ok {
		return nil, b, false
	}
	return value, rest, true
}
