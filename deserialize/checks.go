package deserialize

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
	"github.com/fhirkeep/fhirkeep/xmlparse"
)

// switchOnEnforced switches on the checks that are off although their codes are
// enforced. It runs once all options are applied.
func (s *settings) switchOnEnforced() {
	if s.enforces(xmlparse.SchemaLocationDisallowed) {
		s.config.DisallowXsi = true
	}
	if s.noValidator || !slices.ContainsFunc(s.enforced, needsValidator) {
		return
	}

	wasOn, narrative := s.config.Validator != nil, s.config.Narrative
	switch {
	case s.enforces(validate.NarrativeXMLIsInvalid):
		s.config.Narrative = validate.NarrativeFull
	case s.enforces(validate.NarrativeXMLIsMalformed):
		s.config.Narrative = max(narrative, validate.NarrativeWellFormed)
	}
	if wasOn && s.config.Narrative == narrative {
		return
	}

	// The validator now checks more than the mode asks for. Of that, only what is
	// enforced may be reported.
	enforced := s.enforced
	s.config.Validator = reportingOnly(s.validator, func(f validate.Finding) bool {
		if slices.Contains(enforced, f.Code) || f.Rule != "" && slices.Contains(enforced, fhir.IssueCode(f.Rule)) {
			return true
		}
		return wasOn && narrative >= narrativeLevelOf(f.Code)
	})
}

// switchOffUnseen switches the standard validator off if nobody could see what it finds.
// None of its codes is fatal, so Recoverable ignores them all. This is part of the shortcut
// past the validator, and no result depends on it.
func (s *settings) switchOffUnseen() {
	_, standard := s.config.Validator.(validate.Tags)
	seen := s.mode != modes.Recoverable || s.config.OnIgnored != nil || slices.ContainsFunc(s.enforced, needsValidator)
	if standard && !seen && parse.Shortcut() {
		s.config.Validator = nil
	}
}

func (s *settings) enforces(code fhir.IssueCode) bool { return slices.Contains(s.enforced, code) }

// needsValidator reports whether a code is a validator's: ours, a type rule or one
// of the user's. The parsers raise the others themselves.
func needsValidator(code fhir.IssueCode) bool {
	prefix := strings.TrimRight(string(code), "0123456789")
	return prefix != "JSON" && prefix != "XML" && prefix != "READ"
}

// narrativeLevelOf returns the least level at which the validator raises a code.
func narrativeLevelOf(code fhir.IssueCode) validate.Narrative {
	switch code {
	case validate.NarrativeXMLIsInvalid:
		return validate.NarrativeFull
	case validate.NarrativeXMLIsMalformed:
		return validate.NarrativeWellFormed
	}
	return validate.NarrativeOff
}

// reportingOnly returns a validator that runs v and drops the findings that are not wanted.
func reportingOnly(v validate.Validator, wanted func(validate.Finding) bool) validate.Validator {
	return validate.Func(func(c *validate.Context, element fhir.Base) {
		report := c.Report
		c.Report = func(f validate.Finding) {
			if wanted(f) {
				report(f)
			}
		}
		v.Validate(c, element)
	})
}
