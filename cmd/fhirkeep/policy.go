package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/tolerance"
)

// A policy is what the flags say about which issues fail a resource. The mode comes
// first wherever it stood, so that it never undoes the others.
type policy struct {
	mode      modes.Mode
	overrides []override

	toleranceFile string
	// tolerances remembers which of its rules have matched. spareTolerances has the
	// same rules, for readings that must not count. Both are nil without a file.
	tolerances, spareTolerances *tolerance.Rules

	refuseNonFHIR          bool
	refuseUnknownModifiers bool
	knownModifiers         []string
	maxExpansion           int
}

// An override is one --ignore or --enforce.
type override struct {
	codes  []fhir.IssueCode
	ignore bool
}

// loadTolerances reads the file of --tolerate, if there is one.
func (p *policy) loadTolerances() error {
	if p.toleranceFile == "" {
		return nil
	}
	text, err := readToleranceFile(p.toleranceFile)
	if err == nil {
		p.tolerances, err = tolerance.Parse(text)
	}
	if err != nil {
		return fmt.Errorf("%s: %s", p.toleranceFile, strings.TrimPrefix(withoutPath(err).Error(), "tolerance: "))
	}
	p.spareTolerances, err = tolerance.Parse(text)
	return err
}

func readToleranceFile(name string) ([]byte, error) {
	const maxSize = 16 << 20
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if len(text) > maxSize {
		return nil, fmt.Errorf("expected a tolerance file of at most %d bytes", maxSize)
	}
	return text, err
}

// uncounted returns the policy for a second reading of the same data, such as a try
// with another release. What the tolerances match there does not count as their use.
func (p policy) uncounted() policy {
	p.tolerances = p.spareTolerances
	return p
}

// deserializer returns a Deserializer that follows the policy.
func (p policy) deserializer(model *fhir.Model, more ...deserialize.Option) *deserialize.Deserializer {
	options := []deserialize.Option{
		deserialize.UsingMode(p.mode), deserialize.MaxSize(maxDocument), deserialize.MaxExpansion(p.maxExpansion),
	}
	for _, o := range p.overrides {
		if o.ignore {
			options = append(options, deserialize.Ignoring(o.codes...))
		} else {
			options = append(options, deserialize.Enforcing(o.codes...))
		}
	}
	if p.tolerances != nil {
		options = append(options, deserialize.Tolerating(p.tolerances))
	}
	if p.refuseNonFHIR {
		options = append(options, deserialize.RefuseNonFHIR())
	}
	if p.refuseUnknownModifiers || len(p.knownModifiers) > 0 {
		options = append(options, deserialize.RefuseUnknownModifiers(p.knownModifiers...))
	}
	return deserialize.New(model, append(options, more...)...)
}

// forHint returns a Deserializer that only has to tell whether data would pass in
// another release. One issue is enough for that, and half of the memory: real data
// needs less, and input that is made to hurt should not get its budget three times.
func (p policy) forHint(model *fhir.Model) *deserialize.Deserializer {
	return p.uncounted().deserializer(model, deserialize.MaxIssues(1), deserialize.MaxExpansion(max(p.maxExpansion/2, 1)))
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
