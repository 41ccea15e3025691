package fhir

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// PositionOf returns the line and column at which an element stood in the
// input. It needs the option deserialize.AnnotateLineInfo; ok is false without.
func PositionOf(x Base) (line, column int, ok bool) {
	if a := annexOf(x); a != nil && a.Line > 0 {
		return a.Line, a.Column, true
	}
	return 0, 0, false
}

// IssuesOf returns the issues that were found in a resource as it was read,
// those of the resources in it included. It needs the option
// deserialize.AnnotateResourceParseExceptions, and returns nil without.
func IssuesOf(r Resource) []Issue {
	if a := annexOf(r); a != nil {
		issues, _ := a.Issues.([]Issue)
		return slices.Clone(issues)
	}
	return nil
}

func annexOf(x Base) *schema.Annex {
	if v := handle(x); !v.IsZero() {
		return v.Annex()
	}
	return nil
}
