package profile

import (
	"log/slog"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/standalone"
)

// An Issue is a finding and the phase that made it. Its message may quote the
// definitions, but only its Value quotes the resource.
type Issue struct {
	fhir.Issue
	Phase Phase `json:"phase"`
	// BestPractice is set for the warning of an invariant that is only advice, such as dom-6.
	BestPractice bool `json:"bestPractice,omitempty"`
	// Consequence is set if the issue only follows from an error that is listed too. A wrong
	// value in an entry, for example, can keep the entry out of its slice.
	Consequence bool `json:"consequence,omitempty"`
}

// An Unchecked counts the things of one kind and name that could not be checked.
type Unchecked struct {
	Kind UncheckedKind `json:"kind"`
	// Name may come from the resource, and is cut short if it is long. A Result has up to
	// 100 names, and counts further things under the empty one.
	Name  string `json:"name"`
	Count int    `json:"count"`
}

// An UncheckedKind says what could not be checked.
type UncheckedKind string

// The kinds of things that could not be checked.
const (
	// UncheckedCodes are codes of a system that is not at hand. The name is its URL.
	UncheckedCodes UncheckedKind = "codes"
	// UncheckedValueSet are values bound to a value set that could not be consulted. The name is its URL.
	UncheckedValueSet UncheckedKind = "value-set"
	// UncheckedProfile are uses of a profile that is missing or broken. The name is its canonical.
	UncheckedProfile UncheckedKind = "profile"
	// UncheckedExtension are extensions whose definition is not loaded. The name is their URL.
	UncheckedExtension UncheckedKind = "extension"
	// UncheckedInvariant are evaluations of an invariant that gave no answer. The name is its key.
	UncheckedInvariant UncheckedKind = "invariant"
	// UncheckedForm are responses to a Questionnaire that is not at hand. The name is its canonical.
	UncheckedForm UncheckedKind = "form"
	// UncheckedByGuides are resources to which no profile of the loaded guides applied. The name is
	// their type. Bundles, Parameters and contained resources are not counted.
	UncheckedByGuides UncheckedKind = "no-guide"
)

// LogValue logs the issue without its Value.
func (i Issue) LogValue() slog.Value {
	return slog.GroupValue(append(i.Issue.LogValue().Group(), slog.String("phase", string(i.Phase)))...)
}

// A Result is what a [Validator] found in one resource.
type Result struct {
	// Resource is what was validated. It is nil if nothing could be read.
	Resource fhir.Resource
	// Issues are in the order of the phases.
	Issues []Issue
	// Unchecked says what could not be checked, in the order in which it was met. None of
	// it makes the resource invalid, but a valid resource may be wrong in these respects.
	Unchecked []Unchecked

	model *fhir.Model
}

// Valid reports whether no issue is an error or fatal.
func (r *Result) Valid() bool {
	return !slices.ContainsFunc(r.Issues, func(i Issue) bool {
		return i.Severity == fhir.SeverityError || i.Severity == fhir.SeverityFatal
	})
}

// LogValue logs the verdict and the issues, and nothing of the resource.
func (r Result) LogValue() slog.Value {
	issues := make(fhir.Issues, len(r.Issues))
	for i, issue := range r.Issues {
		issues[i] = issue.Issue
	}
	unchecked := 0
	for _, u := range r.Unchecked {
		unchecked += u.Count
	}
	return slog.GroupValue(slog.Bool("valid", r.Valid()), slog.Any("issues", issues), slog.Int("unchecked", unchecked))
}

// OperationOutcome returns the issues as the release's OperationOutcome, such as
// an *r4.OperationOutcome. It quotes the offending values, so it is for the sender
// of the data rather than for a log.
func (r *Result) OperationOutcome() fhir.Resource {
	issues := make([]fhir.Issue, len(r.Issues))
	for i, issue := range r.Issues {
		issues[i] = issue.Issue
	}
	return r.release().OperationOutcome(issues)
}

// release also serves a Result that no Validator made, such as a test's.
func (r *Result) release() *fhir.Model {
	switch {
	case r.model != nil:
		return r.model
	case r.Resource != nil:
		return r.Resource.Model()
	}
	return standalone.WithStructs()
}

// Equal reports whether two results have equal resources and the same findings.
func (r Result) Equal(other Result) bool {
	return fhir.Equal(r.Resource, other.Resource) && slices.Equal(r.Issues, other.Issues) && slices.Equal(r.Unchecked, other.Unchecked)
}
