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
// its layout. The comment at the top of element.go explains go:noinline.
type primitive struct {
	// The tag is invalid on purpose, as that of Core.Overflow is.
	notForXML `xml:"only-whole-FHIR-resources-work-with-encoding/xml,attr,chardata"` //nolint:staticcheck,unused // see above

	text      string
	companion *Element // nil nearly always
}

// notForXML takes no room. Of unexported fields, encoding/xml reads the tags of
// only those that are embedded and are no structs.
type notForXML [0]byte //nolint:unused // only its tag is used

// String returns the text as it came, valid or not, or "" if there is no value.
func (p primitive) String() string { return p.text }

// IsZero reports whether the primitive is absent: it has no value, no id and no
// extensions.
//
//go:noinline
func (p primitive) IsZero() bool { return p.text == "" && p.companion == nil }

// HasValue reports whether the primitive has a value, as opposed to being
// absent or having only extensions.
//
//go:noinline
func (p primitive) HasValue() bool {
	if p.text != "" || p.companion == nil {
		return p.text != ""
	}
	// An empty string in the input is a value too, though an invalid one.
	annex := p.companion.Overflow.annex
	return annex != nil && annex.Literal != rules.Untyped
}

// HasOverflow reports whether the primitive has members other than its id and
// its extensions.
//
//go:noinline
func (p primitive) HasOverflow() bool { return p.companion != nil && p.companion.HasOverflow() }

// ElementID returns the id of the element, or "".
//
//go:noinline
func (p primitive) ElementID() string {
	if p.companion == nil {
		return ""
	}
	return p.companion.ID.text
}

// Extensions returns the primitive's extensions.
//
//go:noinline
func (p primitive) Extensions() []Extension {
	if p.companion == nil {
		return nil
	}
	return slices.Clip(p.companion.Extension)
}

// FindExtension returns the primitive's first extension with a URL, or nil.
//
//go:noinline
func (p primitive) FindExtension(url string) *Extension { return p.companion.FindExtension(url) }

// SetText replaces the value with the one that text spells, or removes it if text
// is empty. Unlike an assignment, it keeps the primitive's id and extensions.
//
//go:noinline
func (p *primitive) SetText(text string) {
	p.text = text
	if p.companion == nil || p.companion.Overflow.annex == nil {
		return
	}
	editCompanion(p, func(companion *Element) {
		// The kind of literal in which the old value came does not apply to the new one.
		companion.Overflow.annex.Literal = rules.Untyped
		// An old value that came as {"value":…} is in overflow.
		schema.ValueOf(companion).Delete("value")
	})
}

// SetElementID sets the id of the element. Copies of the primitive keep theirs.
//
//go:noinline
func (p *primitive) SetElementID(id string) {
	editCompanion(p, func(companion *Element) { companion.ID = NewString(id) })
}

// SetExtensions replaces the primitive's extensions. Copies of the primitive
// keep theirs.
//
//go:noinline
func (p *primitive) SetExtensions(extensions ...Extension) {
	editCompanion(p, func(companion *Element) { companion.Extension = extensions })
}

func (*primitive) isBase()     {}
func (*primitive) isDatatype() {}

// editCompanion changes the companion of p, but not that of any copy of p.
func editCompanion(p *primitive, edit func(companion *Element)) {
	edited := String{primitive{text: p.text, companion: Clone(OrEmpty(p.companion))}}
	edit(edited.companion)
	schema.ValueOf(&edited).DropEmptyCompanion()
	*p = edited.primitive
}

// conversionError says why p cannot be converted as a value of type t.
func conversionError(p primitive, t rules.Type) error {
	if !p.HasValue() {
		return ErrNoValue
	}
	return fmt.Errorf("%w for the type %s", ErrInvalidValue, t)
}
