package jsonwrite

import (
	"encoding/binary"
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

// stringValue writes s, the text of the primitive v, as a string. Most of the time of
// writing goes here, so a text of usual length is copied and checked in one pass.
func (w *writer) stringValue(buf []byte, v schema.Value, s string) []byte {
	n, start := len(s), len(buf)
	if n < 8 || n >= longText || cap(buf)-start < n+len(`"",`) {
		return append(w.quote(buf, v, s), ',')
	}
	buf = buf[:start+n+len(`"",`)]
	buf[start], buf[len(buf)-2], buf[len(buf)-1] = '"', '"', ','
	dst := buf[start+1:][:n]

	last := word.Load(s[n-8:]) // It may overlap the word before.
	binary.LittleEndian.PutUint64(dst[n-8:], last)
	special := word.JSONSpecial(last)
	for i := 0; i < n-8; i += 8 {
		x := word.Load(s[i : i+8])
		binary.LittleEndian.PutUint64(dst[i:i+8], x)
		special |= word.JSONSpecial(x)
	}
	if special != 0 {
		return append(w.quote(buf[:start], v, s), ',')
	}
	return buf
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

// longText is the length from which vector instructions are worth their calls.
const longText = 64

// isPlain reports whether s is ASCII that needs no escapes.
func isPlain(s string) bool {
	if len(s) >= word.BlockSize {
		// The last block may overlap the one before it.
		return len(s)-word.PlainBlocks(s) < word.BlockSize && word.PlainBlocks(s[len(s)-word.BlockSize:]) > 0
	}
	for i := range len(s) {
		if c := s[i]; c < ' ' || c >= utf8.RuneSelf || c == '"' || c == '\\' {
			return false
		}
	}
	return true
}
