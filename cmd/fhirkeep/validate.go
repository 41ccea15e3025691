package main

import (
	"context"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

func runValidate(ctx context.Context, b *batch) int {
	validator, err := newValidator(b.opts)
	if err != nil {
		b.console.complain("%v", err)
		return exitTrouble
	}
	for _, name := range validator.MissingPackages() {
		b.console.complain("warning: the dependency %s is not in the package cache; add it with --package", name)
	}
	b.report.summary.noAdvice = true
	return b.run(ctx, command{process: func(ctx context.Context, it item) func() {
		v := validateItem(ctx, validator, it)
		return func() { b.report.add(v) }
	}})
}

func newValidator(opts *options) (*profile.Validator, error) {
	settings := []profile.Option{profile.Ignoring(ignoredCodes(opts.policy)...)}
	for _, source := range opts.packages {
		settings = append(settings, profile.WithPackage(source))
	}
	for _, source := range opts.profiles {
		settings = append(settings, profile.WithProfile(source))
	}
	return profile.New(opts.release.model, opts.release.core, settings...)
}

// ignoredCodes lists what a policy ignores in profile validation. The mode has a
// say only in those codes of deserialization that profile validation passes on.
func ignoredCodes(p policy) []fhir.IssueCode {
	var ignored []fhir.IssueCode
	for _, entry := range codes.All() {
		issue := fhir.Issue{Code: fhir.IssueCode(entry.Code), Severity: fhir.Severity(entry.Severity)}
		if isReadingCode(entry.Code) && codes.InProfiles(entry.Code) == "" && p.mode.Filter().Ignores(issue) {
			ignored = append(ignored, issue.Code)
		}
	}
	for _, o := range p.overrides {
		ignored = slices.DeleteFunc(ignored, func(code fhir.IssueCode) bool { return slices.Contains(o.codes, code) })
		if o.ignore {
			ignored = append(ignored, o.codes...)
		}
	}
	return ignored
}

func validateItem(ctx context.Context, validator *profile.Validator, it item) verdict {
	if it.file.lines && it.Resource == nil { // the line is no JSON resource
		_, issues := it.read()
		return it.judge(issues)
	}
	result, err := validator.Validate(ctx, it.Raw)
	if err != nil {
		return it.failure(err)
	}
	v := verdict{place: it.place, ok: result.Valid()}
	for _, found := range result.Issues {
		issue := found.Issue
		if it.file.lines && issue.Line > 0 {
			issue.Line += it.line - 1
		}
		v.ok = v.ok && !it.file.opts.policy.enforces(issue)
		v.issues = append(v.issues, issue)
	}
	if !v.ok {
		it.read() // for the hint at another release
	}
	return v
}
