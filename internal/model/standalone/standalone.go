// Package standalone finds a model for an extension or a primitive that stands
// alone. All releases share those types, so they have no model of their own.
package standalone

import (
	"slices"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// ModelOf returns the model by which x is judged: that of its own release, or else
// that of the first element in it that has one, or else a model that has only the
// shared types. It does not depend on which releases the program links.
func ModelOf(x schema.Value) *fhir.Model {
	var model *fhir.Model
	schema.Walk(x, func(_ schema.Path, v schema.Value) bool {
		if owner, ok := v.Unwrap().Interface().(interface{ Model() *fhir.Model }); ok {
			model = owner.Model()
		}
		return model == nil
	})
	if model == nil {
		return sharedModel()
	}
	return model
}

var sharedModel = sync.OnceValue(func() *fhir.Model { return (*fhir.Model)(schema.NewModel(shared())) })

// shared lists the types that all releases share. It has R4's rules for
// primitives, since R5 has mostly narrowed those.
func shared() schema.Release {
	return schema.Release{
		Name:      "R4, R4B or R5",
		Rules:     rules.R4,
		OpenTypes: schema.OpenTypesOfAnyRelease(),
		Datatypes: []schema.Prototype{
			new(fhir.Extension), new(fhir.Base64Binary), new(fhir.Boolean), new(fhir.Canonical), new(fhir.Code),
			new(fhir.Date), new(fhir.DateTime), new(fhir.Decimal), new(fhir.ID), new(fhir.Instant),
			new(fhir.Integer), new(fhir.Integer64), new(fhir.Markdown), new(fhir.OID), new(fhir.PositiveInt),
			new(fhir.String), new(fhir.Time), new(fhir.UnsignedInt), new(fhir.URI), new(fhir.URL),
			new(fhir.UUID), new(fhir.XHTML),
		},
	}
}

// lender is the release whose structs [WithStructs] uses. It changes only while
// packages initialize.
var lender *fhir.Model

// Offer tells the package that the program links a release. It must be called
// from an init function.
func Offer(model *fhir.Model) {
	if lender == nil || model.Version() < lender.Version() {
		lender = model
	}
}

// WithStructs returns the model for a caller who names no release, but needs a
// struct made that only a release has, such as the Coding in an extension. It is
// nil if the program links no release.
//
// The model judges primitives as that of [ModelOf] does, in every program. Its
// other structs can only come from a release that is linked, and are the oldest's.
func WithStructs() *fhir.Model {
	if lender == nil {
		return nil
	}
	return withStructs()
}

var withStructs = sync.OnceValue(func() *fhir.Model {
	release, common := (*schema.Model)(lender).Release(), shared()
	release.Rules = common.Rules
	release.Datatypes = slices.Concat(release.Datatypes, common.Datatypes)
	release.OpenTypes = common.OpenTypes
	return (*fhir.Model)(schema.NewModel(release))
})
