package fhir

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// The errors of converting a primitive. Neither ever quotes the value.
var (
	// ErrNoValue means that the primitive is absent or has only extensions.
	ErrNoValue = errors.New("fhir: the primitive has no value")
	// ErrInvalidValue means that the primitive's text breaks the rule of its type.
	ErrInvalidValue = errors.New("fhir: invalid value")
)

// primitive is what all primitive types are made of. Package schema relies on
// its layout.
type primitive struct {
	text      string
	companion *Element // nil nearly always
}

// String returns the text as it came, valid or not, or "" if there is no value.
func (p primitive) String() string { return p.text }

// IsZero reports whether the primitive is absent: it has no value, no id and no
// extensions.
func (p primitive) IsZero() bool { return p == primitive{} }

// HasValue reports whether the primitive has a value, as opposed to being
// absent or having only extensions.
func (p primitive) HasValue() bool {
	return p.text != "" || p.companion != nil && p.companion.annex != nil && p.companion.annex.Literal != rules.Untyped
}

// HasOverflow reports whether the primitive has members other than its id and
// its extensions.
func (p primitive) HasOverflow() bool { return p.companion != nil && p.companion.HasOverflow() }

// ElementID returns the id of the element, or "".
func (p primitive) ElementID() string {
	if p.companion == nil {
		return ""
	}
	return p.companion.ID.text
}

// Extensions returns the primitive's extensions.
func (p primitive) Extensions() []Extension {
	if p.companion == nil {
		return nil
	}
	return slices.Clip(p.companion.Extension)
}

// FindExtension returns the primitive's first extension with a URL, or nil.
func (p primitive) FindExtension(url string) *Extension { return p.companion.FindExtension(url) }

// SetElementID sets the id of the element. Copies of the primitive keep theirs.
func (p *primitive) SetElementID(id string) {
	p.own().ID = NewString(id)
	p.tidy()
}

// SetExtensions replaces the primitive's extensions. Copies of the primitive
// keep theirs.
func (p *primitive) SetExtensions(extensions ...Extension) {
	p.own().Extension = extensions
	p.tidy()
}

// own gives p a companion that it shares with no copy of itself.
func (p *primitive) own() *Element {
	if p.companion == nil {
		p.companion = new(Element)
	} else {
		p.companion = Clone(p.companion)
	}
	return p.companion
}

// tidy drops a companion that holds nothing, so that an empty primitive is absent.
func (p *primitive) tidy() {
	if c := p.companion; c != nil && !schema.ValueOf(c).HasChildren() && (c.annex == nil || c.annex.Literal == rules.Untyped) {
		p.companion = nil
	}
}

func (*primitive) isBase()     {}
func (*primitive) isDatatype() {}

// conversionError says why p cannot be converted as a value of type t.
func (p primitive) conversionError(t rules.Type) error {
	if !p.HasValue() {
		return ErrNoValue
	}
	return fmt.Errorf("%w for the type %s", ErrInvalidValue, t)
}
