package errata

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// Strength returns how firmly the binding of an element holds for values of a type.
//
// R4 requires of every component of a vital sign one of a dozen units, whatever its
// type, which rules out a flow of oxygen and any coded value. R4B relaxed that.
func Strength(e *definitions.Element, typeName string) definitions.Strength {
	switch {
	case e.Path != "Observation.component.value[x]" || len(e.Types) == 1,
		!strings.HasPrefix(e.Binding.ValueSet, "http://hl7.org/fhir/ValueSet/ucum-vitals-common"):
		return e.Binding.Strength
	case typeName == "Quantity":
		return definitions.Extensible
	}
	return definitions.Example
}
