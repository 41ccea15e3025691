package fhir

import "github.com/fhirkeep/fhirkeep/internal/model/stdjson"

// In FHIR JSON a primitive's id and extensions stand beside it, in its parent.
// A primitive that encoding/json meets on its own has no parent, so it is
// written as its value, or, if it has more than a value, as an object with the
// value under "value". An absent one is null.

// MarshalJSON implements json.Marshaler.
func (p String) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *String) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Markdown) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Markdown) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Code) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Code) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p ID) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *ID) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p URI) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *URI) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p URL) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *URL) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Canonical) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Canonical) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p OID) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *OID) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p UUID) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *UUID) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p XHTML) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *XHTML) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Boolean) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Boolean) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Integer) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Integer) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Integer64) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Integer64) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p PositiveInt) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *PositiveInt) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p UnsignedInt) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *UnsignedInt) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Decimal) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Decimal) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Date) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Date) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p DateTime) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *DateTime) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Instant) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Instant) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Time) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Time) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p Base64Binary) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *Base64Binary) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
//
//go:noinline
func (p Enum[T]) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
//
//go:noinline
func (p *Enum[T]) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (p DynamicPrimitive) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&p) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (p *DynamicPrimitive) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, p) }

// MarshalJSON implements json.Marshaler.
func (e DynamicElement) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&e) }

// UnmarshalJSON implements json.Unmarshaler, in the default mode.
func (e *DynamicElement) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, e) }
