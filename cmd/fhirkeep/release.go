package main

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4bcore"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

// A release is one value of --fhir.
type release struct {
	model *fhir.Model
	core  *profile.Core
}

// releases lists them all, the default first.
func releases() []release {
	return []release{
		{r4.Model, r4core.Definitions},
		{r4b.Model, r4bcore.Definitions},
		{r5.Model, r5core.Definitions},
	}
}

// name is the release as --fhir spells it.
func (r release) name() string { return strings.ToLower(r.model.Name()) }
