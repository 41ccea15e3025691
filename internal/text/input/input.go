// Package input takes files as people save them. It turns the bytes of any
// usual encoding into UTF-8, tells JSON from XML, and names what is neither.
//
// UTF-8 is passed on unchecked, because the parsers check it as they go. No
// other encoding ever yields a replacement character for bytes that are wrong.
package input

import (
	"bytes"
	"fmt"
	"io"
)

// The codes of an [Error].
const (
	codeEncoding = "READ103"
	codeNotFHIR  = "READ104"
)

// An Error is a fault in the data, as opposed to a failure to read it.
type Error struct {
	Code         string // READ103 or READ104
	Line, Column int    // from 1, in characters
	Message      string // free of the document's content
}

func (e *Error) Error() string {
	return fmt.Sprintf("%d:%d: %s %s", e.Line, e.Column, e.Code, e.Message)
}

// Decode returns data as UTF-8 without a byte order mark. Data that is UTF-8
// already is neither copied nor read beyond its XML declaration. With an error
// comes the text that precedes the fault.
//
// An XML declaration is left as it is, so the result must not be decoded again.
func Decode(data []byte) (utf8 []byte, err *Error) {
	enc, err := sniff(data)
	if err != nil {
		return nil, err
	}
	data = data[enc.mark:]
	if enc.decoder == nil {
		return data, nil
	}
	text := newTranscoder(bytes.NewReader(data), enc)
	out := bytes.NewBuffer(make([]byte, 0, len(data)+bytes.MinRead))
	_, _ = io.Copy(out, text) // a bytes.Reader cannot fail, which leaves text.fault
	return out.Bytes(), text.fault
}

// IsEOF reports whether err is the orderly end of a stream. An error that only
// wraps io.EOF, as that of a dropped connection may, is a failure.
func IsEOF(err error) bool {
	return err == io.EOF //nolint:errorlint // io.Reader ends with io.EOF itself
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\r' || c == '\t' }

func trimSpace(b []byte) []byte {
	for len(b) > 0 && isSpace(b[0]) {
		b = b[1:]
	}
	return b
}

func hasPrefix(b []byte, prefix string) bool {
	return len(b) >= len(prefix) && string(b[:len(prefix)]) == prefix
}

// A position counts the lines and characters that precede a place in UTF-8 text.
type position struct {
	lines, columns int
	afterCR        bool
}

func (p *position) advance(text []byte) {
	for _, c := range text {
		switch {
		case c == '\n' && p.afterCR:
		case c == '\n' || c == '\r':
			p.lines++
			p.columns = 0
		case c&0xC0 != 0x80:
			p.columns++
		}
		p.afterCR = c == '\r'
	}
}

func (p *position) fault(code, message string) *Error {
	return &Error{Code: code, Line: p.lines + 1, Column: p.columns + 1, Message: message}
}

// faultAt returns an error at the start of rest, which is a suffix of text.
func faultAt(text, rest []byte, code, message string) *Error {
	var p position
	p.advance(text[:len(text)-len(rest)])
	return p.fault(code, message)
}
