package r4

import (
	"cmp"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// The methods in this file may be called on nil, which stands for an absent element.
// They go by FHIR names, and so also find data that came in the wrong shape.

// Parts takes the literal reference apart. All parts are empty if there is none.
func (r *Reference) Parts() fhir.ReferenceParts {
	v := schema.ValueOf(r)
	// A Reference that came as a string has that under "value".
	return fhir.ParseReference(cmp.Or(v.ChildText("reference"), v.ChildText("value")))
}

// CodeIn returns the concept's first code from a system, or "".
func (c *CodeableConcept) CodeIn(system string) string {
	for coding := range schema.ValueOf(c).Children("coding") {
		if code := coding.ChildText("code"); code != "" && coding.ChildText("system") == system {
			return code
		}
	}
	return ""
}

// HasCode reports whether any coding of the concept is a code from a system.
func (c *CodeableConcept) HasCode(system, code string) bool {
	for coding := range schema.ValueOf(c).Children("coding") {
		if coding.ChildText("code") == code && coding.ChildText("system") == system {
			return true
		}
	}
	return false
}

// LinkURL returns the URL of the first link with a relation such as "next", or "".
func (b *Bundle) LinkURL(relation string) string {
	for link := range schema.ValueOf(b).Children("link") {
		if link.ChildText("relation") == relation {
			return link.ChildText("url")
		}
	}
	return ""
}
