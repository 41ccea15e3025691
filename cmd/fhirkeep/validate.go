package main

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// A validation holds each resource to its profiles.
type validation struct {
	*batch
	validator *profile.Validator
}

func runValidate(ctx context.Context, b *batch) int {
	v := &validation{batch: b}
	if err := v.load(); err != nil {
		b.console.complain("%v", err)
		return exitTrouble
	}
	return b.run(ctx, command{process: v.process})
}

// load makes the validator, and prints what the user should know of its definitions.
func (v *validation) load() (err error) {
	opts := v.opts
	settings := []profile.Option{profile.Ignoring(ignoredCodes(opts.policy)...)}
	if opts.policy.tolerances != nil {
		settings = append(settings, profile.Tolerating(opts.policy.tolerances))
	}
	for _, source := range opts.packages {
		settings = append(settings, profile.WithPackage(source))
	}
	for _, source := range opts.profiles {
		settings = append(settings, profile.WithProfile(source))
	}
	if opts.terminology != nil {
		settings = append(settings, profile.WithTerminology(opts.terminology))
	}
	v.validator, err = profile.New(opts.release.model, opts.release.core, settings...)
	if err != nil {
		return err
	}

	for _, note := range v.validator.Notes() {
		v.console.complain("note: %s", note.Text)
	}
	if missing := v.validator.MissingPackages(); len(missing) > 0 {
		v.console.complain("warning: the package cache lacks %s; to get what is missing, run: fhirkeep fetch %s",
			count(len(missing), "needed package"), shellWords(missing))
	}
	return nil
}

// shellWords joins words for a command that the user may paste into a shell. They come
// from a stranger's manifest, so any that a shell might act on is quoted.
func shellWords(words []string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_+#"
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if strings.Trim(word, plain) != "" {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// ignoredCodes lists what a policy ignores in profile validation. The mode has a
// say only in those codes of deserialization that profile validation passes on.
func ignoredCodes(p policy) []fhir.IssueCode {
	var ignored []fhir.IssueCode
	for _, entry := range codes.Reading() {
		issue := fhir.Issue{Code: fhir.IssueCode(entry.Code), Severity: fhir.Severity(entry.Severity)}
		if codes.InProfiles(entry.Code) == "" && p.mode.Filter().Ignores(issue) {
			ignored = append(ignored, issue.Code)
		}
	}
	// For each code, the last flag that names it counts.
	for _, o := range p.overrides {
		ignored = slices.DeleteFunc(ignored, func(code fhir.IssueCode) bool { return slices.Contains(o.codes, code) })
		if o.ignore {
			ignored = append(ignored, o.codes...)
		}
	}
	return ignored
}

func (v *validation) process(ctx context.Context, it item) func() {
	// A record that is no JSON, or too short to name a type, has nothing to validate.
	if it.line > 0 && (it.Resource == nil || !it.OK() && len(it.Raw) < len(`{"resourceType":""}`)) {
		_, issues := it.read(ctx)
		return func() { v.report.add(it.judge(issues)) }
	}
	result, err := v.validator.Validate(ctx, it.Raw)
	if err != nil {
		return func() { v.report.add(it.failure(err)) }
	}
	verdict := v.judge(it, result)
	if !verdict.ok {
		gatherHints(ctx, it, result)
	}
	return func() { v.report.add(verdict) }
}

// gatherHints takes note of a resource that fails. Hints go by the issues of
// deserialization, so a document is read again, but only if the result leaves those open.
func gatherHints(ctx context.Context, it item, result *profile.Result) {
	if it.line > 0 {
		// The stream has read it already, but has passed over missing elements.
		lacking := slices.IndexFunc(result.Issues, func(i profile.Issue) bool { return i.Code == profile.CardinalityMin })
		if it.OK() && lacking >= 0 {
			it.Issues = []fhir.Issue{result.Issues[lacking].Issue}
		}
		it.read(ctx)
		return
	}
	mayHideUnknown := false
	for _, issue := range result.Issues {
		switch {
		case isAboutUnknown(issue.Issue) || isUnreadable(issue.Issue):
			it.Resource, it.Issues = result.Resource, []fhir.Issue{issue.Issue}
			it.file.hints.consider(ctx, it)
			return
		case issue.Code == profile.BindingRequired || issue.Code == profile.TypeNotAllowed || issue.Code == profile.TypeChoiceInvalid:
			mayHideUnknown = true // Either the release or a profile refuses the value.
		}
	}
	if mayHideUnknown {
		it.read(ctx)
	} else {
		it.file.hints.lookForOlderRelease(result.Resource)
	}
}

func (v *validation) judge(it item, result *profile.Result) verdict {
	out := verdict{place: it.place, ok: result.Valid(), size: int64(len(it.Raw)), unchecked: result.Unchecked}
	if v.opts.output == outputText {
		slices.SortStableFunc(result.Issues, causeFirst)
	}
	out.findings = make([]finding, len(result.Issues))
	for i, issue := range result.Issues {
		f := &out.findings[i]
		*f = finding{Issue: issue.Issue, phase: issue.Phase, fails: v.fails(issue.Issue)}
		f.Line, f.Column = it.positionInFile(f.Line, f.Column)
		out.ok = out.ok && !f.fails

		switch {
		case v.opts.verbose:
			f.listing = listed
		case issue.Consequence && i > 0: // Whatever happens, a failure has one line that says why.
			f.listing = countedAsConsequence
		case !f.fails && (issue.BestPractice || issue.Severity == fhir.SeverityInformation):
			f.listing = countedAsMinor
		}
	}
	return out
}

// causeFirst orders issues for a person: the gravest first, and among those, a cause
// before its consequences.
func causeFirst(a, b profile.Issue) int {
	rank := func(issue profile.Issue) int {
		if issue.Consequence {
			return 2 * weight(issue.Severity)
		}
		return 2*weight(issue.Severity) + 1
	}
	return cmp.Compare(rank(b), rank(a))
}

// fails reports whether an issue fails its resource.
func (v *validation) fails(issue fhir.Issue) bool {
	return weight(issue.Severity) >= weight(fhir.Severity(v.opts.failOn)) || v.opts.policy.enforces(issue)
}

// weight orders the severities.
func weight(severity fhir.Severity) int {
	return slices.Index([]fhir.Severity{fhir.SeverityInformation, fhir.SeverityWarning, fhir.SeverityError, fhir.SeverityFatal}, severity)
}
