package codes

// InProfiles says under which other name profile validation reports the fault that a
// code stands for. It returns "" if that keeps the code.
func InProfiles(code string) string {
	switch code {
	case "PVAL102", "PVAL105":
		return CardinalityMin
	case "PVAL103":
		return CardinalityMax
	case "PVAL101":
		return TypeNotAllowed + " or " + TypeChoiceInvalid
	case "PVAL119":
		return TypeStringTooLong
	case "PVAL120", "PVAL123", "PVAL124", "PVAL125", "PVAL126":
		return "TYPE_INVALID_ and the type, such as " + TypeInvalidDate
	case "PVAL127":
		return TypeWrongType
	case "PVAL116":
		return BindingRequired
	case "PVAL118":
		return "dom-2"
	}
	return ""
}

// OfInvariant reports whether an issue with the code has the key of an invariant as its rule.
func OfInvariant(code string) bool { return code == ConstraintFailed || code == ConstraintNotChecked }
