package jsonwrite

import (
	"strings"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// literal writes the value of a primitive.
func (w *writer) literal(buf []byte, v schema.Value) []byte {
	if v.JSONLiteral() == rules.StringLiteral {
		buf = w.quote(buf, v, v.Text())
	} else {
		buf = append(buf, strings.TrimPrefix(v.Text(), "+")...) // XML may sign an integer
	}
	return append(buf, ',')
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
