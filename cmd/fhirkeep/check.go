package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
)

func runCheck(ctx context.Context, b *batch) int {
	return b.run(ctx, command{
		process: func(_ context.Context, it item) func() {
			_, issues := it.read()
			v := it.judge(issues)
			return func() { b.report.add(v) }
		},
		stream: func(ctx context.Context, f *file, r io.Reader) ([]fhir.Issue, error) {
			issues, err := checkBundle(ctx, f.reader, r)
			if len(issues) > 0 {
				f.hint.try(b.opts.release, issues, func(other release) bool { return bundlePasses(ctx, f, other) })
			}
			return issues, err
		},
	})
}

// maxBundleIssues is the number of issues that are kept of a streamed Bundle's
// entries: as many as if it were read whole.
const maxBundleIssues = 10_000

// checkBundle returns the issues of a Bundle, holding one entry at a time.
func checkBundle(ctx context.Context, d *deserialize.Deserializer, r io.Reader) ([]fhir.Issue, error) {
	var issues []fhir.Issue
	for entry, err := range d.StreamBundle(r).Entries(ctx) {
		if failed, ok := errors.AsType[*deserialize.DeserializationFailed](err); ok {
			issues = appendNew(issues, failed.Issues)
		} else if err != nil {
			return nil, err
		}
		for _, issue := range entry.Issues {
			if len(issues) < maxBundleIssues {
				issues = append(issues, issue)
			} else if len(issues) == maxBundleIssues {
				issues = append(issues, tooManyIssues(issue))
			}
		}
	}
	slices.SortStableFunc(issues, func(a, b fhir.Issue) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return issues, nil
}

// appendNew adds the issues of a Bundle to those of its entries. A fault that ends
// the stream within an entry is among both.
func appendNew(ofEntries, ofBundle []fhir.Issue) []fhir.Issue {
	ofBundle = slices.DeleteFunc(ofBundle, func(i fhir.Issue) bool {
		return codes.Unreadable(string(i.Code)) && slices.Contains(ofEntries, i)
	})
	return append(ofEntries, ofBundle...)
}

// tooManyIssues stands for first and all the issues after it.
func tooManyIssues(first fhir.Issue) fhir.Issue {
	entry, _ := codes.Lookup(codes.LimitExceeded)
	return fhir.Issue{
		Code: deserialize.LimitExceeded, Severity: fhir.SeverityFatal, Type: entry.Type, Label: entry.Label,
		Path: first.Path, Line: first.Line, Column: first.Column,
		Message: fmt.Sprintf("more issues than the limit of %d; the others are not listed", maxBundleIssues),
	}
}

// bundlePasses reads a Bundle again as another release, up to its first issue. One
// that came through a pipe cannot be read again.
func bundlePasses(ctx context.Context, f *file, other release) bool {
	if f.stdin != nil || !f.isRegular() {
		return false
	}
	in, err := f.open(ctx, new(progress))
	if err != nil {
		return false
	}
	defer in.Close()
	for entry, err := range f.opts.policy.deserializer(other.model).StreamBundle(in).Entries(ctx) {
		if err != nil || !entry.OK() {
			return false
		}
	}
	return true
}
