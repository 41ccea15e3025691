package input

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// errInvalid is how a decoder stops at bytes that mean nothing in its encoding.
var errInvalid = errors.New("invalid bytes")

// A transcoder reads text of another encoding as UTF-8. It follows the position
// in what it has handed out, to say where a fault is.
type transcoder struct {
	text     io.Reader
	encoding string
	at       position
	fault    *Error
}

func newTranscoder(r io.Reader, enc encoding) *transcoder {
	return &transcoder{text: transform.NewReader(r, enc.decoder), encoding: enc.name}
}

func (t *transcoder) Read(p []byte) (int, error) {
	n, err := t.text.Read(p)
	t.at.advance(p[:n])
	if errors.Is(err, errInvalid) {
		t.fault = t.at.fault(codeEncoding,
			"the bytes here are not valid "+t.encoding+", which the file appears to be in; save it as UTF-8")
		return n, t.fault
	}
	return n, err
}

// strict makes a decoder fail where it would write a replacement character.
type strict struct{ transform.Transformer }

func (s strict) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	written, read, err = s.Transformer.Transform(dst, src, atEOF)
	if i := bytes.Index(dst[:written], []byte("\uFFFD")); i >= 0 {
		return i, read, errInvalid
	}
	return written, read, err
}

// ascii decodes US-ASCII, which browsers' tables would take for Windows-1252.
type ascii struct{ transform.NopResetter }

func (ascii) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	for i, c := range src {
		switch {
		case c >= utf8.RuneSelf:
			return i, i, errInvalid
		case i == len(dst):
			return i, i, transform.ErrShortDst
		}
		dst[i] = c
	}
	return len(src), len(src), nil
}

// wide decodes UTF-16 and UTF-32, in which U+FFFD is a character like any other.
type wide struct {
	transform.NopResetter
	size  int // bytes in a code unit
	order binary.ByteOrder
}

func (w wide) unit(b []byte) rune {
	if w.size == 2 {
		return rune(w.order.Uint16(b))
	}
	return rune(w.order.Uint32(b))
}

// next returns the first character of src, or a size of 0 if src ends within it.
func (w wide) next(src []byte) (r rune, size int) {
	if len(src) < w.size {
		return 0, 0
	}
	r = w.unit(src)
	if w.size == 4 || !utf16.IsSurrogate(r) {
		return r, w.size
	}
	if len(src) < 4 {
		return 0, 0
	}
	if pair := utf16.DecodeRune(r, w.unit(src[2:])); pair != utf8.RuneError {
		return pair, 4
	}
	return r, 2
}

func (w wide) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		r, size := w.next(src[read:])
		switch {
		case size == 0 && !atEOF:
			return written, read, transform.ErrShortSrc
		case size == 0 || !utf8.ValidRune(r):
			return written, read, errInvalid
		case len(dst)-written < utf8.RuneLen(r):
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}
