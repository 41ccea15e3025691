package errata

import "strings"

// Contexts returns the elements on which a core extension may stand, beyond those
// that its definition lists. HL7's own publications use it there.
func Contexts(url string) []string {
	name, core := strings.CutPrefix(url, "http://hl7.org/fhir/StructureDefinition/")
	if !core {
		return nil
	}
	switch name {
	case "elementdefinition-bindingName":
		return []string{"OperationDefinition.parameter.binding"}
	case "regex", "structuredefinition-fhir-type":
		return []string{"ElementDefinition.type"}
	case "structuredefinition-normative-version":
		return []string{"CanonicalResource", "ElementDefinition"}
	case "valueset-concept-comments":
		return []string{"CodeSystem.concept"}
	}
	return nil
}
