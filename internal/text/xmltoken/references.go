package xmltoken

import (
	"bytes"
	"fmt"
	"html"
	"strconv"
	"strings"
	"unicode/utf8"
)

// scanReference checks the reference at start and returns the index after it.
func (t *Tokenizer) scanReference(start int) (int, error) {
	buf, i := t.buf, start+1
	if i < len(buf) && buf[i] == '#' {
		i++
	}
	i = skipNameBytes(buf, i)
	switch {
	case i == len(buf):
		return i, errShort
	case buf[i] != ';' || i == start+1:
		return i, t.malformed(start, "'&' starts a reference that ends in ';'; write a plain '&' as &amp;")
	}
	name := buf[start+1 : i]
	switch r := referent(name); {
	case IsChar(r):
		return i + 1, nil
	case r >= 0:
		return i, t.malformed(start, fmt.Sprintf("XML does not allow the character %U, even as a reference", r))
	case name[0] == '#':
		return i, t.malformed(start, "expected a character reference like &#160; or &#xA0;")
	}
	return i, t.malformed(start, unknownEntity(string(buf[start:i+1])))
}

// unknownEntity explains a reference to an entity that XML does not define. It
// repeats only the names that HTML defines, since another may be anyone's text.
func unknownEntity(reference string) string {
	// Of an unknown name HTML decodes no more than a prefix, which leaves the ';'.
	text := html.UnescapeString(reference) // x/net/html would build its table as every program starts
	if text != ";" && strings.HasSuffix(text, ";") {
		return "XML defines only the entities &lt; &gt; &amp; &quot; and &apos;; write a plain '&' as &amp;"
	}
	var numeric []byte
	for _, r := range text {
		numeric = fmt.Appendf(numeric, "&#%d;", r)
	}
	return fmt.Sprintf("%s is an entity of HTML that XML does not define; write %s instead", reference, numeric)
}

// referent returns the character that what stands between '&' and ';' refers to, or -1.
func referent(name []byte) rune {
	switch string(name) {
	case "lt":
		return '<'
	case "gt":
		return '>'
	case "amp":
		return '&'
	case "quot":
		return '"'
	case "apos":
		return '\''
	}
	switch {
	case len(name) > 2 && name[0] == '#' && name[1] == 'x':
		return codePoint(name[2:], 16)
	case len(name) > 1 && name[0] == '#':
		return codePoint(name[1:], 10)
	}
	return -1
}

// codePoint returns the number that digits spell, or -1 if that is no code point.
func codePoint(digits []byte, base int) rune {
	n, err := strconv.ParseUint(string(digits), base, 32)
	if err != nil || n > utf8.MaxRune {
		return -1
	}
	return rune(n)
}

// appendReference appends the character for the checked reference that raw
// starts with, and returns what follows it.
func appendReference(dst, raw []byte) (out, rest []byte) {
	end := bytes.IndexByte(raw, ';')
	return utf8.AppendRune(dst, referent(raw[1:end])), raw[end+1:]
}

// afterLineEnd returns what follows the CR or CR LF that raw starts with.
func afterLineEnd(raw []byte) []byte {
	if len(raw) > 1 && raw[1] == '\n' {
		return raw[2:]
	}
	return raw[1:]
}

// appendValue appends the value of an attribute that was written as raw. A line
// end or a tab becomes a space, unless it was written as a reference.
func appendValue(dst, raw []byte) []byte {
	for {
		i := skipPlain(raw, 0, '&')
		dst, raw = append(dst, raw[:i]...), raw[i:]
		if len(raw) == 0 {
			return dst
		}
		switch raw[0] {
		case '&':
			dst, raw = appendReference(dst, raw)
		case '\r':
			dst, raw = append(dst, ' '), afterLineEnd(raw)
		case '\n', '\t':
			dst, raw = append(dst, ' '), raw[1:]
		default:
			dst, raw = append(dst, raw[0]), raw[1:]
		}
	}
}

// appendText appends raw with each line end as LF and, if it is escaped, with its
// references replaced.
func appendText(dst, raw []byte, escaped bool) []byte {
	special := "\r"
	if escaped {
		special = "\r&"
	}
	for {
		i := bytes.IndexAny(raw, special)
		if i < 0 {
			return append(dst, raw...)
		}
		dst, raw = append(dst, raw[:i]...), raw[i:]
		if raw[0] == '&' {
			dst, raw = appendReference(dst, raw)
		} else {
			dst, raw = append(dst, '\n'), afterLineEnd(raw)
		}
	}
}
