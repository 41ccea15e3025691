package jsonwrite

import (
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// literal writes the value of a primitive.
func (w *writer) literal(buf []byte, v schema.Value) []byte {
	if v.JSONLiteral() == rules.StringLiteral {
		return w.stringValue(buf, v, v.Text())
	}
	buf = append(buf, strings.TrimPrefix(v.Text(), "+")...) // XML may sign an integer
	return append(buf, ',')
}

// stringValue writes s, the text of the primitive v, as a string.
func (w *writer) stringValue(buf []byte, v schema.Value, s string) []byte {
	start, end := len(buf), len(buf)+len(s)+len(`"",`)
	buf = slices.Grow(buf, end-start)[:end]
	if !copyIfPlain(buf[start+1:end-2], s) {
		return append(w.quote(buf[:start], v, s), ',')
	}
	buf[start], buf[end-2], buf[end-1] = '"', '"', ','
	return buf
}

// copyIfPlain copies s to dst, which is as long, and reports whether it is plain.
// Most of the time of writing goes here, so a text of usual length is copied and
// checked in one pass, a word at a time.
func copyIfPlain(dst []byte, s string) bool {
	n := len(s)
	if n < 8 || n >= longText {
		copy(dst, s)
		return isPlain(s)
	}
	dst = dst[:n]
	last := word.Load(s[n-8:]) // it may overlap the word before
	binary.LittleEndian.PutUint64(dst[n-8:], last)
	special := word.JSONSpecial(last)
	for i := 0; i < n-8; i += 8 {
		x := word.Load(s[i : i+8])
		binary.LittleEndian.PutUint64(dst[i:i+8], x)
		special |= word.JSONSpecial(x)
	}
	return special == 0
}

// quote writes a string that belongs to the element v, without a comma.
func (w *writer) quote(buf []byte, v schema.Value, s string) []byte {
	if isPlain(s) {
		return append(append(append(buf, '"'), s...), '"')
	}
	buf, err := jsontext.AppendQuote(buf, s)
	if err != nil {
		w.Fail(v, "the text is not valid UTF-8")
	}
	return buf
}

// longText is the length from which the standard library's searches, which use
// vector instructions, are worth their calls.
const longText = 128

// isPlain reports whether s is ASCII that needs no escapes.
func isPlain(s string) bool {
	if len(s) >= longText {
		return strings.IndexByte(s, '"') < 0 && strings.IndexByte(s, '\\') < 0 && isPrintable(s)
	}
	for i := range len(s) {
		if c := s[i]; c < ' ' || c >= utf8.RuneSelf || c == '"' || c == '\\' {
			return false
		}
	}
	return true
}

// isPrintable reports whether s, which has at least 32 bytes, is ASCII without
// control characters.
func isPrintable(s string) bool {
	// A byte is printable if its top bit is clear, both before and after a space is
	// subtracted. A borrow comes only from a byte that is not.
	const spaces, topBits = 0x2020202020202020, 0x8080808080808080
	block := func(s string) uint64 {
		a, b, c, d := word.Load(s[0:8]), word.Load(s[8:16]), word.Load(s[16:24]), word.Load(s[24:32])
		return a | b | c | d | (a - spaces) | (b - spaces) | (c - spaces) | (d - spaces)
	}
	marked := block(s[len(s)-32:]) // it may overlap the block before
	for ; len(s) > 32; s = s[32:] {
		marked |= block(s[:32])
	}
	return marked&topBits == 0
}
