package input

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"

	"golang.org/x/net/html/charset"
	"golang.org/x/text/transform"
)

// maxDeclaration bounds the search for the end of an XML declaration.
const maxDeclaration = 1024

// utf8Mark is the byte order mark in UTF-8.
const utf8Mark = "\uFEFF"

// An encoding says how to turn a document into UTF-8.
type encoding struct {
	name    string
	mark    int                   // the length of the byte order mark
	decoder transform.Transformer // nil for UTF-8; fails with errInvalid
}

// sniff detects the encoding from the start of a document. The bytes themselves
// outrank a declaration, which editors leave behind when they save a file anew.
func sniff(head []byte) (encoding, *Error) {
	switch {
	case hasPrefix(head, utf8Mark):
		return encoding{mark: len(utf8Mark)}, nil
	case len(head) >= 2 && (head[0] == 0 || head[1] == 0 || head[0] >= 0xFE):
		// UTF-16 and UTF-32 start with a zero byte nearby, or with a byte order mark.
		return sniffWide(head, startsDocument), nil
	}
	label := declaredEncoding(trimSpace(head))
	enc, ok := lookup(label)
	if !ok {
		return enc, faultAt(head, trimSpace(head), codeEncoding,
			fmt.Sprintf("the declared encoding %.40q is not known; save the file as UTF-8", label))
	}
	return enc, nil
}

// sniffWide recognises UTF-32 and UTF-16 by a first character that is a byte
// order mark or can start the text. Anything else is left for [Detect] to name.
func sniffWide(head []byte, canStart func(first rune) bool) encoding {
	for _, w := range [...]wide{
		{size: 4, order: binary.LittleEndian},
		{size: 4, order: binary.BigEndian},
		{size: 2, order: binary.LittleEndian},
		{size: 2, order: binary.BigEndian},
	} {
		if len(head) < w.size {
			continue
		}
		enc := encoding{name: "UTF-16", decoder: w}
		if w.size == 4 {
			enc.name = "UTF-32"
		}
		switch first := w.unit(head); {
		case first == '\uFEFF':
			enc.mark = w.size
			return enc
		case canStart(first):
			return enc
		}
	}
	return encoding{}
}

func startsDocument(first rune) bool { return strings.ContainsRune("{[< \t\r\n", first) }

// enoughToSniff reports whether further bytes cannot change what sniff says.
func enoughToSniff(head []byte) bool {
	if len(head) < 4 {
		return false
	}
	text := trimSpace(head)
	n := min(len(text), len("<?xml"))
	if string(text[:n]) != "<?xml"[:n] {
		return true
	}
	return len(text) >= maxDeclaration || bytes.IndexByte(text, '>') >= 0
}

// declaredEncoding returns the encoding that an XML declaration at the start of
// text names. Whether the declaration is well-formed is for the parser to say.
func declaredEncoding(text []byte) string {
	if !hasPrefix(text, "<?xml") || len(text) < 6 || !isSpace(text[5]) {
		return ""
	}
	declaration, _, _ := bytes.Cut(text[:min(len(text), maxDeclaration)], []byte(">"))
	_, rest, _ := bytes.Cut(declaration, []byte("encoding"))
	rest = trimSpace(rest)
	if !hasPrefix(rest, "=") {
		return ""
	}
	rest = trimSpace(rest[1:])
	if !hasPrefix(rest, `"`) && !hasPrefix(rest, "'") {
		return ""
	}
	label, _, closed := bytes.Cut(rest[1:], rest[:1])
	switch {
	case !closed:
		return ""
	case bytes.EqualFold(label, []byte("UTF-8")):
		return "" // the usual case, which need not allocate
	}
	return string(label)
}

// lookup finds the encoding for a label that was legible as single bytes. Such
// a document cannot be in UTF-16 or UTF-32, whatever it says: .NET declares
// UTF-16 when it writes to a string, which is then saved as UTF-8.
func lookup(label string) (enc encoding, ok bool) {
	switch strings.ToLower(label) {
	case "", "utf16", "utf-32", "utf-32le", "utf-32be":
		return encoding{}, true
	case "us-ascii", "ascii":
		return encoding{name: "US-ASCII", decoder: ascii{}}, true
	}
	legacy, name := charset.Lookup(label)
	switch name {
	case "utf-8", "utf-16le", "utf-16be":
		return encoding{}, true
	case "", "replacement", "x-user-defined":
		return encoding{}, false
	}
	return encoding{name: label, decoder: strict{legacy.NewDecoder()}}, true
}
