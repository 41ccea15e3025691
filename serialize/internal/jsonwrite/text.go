package jsonwrite

import (
	"encoding/binary"
	"slices"
	"strings"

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

// stringValue writes s, the text of the primitive v, as a string. Most of the time
// goes here, so it copies and checks s in one pass, a word at a time, and starts
// again in the rare case that something needs a closer look.
func (w *writer) stringValue(buf []byte, v schema.Value, s string) []byte {
	start, n := len(buf), len(s)
	buf = slices.Grow(buf, n+len(`"",`))[:start+n+len(`"",`)]
	out := buf[start+1:]
	var special uint64
	switch {
	case n >= 8:
		for i := 0; i < n-8; i += 8 {
			x := word.Load(s[i : i+8])
			special |= word.JSONSpecial(x)
			binary.LittleEndian.PutUint64(out[i:i+8], x)
		}
		x := word.Load(s[n-8:]) // it may overlap the word before
		special |= word.JSONSpecial(x)
		binary.LittleEndian.PutUint64(out[n-8:], x)
	default:
		for i := range n {
			special |= word.JSONSpecial(uint64(s[i])) & 0xFF
			out[i] = s[i]
		}
	}
	if special != 0 {
		return append(w.quote(buf[:start], v, s), ',')
	}
	buf[start], out[n], out[n+1] = '"', '"', ','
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

// isPlain reports whether s is ASCII that needs no escapes.
func isPlain(s string) bool {
	var special uint64
	if len(s) < 8 {
		for i := range len(s) {
			special |= word.JSONSpecial(uint64(s[i])) & 0xFF
		}
		return special == 0
	}
	// The last word may overlap the one before it.
	special = word.JSONSpecial(word.Load(s[len(s)-8:]))
	for ; len(s) > 8 && special == 0; s = s[8:] {
		special = word.JSONSpecial(word.Load(s))
	}
	return special == 0
}
