package profile

import (
	"context"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/tolerance"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/phases"
)

// An Option changes how [New] sets a Validator up. Of two definitions with the
// same URL and version, the one from the later option counts.
type Option func(*settings)

type settings struct {
	load   loadSettings
	config phases.Config
}

// Without switches built-in phases off. Fatal issues are reported all the same.
func Without(off ...Phase) Option {
	return func(s *settings) {
		for _, phase := range off {
			s.config.Off = append(s.config.Off, string(phase))
		}
	}
}

// WithPhase adds a phase, whose issues are listed after those of the phases that
// there are already. Its name must be new.
func WithPhase(name Phase, check Check) Option {
	added := phases.Added{Name: string(name)}
	if check != nil {
		added.Check = func(ctx context.Context, v phases.Visit) error { return check(ctx, Element{v}) }
	}
	return func(s *settings) { s.config.Added = append(s.config.Added, added) }
}

// Ignoring leaves out the issues with the given codes, or with the given rules,
// such as the key of an invariant: Ignoring(ExtensionUnknown, "dom-6"). They do not
// count for the verdict. It cannot hide the READ codes or [WorkLimit].
// The codes are those that a
// Validator raises: a wrong code is [BindingRequired] here, and [New] refuses PVAL116.
func Ignoring(codes ...fhir.IssueCode) Option {
	return func(s *settings) { s.config.Ignored = append(s.config.Ignored, codes...) }
}

// Tolerating leaves out the issues that the rules name, at the places that they name. Those
// issues do not count for the verdict, nor keep a value out of a slice. The rules that serve
// reading serve here too: PVAL116 tolerates the [BindingRequired] that stands for it.
func Tolerating(rules *tolerance.Rules) Option {
	return func(s *settings) { s.config.Tolerated = rules }
}

// MaxIssues limits the errors that are kept for one resource, and apart from them
// the warnings and remarks. Past it the resource is still validated to its end,
// and one [IssueLimit] stands for the other issues. The default is 10,000. A limit
// below 1 means the default.
func MaxIssues(n int) Option { return func(s *settings) { s.config.MaxIssues = n } }
