package errata

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// Strength returns how firmly the binding of an element holds for values of a type.
//
// R4 requires of every component of a vital sign one of a dozen units, whatever its
// type, which rules out a flow of oxygen and any coded value. R4B relaxed that. The
// binding is known by its value set, since the snapshots of profiles copy it.
func Strength(release string, e *definitions.Element, typeName string) definitions.Strength {
	isComponentValue := e.Path == "Observation.component.value[x]" || e.Path == "Observation.component.valueQuantity"
	url, _ := definitions.SplitCanonical(e.Binding.ValueSet)
	switch {
	case !isComponentValue, url != "http://hl7.org/fhir/ValueSet/ucum-vitals-common":
		return e.Binding.Strength
	case typeName != "Quantity":
		return definitions.Example
	case e.Binding.Strength == definitions.Required && strings.HasPrefix(release, "4.0."):
		return definitions.Extensible
	}
	return e.Binding.Strength
}
