package definitions

import "strings"

// SplitCanonical splits "url|version" into its parts. The version may be empty.
func SplitCanonical(canonical string) (url, version string) {
	url, version, _ = strings.Cut(canonical, "|")
	return url, version
}

func joinCanonical(url, version string) string {
	if version == "" {
		return url
	}
	return url + "|" + version
}

// TypeURL returns the canonical URL of the type that a type code names.
func TypeURL(code string) string {
	if strings.Contains(code, ":") {
		return code
	}
	return CorePrefix + code
}

// isHL7Terminology tells the URLs that HL7 goes on publishing after a release.
func isHL7Terminology(url string) bool {
	return strings.HasPrefix(url, "http://terminology.hl7.org/")
}

// isSpecification tells the URLs of a release's own definitions from those of which it
// only carries a copy or a stub, such as DICOM's codes.
func isSpecification(url string) bool {
	return strings.HasPrefix(url, "http://hl7.org/fhir/") && !strings.HasPrefix(url, "http://hl7.org/fhir/sid/")
}
