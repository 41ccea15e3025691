package phases

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A contentCheck applies rules that the specification states in prose to every value
// of one type, wherever it stands.
//
// The check is called with the walk at that value. It raises issues with
// [walk.report], pays for its loops with [validation.charge], follows references with
// [validation.find], asks about codes with [walk.inValueSet], and evaluates FHIRPath
// with [walk.test]. It must give up once charge returns false.
type contentCheck struct {
	typeName string // such as "Questionnaire" or "Reference"
	phase    Phase  // the check is off when this phase is
	// inTrials is set if a fault also keeps the value from meeting a profile.
	inTrials bool
	check    func(w *walk, v schema.Value)
}

// contentChecks returns all checks of content, by the name of their type.
func contentChecks() map[string][]contentCheck {
	byType := make(map[string][]contentCheck)
	for _, c := range slices.Concat(
		conformanceChecks(),
		formChecks(),
		terminologyChecks(),
	) {
		byType[c.typeName] = append(byType[c.typeName], c)
	}
	return byType
}

// checkContent applies the checks of the current element's type.
func (w *walk) checkContent(v schema.Value, checks []contentCheck) {
	for _, c := range checks {
		if w.schedule.on.has(c.phase) && (w.trial == nil || c.inTrials) && !w.done() {
			c.check(w, v)
		}
	}
}
