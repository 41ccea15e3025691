package definitions

import (
	"bytes"
	"slices"

	"github.com/goccy/go-json/jsontext"
)

// scanned is what a first look at a JSON resource tells.
type scanned struct {
	header
	// resourceType is empty if the text is not JSON, or is broken before naming one.
	resourceType string
	// The value of the member "text" lies between these offsets, if the scan came by it.
	narrativeStart, narrativeEnd int64
}

// scanJSON reads as little of a resource as is needed to index it.
func scanJSON(text []byte) (found scanned, err error) {
	d := jsontext.NewDecoder(bytes.NewBuffer(text), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	if d.PeekKind() != '{' {
		return found, nil
	}
	if _, err := d.ReadToken(); err != nil {
		return found, err
	}
	for d.PeekKind() != '}' && !found.isEnough() {
		token, err := d.ReadToken()
		if err != nil {
			return found, err
		}
		name, start := token.String(), d.InputOffset()
		if err := scanValue(d, found.fieldFor(name)); err != nil {
			return found, err
		}
		switch name {
		case "text":
			found.narrativeStart, found.narrativeEnd = start, d.InputOffset()
		case "resourceType":
			found.class, _ = classOf(found.resourceType)
		}
	}
	return found, nil
}

// fieldFor returns where the value of a member goes, or nil.
func (s *scanned) fieldFor(member string) *string {
	switch member {
	case "resourceType":
		return &s.resourceType
	case "id":
		return &s.id
	case "url":
		return &s.url
	case "version":
		return &s.version
	case "name":
		return &s.name
	case "supplements":
		return &s.supplements
	case "valueSet":
		return &s.valueSet
	}
	return nil
}

// isEnough reports whether the rest of the resource can add nothing to its header.
func (s *scanned) isEnough() bool {
	if s.resourceType == "" {
		return false
	}
	c, isDefinition := classOf(s.resourceType)
	return !isDefinition || c != codeSystemClass && s.url != "" && s.version != "" && (c != structureClass || s.name != "")
}

// scanValue passes over a value, and stores its text in target unless that is nil.
func scanValue(d *jsontext.Decoder, target *string) error {
	if kind := d.PeekKind(); target == nil || kind != '"' && kind != '0' {
		return d.SkipValue()
	}
	token, err := d.ReadToken()
	if err == nil {
		*target = token.String()
	}
	return err
}

// withoutNarrative returns a copy of the scanned text in which the narrative is empty.
// Validation has no use for it, and it is often the larger part of a definition.
func (s *scanned) withoutNarrative(text []byte) []byte {
	if s.narrativeEnd == 0 {
		return bytes.Clone(text)
	}
	return slices.Concat(text[:s.narrativeStart], []byte(":{}"), text[s.narrativeEnd:])
}
