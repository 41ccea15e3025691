package fhir

import (
	"strconv"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// A Boolean is true or false. Its zero value is absent, not false.
type Boolean struct {
	primitive `fhir:"boolean"`
}

// NewBoolean returns b as a Boolean.
func NewBoolean(b bool) Boolean { return Boolean{primitive{text: strconv.FormatBool(b)}} }

// Value reports whether the value is true. It is false if there is no valid value.
func (p Boolean) Value() bool { return p.text == "true" }

// Bool is like Value, but fails if there is no valid value.
func (p Boolean) Bool() (bool, error) {
	if !rules.R4.Valid(rules.Boolean, p.text) {
		return false, conversionError(p.primitive, rules.Boolean)
	}
	return p.Value(), nil
}
