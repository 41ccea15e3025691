package main

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

const (
	hl7Systems   = "http://terminology.hl7.org/CodeSystem/"
	hl7ValueSets = "http://terminology.hl7.org/ValueSet/"
)

// selectTerminology takes from HL7's terminology package what HL7 itself owns and
// has put under CC0, and of that only the facts.
func selectTerminology(set *definitions.Set) definitions.Selection {
	return definitions.Selection{
		Omit: func(url string) bool { return !isOwnSystem(url) && !isOwnValueSet(set, url) },
		// Most other properties are comments, or records of HL7's own process.
		Properties: []string{"status", "inactive", "notSelectable"},
	}
}

// isOwnSystem reports whether a URL is that of a code system which HL7 owns. The
// exceptions name another publisher or holder of the copyright.
func isOwnSystem(url string) bool {
	id, ok := strings.CutPrefix(url, hl7Systems)
	return ok && !slices.Contains([]string{
		"ADAToothSurfaceCodes", "ADAUniversalToothDesignationSystem", // American Dental Association
		"audit-event-type", "dicom-audit-lifecycle", // NEMA
		"contractsignertypecodes",                                                                  // ASTM
		"ILRSpeakingSkillScale",                                                                    // Interagency Language Roundtable
		"iso-21089-lifecycle", "v3-ISO3166-1retired", "v3-ISO3166-2retired", "v3-ISO3166-3retired", // ISO
		"time-period-ranges",                 // IHE
		"v2-0005",                            // CDC
		"v3-HealthcareProviderTaxonomyHIPAA", // NUCC
	}, id)
}

// isOwnValueSet reports whether a URL is that of a value set which HL7 owns, and
// which lists no codes that others own.
func isOwnValueSet(set *definitions.Set, url string) bool {
	id, ok := strings.CutPrefix(url, hl7ValueSets)
	if !ok || strings.HasPrefix(id, "cpt-") || slices.Contains([]string{
		"fhir-clinical-doc-information-recipient", // used by permission
		"snomed-intl-gps",                         // SNOMED International
		"time-period-ranges",                      // IHE
		"ucum-common", "ucum-units",               // Regenstrief Institute
	}, id) {
		return false
	}
	vs, err := set.ValueSet(url)
	if err != nil {
		return true // Writing the pack reports the error.
	}
	return !slices.ContainsFunc(slices.Concat(vs.Include, vs.Exclude), func(rule definitions.ConceptSet) bool {
		isHL7s := isOwnSystem(rule.System) || strings.HasPrefix(rule.System, "http://hl7.org/fhir/")
		return len(rule.Codes) > 0 && !isHL7s
	})
}
