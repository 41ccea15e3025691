// Package input takes files as people save them. It turns the bytes of any
// usual encoding into UTF-8, detects JSON and XML, and names what is neither.
//
// UTF-8 is passed on unchecked, because the parsers check it as they go. No
// other encoding ever yields a replacement character for bytes that are wrong.
package input

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"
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
func Decode(data []byte) (text []byte, err *Error) {
	enc, err := sniff(data)
	if err != nil {
		return nil, err
	}
	return decode(data, enc)
}

// DecodeText is [Decode] for plain text, which declares no encoding and may start
// with any character of ASCII.
func DecodeText(data []byte) (text []byte, err *Error) {
	if hasPrefix(data, utf8Mark) {
		return data[len(utf8Mark):], nil
	}
	return decode(data, sniffWide(data, func(first rune) bool { return first > 0 && first < utf8.RuneSelf }))
}

func decode(data []byte, enc encoding) (text []byte, err *Error) {
	data = data[enc.mark:]
	if enc.decoder == nil {
		return data, nil
	}
	source := newTranscoder(bytes.NewReader(data), enc)
	out := bytes.NewBuffer(make([]byte, 0, len(data)+bytes.MinRead))
	_, _ = io.Copy(out, source) // A bytes.Reader cannot fail, so the only error is source.fault.
	return out.Bytes(), source.fault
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
		case c == '\n' && p.afterCR: // The CR has ended the line already.
		case c == '\n' || c == '\r':
			p.lines++
			p.columns = 0
		case utf8.RuneStart(c):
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
