package phases

import (
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// checkFixed is the phase of fixed values and patterns.
func (w *walk) checkFixed(v schema.Value, p *plan.Plan) {
	for _, s := range p.Fixed {
		if !s.Fixed.IsZero() && !w.isExactly(v, s.Fixed) {
			w.report(Fixed, fault{code: codes.FixedMismatch, message: "expected exactly " + describe(s.Fixed), profile: s.Profile, value: v.Text()})
		}
		if !s.Pattern.IsZero() && !w.matches(v, s.Pattern) {
			w.report(Fixed, fault{code: codes.PatternMismatch, message: "expected a match of " + describe(s.Pattern), profile: s.Profile, value: v.Text()})
		}
	}
}

// isExactly reports whether v has all that fixed has, in the same order, and
// nothing else but ids.
func (w *walk) isExactly(v, fixed schema.Value) bool {
	w.charge(stepsPerElement)
	if v.IsNull() || fixed.IsNull() {
		return v.IsNull() == fixed.IsNull()
	}
	if !plan.Alike(v.Type(), fixed.Type()) || v.Text() != fixed.Text() {
		return false
	}
	for m := range v.Members() {
		if m.Name() != "id" && fixed.Member(m.Name()).Len() == 0 {
			return false
		}
	}
	for want := range fixed.Members() {
		got := v.Member(want.Name())
		if got.Len() != want.Len() {
			return false
		}
		for i := range want.Len() {
			if !w.isExactly(got.At(i), want.At(i)) {
				return false
			}
		}
	}
	return true
}

// matches reports whether v has all that a pattern has. Each item of a list in the
// pattern must be matched by some item in v.
func (w *walk) matches(v, pattern schema.Value) bool {
	w.charge(stepsPerElement)
	if !plan.Alike(v.Type(), pattern.Type()) || pattern.HasValue() && v.Text() != pattern.Text() {
		return false
	}
	for want := range pattern.Members() {
		got := v.Member(want.Name())
		for part := range want.Values() {
			if !w.anyMatches(got, part) {
				return false
			}
		}
	}
	return true
}

func (w *walk) anyMatches(m schema.Member, pattern schema.Value) bool {
	for v := range m.Values() {
		if w.matches(v, pattern) {
			return true
		}
	}
	return false
}

// describe writes a value of a definition for a message.
func describe(v schema.Value) string {
	if v.HasValue() {
		return strconv.Quote(v.Text())
	}
	var parts []string
	for m := range v.Members() {
		for child := range m.Values() {
			parts = append(parts, m.Name()+": "+describe(child))
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
