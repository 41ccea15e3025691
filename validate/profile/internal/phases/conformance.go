package phases

// conformanceChecks returns the checks of the content of conformance resources.
func conformanceChecks() []contentCheck {
	return []contentCheck{
		{typeName: "StructureDefinition", phase: Structural, inTrials: true, check: (*walk).checkDifferential},
	}
}
