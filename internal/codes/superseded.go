package codes

// InProfiles returns the code, or the key of the invariant, under which profile
// validation reports the fault that a code stands for. For most that is the code itself.
func InProfiles(code string) string {
	switch code {
	case "PVAL102", "PVAL105":
		return CardinalityMin
	case "PVAL103":
		return CardinalityMax
	case "PVAL116":
		return BindingRequired
	case "PVAL118":
		return "dom-2"
	}
	return code
}
