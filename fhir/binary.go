package fhir

import (
	"encoding/base64"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// A Base64Binary is a sequence of bytes. It stays encoded until Bytes is called.
type Base64Binary struct {
	primitive `fhir:"base64Binary"`
}

// NewBase64Binary returns text, which is base64 already, as a Base64Binary. It
// is absent if text is empty.
func NewBase64Binary(text string) Base64Binary { return Base64Binary{primitive{text: text}} }

// Base64BinaryOf encodes data.
func Base64BinaryOf(data []byte) Base64Binary {
	return NewBase64Binary(base64.StdEncoding.EncodeToString(data))
}

// Value returns the base64 text as it was written, or "" if there is none.
func (p Base64Binary) Value() string { return p.text }

// Bytes decodes the value, anew on each call.
func (p Base64Binary) Bytes() ([]byte, error) {
	text := p.text
	if strings.ContainsAny(text, " \t") { // the decoder skips only line breaks
		text = strings.NewReplacer(" ", "", "\t", "").Replace(text)
	}
	data, err := base64.StdEncoding.DecodeString(text)
	if err != nil || len(data) == 0 {
		return nil, conversionError(p.primitive, rules.Base64Binary)
	}
	return data, nil
}
