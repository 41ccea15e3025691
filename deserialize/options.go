package deserialize

import (
	"math"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
)

// An Option changes one setting. Options apply from left to right.
type Option func(*settings)

type settings struct {
	config    parse.Config
	validator validate.Validator // what runs when validation is switched on
	format    Format
	workers   int
	keepRaw   bool
}

// UsingMode sets the filter, the validator's switch and the narrative level to
// those of a mode, undoing any earlier option that changed them. The default is
// [modes.Default].
func UsingMode(mode modes.Mode) Option {
	return func(s *settings) {
		s.config.Filter, s.config.Narrative, s.config.Validator = mode.Filter(), mode.Narrative(), nil
		if mode.Validates() {
			s.config.Validator = s.validator
		}
	}
}

// Ignoring keeps issues with the given codes from failing the read, and leaves
// them out of the result. It cannot hide the READ codes.
func Ignoring(codes ...fhir.IssueCode) Option {
	return func(s *settings) { s.config.Filter = s.config.Filter.Ignoring(codes...) }
}

// Enforcing lets issues with the given codes fail the read, whatever the mode
// ignores. It does not switch on a validator that the mode has off.
func Enforcing(codes ...fhir.IssueCode) Option {
	return func(s *settings) { s.config.Filter = s.config.Filter.Enforcing(codes...) }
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
		if s.config.Validator = v; v != nil {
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

// A Format is one of FHIR's wire formats.
type Format uint8

// The formats. With Detect, which is the default, the input tells.
const (
	Detect Format = iota
	JSON
	XML
)

// UsingFormat accepts only one format, such as the one that a Content-Type names.
func UsingFormat(format Format) Option { return func(s *settings) { s.format = format } }

// MaxDepth limits how deeply elements nest, the root counting as one. The default
// is 512, and the most that can be set 4,000. A limit below 1 means the default.
func MaxDepth(levels int) Option {
	return func(s *settings) {
		s.config.MaxDepth = min(orDefault(levels, parse.DefaultMaxDepth), parse.DeepestLimit)
	}
}

// MaxSize limits the bytes of one resource: of a whole input, of a line of NDJSON,
// or of an entry of a streamed Bundle. The default is 1 GiB. A limit below 1
// means the default.
func MaxSize(bytes int) Option {
	return func(s *settings) { s.config.MaxSize = orDefault(bytes, parse.DefaultMaxSize) }
}

// MaxIssues limits the issues that are kept for one resource; ignored ones do not
// count. Past it, the resource is still read to its end, and one [LimitExceeded]
// stands for the other issues. The default is 10,000. A limit below 1 means the
// default.
func MaxIssues(n int) Option {
	return func(s *settings) { s.config.MaxIssues = min(orDefault(n, parse.DefaultMaxIssues), math.MaxInt/4) }
}

// Workers sets how many goroutines [Deserializer.NDJSON] decodes on. The order of
// the lines is kept. The default is 1, and the most that can be set 1,024. A
// number below 1 means runtime.GOMAXPROCS.
func Workers(n int) Option { return func(s *settings) { s.workers = min(n, maxWorkers) } }

// KeepRaw makes [Deserializer.NDJSON] give the text of every line in Record.Raw,
// for passing it on unchanged or to a profile validator.
func KeepRaw() Option { return func(s *settings) { s.keepRaw = true } }

func orDefault(n, fallback int) int {
	if n < 1 {
		return fallback
	}
	return n
}
