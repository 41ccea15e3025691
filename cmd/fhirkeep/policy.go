package main

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/modes"
)

// A policy is what --mode, --ignore and --enforce say. The mode comes first
// wherever it stood, so that it never undoes the other two.
type policy struct {
	mode      modes.Mode
	overrides []override
}

// An override is one --ignore or --enforce.
type override struct {
	codes  []fhir.IssueCode
	ignore bool
}

// deserializer returns a Deserializer that follows the policy.
func (p policy) deserializer(model *fhir.Model, more ...deserialize.Option) *deserialize.Deserializer {
	options := []deserialize.Option{deserialize.UsingMode(p.mode), deserialize.MaxSize(maxDocument)}
	for _, o := range p.overrides {
		if o.ignore {
			options = append(options, deserialize.Ignoring(o.codes...))
		} else {
			options = append(options, deserialize.Enforcing(o.codes...))
		}
	}
	return deserialize.New(model, append(options, more...)...)
}

// filter returns the filter that the policy would have with the given mode.
func (p policy) filter(mode modes.Mode) modes.Filter {
	filter := mode.Filter()
	for _, o := range p.overrides {
		if o.ignore {
			filter = filter.Ignoring(o.codes...)
		} else {
			filter = filter.Enforcing(o.codes...)
		}
	}
	return filter
}

// enforces reports whether --enforce has the last word on an issue's code or rule.
func (p policy) enforces(issue fhir.Issue) bool {
	for _, o := range slices.Backward(p.overrides) {
		if slices.Contains(o.codes, issue.Code) || slices.Contains(o.codes, fhir.IssueCode(issue.Rule)) {
			return !o.ignore
		}
	}
	return false
}
