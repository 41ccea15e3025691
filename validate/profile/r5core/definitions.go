package r5core

import (
	_ "embed" // for the pack

	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

//go:embed definitions.pack
var pack string

// Definitions holds the facts of R5's types, resources, profiles,
// value sets and code systems. HL7 publishes R5's extensions apart, in the package
// hl7.fhir.uv.extensions. Its shared terminology is built into package profile.
var Definitions = (*profile.Core)(definitions.NewPack(pack))
