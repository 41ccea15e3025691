package schema

// OpenTypesOfAnyRelease returns the names of the types that an open choice allows
// in at least one release. It serves where the release is not known. A test holds
// it to the releases.
func OpenTypesOfAnyRelease() []string {
	return []string{
		"base64Binary", "boolean", "canonical", "code", "date", "dateTime", "decimal", "id", "instant",
		"integer", "integer64", "markdown", "oid", "positiveInt", "string", "time", "unsignedInt", "uri", "url",
		"uuid", "Address", "Age", "Annotation", "Attachment", "Availability", "CodeableConcept",
		"CodeableReference", "Coding", "ContactDetail", "ContactPoint", "Contributor", "Count",
		"DataRequirement", "Distance", "Dosage", "Duration", "Expression", "ExtendedContactDetail", "HumanName",
		"Identifier", "Meta", "Money", "ParameterDefinition", "Period", "Quantity", "Range", "Ratio",
		"RatioRange", "Reference", "RelatedArtifact", "SampledData", "Signature", "Timing", "TriggerDefinition",
		"UsageContext",
	}
}
