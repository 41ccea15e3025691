package phases

import (
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// An answer is yes, no or unknown, to a question about a code. min is "and", and max is "or".
type answer = terminology.Answer

const (
	no      = terminology.No
	unknown = terminology.Unknown
	yes     = terminology.Yes
)

// A fit says how well a value meets a definition. min is "and", and max is "or".
type fit int8

const (
	fitNo fit = iota
	// fitUnknown means that what would decide it is not at hand.
	fitUnknown
	// fitSoFar means that the value meets all rules but some that could not be checked.
	fitSoFar
	fitYes
)

func fitOf(meets bool) fit {
	if meets {
		return fitYes
	}
	return fitNo
}

func fitOfAnswer(a answer) fit {
	if a == unknown {
		return fitUnknown
	}
	return fitOf(a == yes)
}

// A verdict is a fit, and the reason for it.
type verdict struct {
	fit fit
	// failure is set if a trial found that the value does not fit.
	failure *failure
	// lacking is set if the fit is in doubt because this definition is missing or broken.
	lacking *plan.Definition
}

func verdictOf(meets bool) verdict { return verdict{fit: fitOf(meets)} }

// and returns the worse of two verdicts.
func (v verdict) and(other verdict) verdict {
	if other.fit < v.fit {
		return other
	}
	return v
}

// or returns the better of two verdicts, or of two failures the nearer.
func (v verdict) or(other verdict) verdict {
	if other.fit > v.fit || other.fit == v.fit && other.failure.isNearerThan(v.failure) {
		return other
	}
	return v
}
