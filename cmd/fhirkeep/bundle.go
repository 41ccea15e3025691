package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/tolerance"
)

// maxBundleIssues is the number of issues that are kept of a streamed Bundle's
// entries: as many as if it were read whole.
const maxBundleIssues = 10_000

// A largeBundle is read one entry at a time, and gets the verdict of a whole read.
type largeBundle struct {
	file   *file
	stream *deserialize.BundleStream
	size   atomic.Int64
	issues []fhir.Issue
	// draft, if set, gets the issues that are too many to keep, so that a tolerance
	// file covers them too.
	draft *tolerance.Draft
}

func (b *batch) newLargeBundle(f *file, r io.Reader) *largeBundle {
	l := &largeBundle{file: f, draft: b.report.draft}
	l.stream = f.reader.StreamBundle(countingReader{r, &l.size})
	return l
}

// read gathers the issues. As long as there are none, it passes each entry to use,
// which may be nil. The error is never about the data.
func (l *largeBundle) read(ctx context.Context, use func(entry fhir.Base)) error {
	for entry, err := range l.stream.Entries(ctx) {
		if failed, ok := errors.AsType[*deserialize.DeserializationFailed](err); ok {
			l.addOwn(failed.Issues)
			break
		}
		if err != nil {
			return err
		}
		if len(entry.Issues) > 0 {
			l.file.hints.lookForOlderRelease(entry.Resource)
			l.addOfEntry(entry.Issues)
		}
		if use != nil && len(l.issues) == 0 && entry.Element != nil {
			use(entry.Element)
		}
	}
	slices.SortStableFunc(l.issues, func(a, b fhir.Issue) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	if slices.ContainsFunc(l.issues, isAboutUnknown) {
		l.file.hints.tryOtherReleases(l.file.opts.release, l.issues, func(other release) bool { return l.passesAs(ctx, other) })
	}
	return nil
}

func (l *largeBundle) verdict(at place) verdict { return at.judge(l.issues, l.size.Load()) }

func (l *largeBundle) addOfEntry(issues []fhir.Issue) {
	for _, issue := range issues {
		switch {
		case len(l.issues) < maxBundleIssues:
			l.issues = append(l.issues, issue)
		case l.draft != nil:
			l.draft.Add(issue)
		case len(l.issues) == maxBundleIssues:
			l.issues = append(l.issues, tooManyIssues(issue))
		}
	}
}

// addOwn adds the issues of the Bundle itself. A fault that ends the stream within an
// entry is among them, and among those of the entry as well.
func (l *largeBundle) addOwn(issues []fhir.Issue) {
	for _, issue := range issues {
		if !codes.Unreadable(string(issue.Code)) || !slices.Contains(l.issues, issue) {
			l.issues = append(l.issues, issue)
		}
	}
}

// tooManyIssues stands for first and all the issues after it.
func tooManyIssues(first fhir.Issue) fhir.Issue {
	entry, _ := codes.Lookup(codes.LimitExceeded)
	return fhir.Issue{
		Code: deserialize.LimitExceeded, Severity: fhir.SeverityFatal, Type: entry.Type, Label: entry.Label,
		Path: first.Path, Place: first.Place, Line: first.Line, Column: first.Column,
		Message: fmt.Sprintf("more issues than the limit of %d; the others are not listed", maxBundleIssues),
	}
}

// passesAs reads the Bundle again as another release, up to its first issue. One that
// came through a pipe or out of an archive cannot be read again.
func (l *largeBundle) passesAs(ctx context.Context, other release) bool {
	f := l.file
	if !f.canReopen() {
		return false
	}
	in, err := f.open(ctx, f.opts, new(progress))
	if err != nil {
		return false
	}
	defer in.Close()
	for entry, err := range f.opts.policy.forHint(other.model).StreamBundle(in).Entries(ctx) {
		if err != nil || !entry.OK() {
			return false
		}
	}
	return true
}
