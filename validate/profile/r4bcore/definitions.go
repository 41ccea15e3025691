package r4bcore

import (
	_ "embed" // for the pack

	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

//go:embed definitions.pack
var pack string

// Definitions holds the facts of R4B's types, resources, profiles,
// extensions, value sets and code systems. Those of HL7 v2 and v3 are built into
// package profile.
var Definitions = (*profile.Core)(definitions.NewPack(pack))
