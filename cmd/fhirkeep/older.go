package main

import (
	"fmt"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
)

// An olderRelease is a release of FHIR that we do not read, and the sign that shows it.
type olderRelease struct{ name, sign string }

// findOlderRelease looks at a resource, and at those that it contains or bundles. It
// returns nil if none shows an older release.
func findOlderRelease(resource fhir.Resource) *olderRelease {
	resourceType := resource.ResourceType()
	if name := releaseOfRetiredType(resourceType); name != "" {
		return &olderRelease{name, "no later release has the resource " + resourceType}
	}
	for _, value := range fhir.Get(resource, "fhirVersion") {
		version, _ := value.(fmt.Stringer)
		switch {
		case version == nil:
		case strings.HasPrefix(version.String()+".", "1.0."):
			return &olderRelease{"DSTU2", "its fhirVersion is 1.0"}
		case strings.HasPrefix(version.String()+".", "3.0."):
			return &olderRelease{"STU3", "its fhirVersion is 3.0"}
		}
	}

	inner := fhir.Get(resource, "contained")
	for _, entry := range fhir.Get(resource, "entry") {
		inner = append(inner, fhir.Get(entry, "resource")...)
	}
	for _, value := range inner {
		if r, ok := value.(fhir.Resource); ok {
			if older := findOlderRelease(r); older != nil {
				return older
			}
		}
	}
	return nil
}

// releaseOfRetiredType names the releases that have a resource type, if none of them is
// R4 or later. Otherwise it returns "".
func releaseOfRetiredType(resourceType string) string {
	switch resourceType {
	case "Conformance", "DeviceUseRequest", "DiagnosticOrder", "ImagingObjectSelection", "MedicationOrder", "Order", "OrderResponse":
		return "DSTU2"
	case "ExpansionProfile", "ImagingManifest", "Sequence", "ServiceDefinition":
		return "STU3"
	case "BodySite", "DataElement", "DeviceComponent", "EligibilityRequest", "EligibilityResponse",
		"ProcedureRequest", "ProcessRequest", "ProcessResponse", "ReferralRequest":
		return "STU3 or DSTU2"
	}
	return ""
}
