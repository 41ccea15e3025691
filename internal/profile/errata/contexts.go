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
	}
	return nil
}
