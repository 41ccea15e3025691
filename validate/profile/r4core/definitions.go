package r4core

import (
	_ "embed" // for the pack

	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

//go:embed definitions.pack
var pack string

// Definitions holds the facts of R4's types, resources, profiles,
// extensions, value sets and code systems, those of HL7 v2 and v3 among them.
var Definitions = (*profile.Core)(definitions.NewPack(pack))
