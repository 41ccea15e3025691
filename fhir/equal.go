package fhir

// The operator == compares the ids and extensions of two primitives by address.
// These methods compare them by content. Packages such as go-cmp look for them.

// Equal reports whether both have the same text, id and extensions.
func (p String) Equal(q String) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Markdown) Equal(q Markdown) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Code) Equal(q Code) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p ID) Equal(q ID) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p URI) Equal(q URI) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p URL) Equal(q URL) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Canonical) Equal(q Canonical) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p OID) Equal(q OID) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p UUID) Equal(q UUID) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p XHTML) Equal(q XHTML) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Boolean) Equal(q Boolean) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Integer) Equal(q Integer) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Integer64) Equal(q Integer64) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p PositiveInt) Equal(q PositiveInt) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p UnsignedInt) Equal(q UnsignedInt) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Decimal) Equal(q Decimal) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Date) Equal(q Date) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p DateTime) Equal(q DateTime) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Instant) Equal(q Instant) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Time) Equal(q Time) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p Base64Binary) Equal(q Base64Binary) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
//
//go:noinline
func (p Enum[T]) Equal(q Enum[T]) bool { return p == q || Equal(new(p), new(q)) }

// Equal reports whether both have the same text, id and extensions.
func (p DynamicPrimitive) Equal(q DynamicPrimitive) bool { return Equal(&p, &q) }
