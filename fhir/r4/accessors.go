package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// The methods in this file may be called on nil, which stands for an absent element.

// Parts takes the literal reference apart. All parts are empty if there is none.
func (r *Reference) Parts() fhir.ReferenceParts {
	return fhir.ParseReference(fhir.OrEmpty(r).Reference.Value())
}

// CodeIn returns the concept's first code from a system, or "".
func (c *CodeableConcept) CodeIn(system string) string {
	for _, coding := range fhir.OrEmpty(c).Coding {
		if coding.System.Value() == system && coding.Code.HasValue() {
			return coding.Code.Value()
		}
	}
	return ""
}

// HasCode reports whether any coding of the concept is a code from a system.
func (c *CodeableConcept) HasCode(system, code string) bool {
	for _, coding := range fhir.OrEmpty(c).Coding {
		if coding.System.Value() == system && coding.Code.Value() == code {
			return true
		}
	}
	return false
}

// LinkURL returns the URL of the first link with a relation such as "next", or "".
func (b *Bundle) LinkURL(relation string) string {
	for _, link := range fhir.OrEmpty(b).Link {
		if link.Relation.String() == relation {
			return link.URL.Value()
		}
	}
	return ""
}
