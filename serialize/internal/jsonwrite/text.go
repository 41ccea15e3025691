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

// stringValue writes s, the text of the primitive v, as a string. Much of the time of
// writing goes here, so plain text is copied and checked in one pass.
func (w *writer) stringValue(buf []byte, v schema.Value, s string) []byte {
	n, start := len(s), len(buf)
	if n < 4 {
		return append(w.quote(buf, v, s), ',')
	}
	buf = slices.Grow(buf, n+len(`"",`))[:start+n+len(`"",`)]
	buf[start], buf[len(buf)-2], buf[len(buf)-1] = '"', '"', ','
	dst := buf[start+1:][:n]

	// Short text goes in two halves, which may overlap. That needs no loop.
	var plain bool
	switch {
	case n >= word.BlockSize:
		plain = word.CopyLong(dst, s)
	case n >= 8:
		first, last := word.Load(s), word.Load(s[n-8:])
		binary.LittleEndian.PutUint64(dst, first)
		binary.LittleEndian.PutUint64(dst[n-8:], last)
		plain = word.JSONSpecial(first)|word.JSONSpecial(last) == 0
	default:
		first, last := word.LoadHalf(s), word.LoadHalf(s[n-4:])
		binary.LittleEndian.PutUint32(dst, first)
		binary.LittleEndian.PutUint32(dst[n-4:], last)
		plain = word.JSONSpecial(uint64(first)<<32|uint64(last)) == 0
	}
	if !plain {
		return append(w.escape(buf[:start], v, s), ',')
	}
	return buf
}

// quote writes a string that belongs to the element v, without a comma.
func (w *writer) quote(buf []byte, v schema.Value, s string) []byte {
	if isPlain(s) {
		return append(append(append(buf, '"'), s...), '"')
	}
	return w.escape(buf, v, s)
}

// escape is quote for a string that is known not to be plain.
func (w *writer) escape(buf []byte, v schema.Value, s string) []byte {
	buf, err := jsontext.AppendQuote(buf, s)
	if err != nil {
		w.Fail(v, "the text is not valid UTF-8")
	}
	return buf
}

// isPlain reports whether s is ASCII that needs no escapes.
func isPlain(s string) bool {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c >= utf8.RuneSelf || c == '"' || c == '\\' {
			return false
		}
	}
	return true
}
