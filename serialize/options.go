package serialize

import (
	"errors"
	"strings"

	"github.com/fhirkeep/fhirkeep/serialize/internal/subset"
)

// An Option changes how an element is written.
type Option func(*settings)

type settings struct {
	indented bool
	subset   *subset.Request // nil unless an option has asked for one
	// err is the fault of an option, which every write returns.
	err error
}

// request returns the subset that is asked for, for an option to change.
func (s *settings) request() *subset.Request {
	if s.subset == nil {
		s.subset = new(subset.Request)
	}
	return s.subset
}

func settingsOf(options []Option) settings {
	if len(options) == 0 {
		return settings{} // without the allocation that an Option costs
	}
	var s settings
	for _, option := range options {
		option(&s)
	}
	return s
}

// Indented puts each element on a line of its own, indented by two spaces for
// each of the first 24 levels. The default is compact.
func Indented() Option { return func(s *settings) { s.indented = true } }

// A SummaryForm is a value of FHIR's parameter _summary.
type SummaryForm string

// The summary forms. All keep modifierExtension. Only SummaryData keeps overflow.
const (
	// SummaryTrue keeps the elements that FHIR marks as summary, at every level.
	SummaryTrue SummaryForm = "true"
	// SummaryText keeps id, meta, text and the resource's mandatory elements.
	SummaryText SummaryForm = "text"
	// SummaryData keeps all but text.
	SummaryData SummaryForm = "data"
	// SummaryCount keeps a Bundle's id, meta, type, total and link. For any other
	// resource it is an error.
	SummaryCount SummaryForm = "count"
	// SummaryFalse asks for the whole resource, and so does the empty form.
	SummaryFalse SummaryForm = "false"
)

// ParseSummary returns the form that a value of _summary names, or an error if it
// names none. The empty value is [SummaryFalse].
func ParseSummary(value string) (SummaryForm, error) {
	if value == "" {
		return SummaryFalse, nil
	}
	if _, err := SummaryForm(value).internal(); err != nil {
		return "", err
	}
	return SummaryForm(value), nil
}

func (f SummaryForm) internal() (subset.Form, error) {
	switch f {
	case SummaryTrue:
		return subset.Summary, nil
	case SummaryText:
		return subset.Text, nil
	case SummaryData:
		return subset.Data, nil
	case SummaryCount:
		return subset.Count, nil
	case SummaryFalse, "":
		return subset.Whole, nil
	}
	return subset.Whole, errors.New("a summary form is one of true, text, data, count and false")
}

// Summary writes the part of a resource that FHIR's parameter _summary asks for.
// What is written has the tag SUBSETTED; the resource itself is not changed. Of a
// Bundle, the resource in each entry is cut and tagged, and the Bundle is not,
// except by [SummaryCount].
func Summary(form SummaryForm) Option {
	return func(s *settings) { s.request().Form, s.err = form.internal() }
}

// Elements writes the part of a resource that FHIR's parameter _elements asks for:
// the named elements, and id, meta, the mandatory elements and the modifiers.
// Tagging and Bundles are as with [Summary]. With both options, an element is
// written only if both keep it.
//
// A name is that of an element at the top of a resource, and for a choice has no
// suffix. An argument may hold several, set apart by commas. A name that a resource
// lacks is passed over. Without any names, the whole resource is written.
func Elements(names ...string) Option {
	var elements []string
	for name := range strings.SplitSeq(strings.Join(names, ","), ",") {
		if name := strings.TrimSpace(name); name != "" {
			elements = append(elements, name)
		}
	}
	return func(s *settings) { s.request().Elements = elements }
}
