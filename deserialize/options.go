package deserialize

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/tolerance"
	"github.com/fhirkeep/fhirkeep/validate"
)

// An Option changes one setting. Options apply from left to right.
type Option func(*settings)

type settings struct {
	config    parse.Config
	mode      modes.Mode
	validator validate.Validator // what runs when validation is switched on
	// noValidator is set if the caller, not the mode, switched validation off.
	noValidator bool
	// enforced lists the codes on which Enforcing has the last word.
	enforced []fhir.IssueCode
	format   Format
	workers  int
	keepRaw  bool
}

// UsingMode sets the filter, the validator's switch and the narrative level to
// those of a mode, undoing any earlier option that changed them. The default is
// [modes.Default].
func UsingMode(mode modes.Mode) Option {
	return func(s *settings) {
		s.config.Filter, s.config.Narrative, s.config.Validator = mode.Filter(), mode.Narrative(), nil
		s.mode, s.noValidator, s.enforced = mode, false, nil
		if mode.Validates() {
			s.config.Validator = s.validator
		}
	}
}

// Ignoring keeps issues with the given codes from failing the read, and leaves
// them out of the result. It cannot hide the READ codes.
//
// It also takes the name of a type rule, such as "TYPE_INVALID_ID", which is
// narrower than a code and counts before it.
func Ignoring(codes ...fhir.IssueCode) Option {
	return func(s *settings) {
		s.config.Filter = s.config.Filter.Ignoring(codes...)
		s.enforced = slices.DeleteFunc(s.enforced, func(code fhir.IssueCode) bool { return slices.Contains(codes, code) })
	}
}

// Enforcing lets issues with the given codes or type rules fail the read, whatever
// the mode ignores. If the check for a code is off, Enforcing switches it on, for
// that code alone. Only after UsingValidator(nil) does the validator stay off.
func Enforcing(codes ...fhir.IssueCode) Option {
	return func(s *settings) {
		s.config.Filter = s.config.Filter.Enforcing(codes...)
		s.enforced = append(s.enforced, codes...)
	}
}

// Tolerating ignores the issues that the rules of a tolerance file cover, whatever
// the mode and [Enforcing] say. The rules of several calls add up, and [UsingMode]
// leaves them in place.
func Tolerating(rules *tolerance.Rules) Option {
	return func(s *settings) {
		earlier := s.config.Tolerate
		s.config.Tolerate = func(issue fhir.Issue) bool {
			// Both are asked, so that each learns which of its rules are used.
			byEarlier := earlier != nil && earlier(issue)
			return rules.Tolerates(issue) || byEarlier
		}
	}
}

// RefuseNonFHIR fails a read with [NotFHIR], in any mode, unless the root of the
// input names a resource type of the model. Without it, a lenient mode reads a
// server's {"error":"rate limited"} as a Bundle without entries. It does not
// concern nested resources, or reading a datatype.
func RefuseNonFHIR() Option { return func(s *settings) { s.config.RefuseNonFHIR = true } }

// RefuseUnknownModifiers fails a read with [UnknownModifier], in any mode, if it
// has a modifier extension whose url is not among the known ones. Such an extension
// can reverse the meaning of its element, so FHIR forbids a program to pass over one
// that it does not understand. The urls of several calls add up.
func RefuseUnknownModifiers(known ...string) Option {
	known = slices.Clone(known)
	return func(s *settings) {
		earlier := s.config.KnownModifier
		s.config.KnownModifier = func(url string) bool {
			return slices.Contains(known, url) || earlier != nil && earlier(url)
		}
	}
}

// AllowUnrecognizedEnums is short for Ignoring([validate.InvalidCodedValue]).
func AllowUnrecognizedEnums() Option { return Ignoring(validate.InvalidCodedValue) }

// AcceptUnknownMembers is short for Ignoring([validate.UnknownElement]).
func AcceptUnknownMembers() Option { return Ignoring(validate.UnknownElement) }

// OnIgnored calls report with each issue that is ignored, so that a service can
// count what it tolerates. Reads that run at once call it at once.
func OnIgnored(report func(fhir.Issue)) Option {
	return func(s *settings) { s.config.OnIgnored = report }
}

// UsingValidator runs v in place of [validate.Tags], which it may wrap. With nil,
// it switches validation off.
func UsingValidator(v validate.Validator) Option {
	return func(s *settings) {
		s.config.Validator, s.noValidator = v, v == nil
		if v != nil {
			s.validator = v
		}
	}
}

// NarrativeValidation sets how far the validator checks narratives.
func NarrativeValidation(level validate.Narrative) Option {
	return func(s *settings) { s.config.Narrative = level }
}

// RepairPrimitives calls repair for each primitive that breaks the rule of its
// type or is outside its required value set, with the FHIR name of the type, the
// path and the text. If repair returns true and valid text, that replaces the
// original and no issue is raised; otherwise the original stays. Reads that run
// at once call it at once.
func RepairPrimitives(repair func(typeName, path, text string) (repaired string, ok bool)) Option {
	return func(s *settings) { s.config.Repair = repair }
}

// AnnotateLineInfo makes every element remember where it stood in the input,
// for [fhir.PositionOf].
func AnnotateLineInfo() Option { return func(s *settings) { s.config.LineInfo = true } }

// AnnotateResourceParseExceptions makes every resource, also a contained one or
// one in a Bundle, carry its own issues, for [fhir.IssuesOf]. A batch can then be
// answered entry by entry.
func AnnotateResourceParseExceptions() Option {
	return func(s *settings) { s.config.ResourceIssues = true }
}

// DisallowXsiAttributesOnRoot raises XML117 for an attribute such as
// xsi:schemaLocation on the root of an XML document.
func DisallowXsiAttributesOnRoot() Option {
	return func(s *settings) { s.config.DisallowXsi = true }
}

// UsingModel sets the model, for the functions that would take it from their
// type argument. It lets them find custom resources among nested ones, and
// chooses the release for an extension or a primitive.
func UsingModel(model *fhir.Model) Option {
	return func(s *settings) { s.config.Model = (*schema.Model)(model) }
}

// maxWorkers bounds the input that is read ahead for the workers.
const maxWorkers = 1024

// Workers sets how many goroutines a stream is decoded on. The order of its
// records or entries is kept, and a panic in a hook reaches the goroutine that
// loops over them. The default is 1, and the most that can be set 1,024. A number
// below 1 means runtime.GOMAXPROCS.
//
// A program that keeps little in memory collects garbage so often that the workers
// gain little. Give such a program a higher GOGC, such as 800.
func Workers(n int) Option { return func(s *settings) { s.workers = min(n, maxWorkers) } }

// KeepRaw puts the text of every [Record] in its field Raw, also where it passed,
// for passing it on unchanged or to a profile validator.
func KeepRaw() Option { return func(s *settings) { s.keepRaw = true } }
