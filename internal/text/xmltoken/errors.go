package xmltoken

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// A Fault is a class of [Error].
type Fault uint8

// The classes of error.
const (
	Malformed Fault = iota // not well-formed, or a DOCTYPE
	Encoding               // not UTF-8
	TooDeep                // beyond the limit on depth
	TooLarge               // beyond the limit on size
)

// An Error is a fault in the document.
type Error struct {
	Fault        Fault
	Offset       int64
	Line, Column int    // from 1, in characters
	Message      string // free of the document's content
}

func (e *Error) Error() string {
	return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message)
}

// errShort is how a scan says that it ran off the end of the window.
var errShort = errors.New("short window")

// fault returns an error at index i of the window.
func (t *Tokenizer) fault(fault Fault, i int, message string) error {
	offset := t.base + int64(i)
	line, column := t.Position(offset)
	return &Error{Fault: fault, Offset: offset, Line: line, Column: column, Message: message}
}

func (t *Tokenizer) malformed(i int, message string) error {
	return t.fault(Malformed, i, message)
}

func (t *Tokenizer) tooLarge() error {
	return t.fault(TooLarge, len(t.buf), fmt.Sprintf("the resource is larger than the limit of %d bytes", t.maxSize))
}

// unexpected explains why the character at i cannot stand there. If it could
// stand nowhere, that is the better explanation than the one given.
func (t *Tokenizer) unexpected(i int, message string) error {
	if _, err := t.char(i); err != nil {
		return err
	}
	return t.malformed(i, message)
}

// char checks that XML allows the character at i, and returns the index after it.
func (t *Tokenizer) char(i int) (int, error) {
	rest := t.buf[i:]
	r, size := utf8.DecodeRune(rest)
	switch {
	case r == utf8.RuneError && size <= 1 && !utf8.FullRune(rest):
		return i, errShort
	case r == utf8.RuneError && size == 1:
		return i, t.fault(Encoding, i,
			"the bytes here are not valid UTF-8; save the file as UTF-8, or name its encoding in the XML declaration")
	case !IsChar(r):
		return i, t.malformed(i, fmt.Sprintf("XML does not allow the character %U", r))
	}
	return i + size, nil
}
