package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/validate"
)

// hints gathers, from the resources that fail in one file, signs that the call was
// not the right one for it. It is safe for concurrent use.
type hints struct {
	// needsMany is set if the file has several resources where one is expected.
	needsMany atomic.Bool
	// older is the first sign of a release that we do not read.
	older atomic.Pointer[olderRelease]

	// ruledOut has as its keys the releases under which a resource fails too, and
	// hopeless is set once that goes for all.
	ruledOut sync.Map
	hopeless atomic.Bool
	// hasUnknown is set once a resource has had an element or a code that the chosen
	// release lacks. Only that is a sign of another release: a missing element is not.
	hasUnknown atomic.Bool
}

// consider takes note of a resource that fails.
func (h *hints) consider(ctx context.Context, it item) {
	opts := it.file.opts
	// Looking at the first resource of a file is enough, and bounds the work.
	if !opts.many && it.line <= 1 && slices.ContainsFunc(it.Issues, isUnreadable) && holdsMany(it.Raw) {
		h.needsMany.Store(true)
	}
	h.lookForOlderRelease(it.Resource)
	if it.line == 0 && !slices.ContainsFunc(it.Issues, isAboutUnknown) {
		return // No other resource of the file can give a sign, so spare the work.
	}
	h.tryOtherReleases(opts.release, it.Issues, func(other release) bool {
		resource, issues := readWhole(ctx, opts.policy.forHint(other.model), it.Raw)
		return resource != nil && len(issues) == 0
	})
}

func (h *hints) lookForOlderRelease(resource fhir.Resource) {
	if resource != nil && h.older.Load() == nil {
		h.older.CompareAndSwap(nil, findOlderRelease(resource))
	}
}

// tryOtherReleases takes note of a resource that fails with these issues. It calls
// passes only for the releases that are still in question, so a file with many real
// faults is not read several times over.
func (h *hints) tryOtherReleases(current release, issues []fhir.Issue, passes func(release) bool) {
	if h.hopeless.Load() || slices.ContainsFunc(issues, isUnreadable) {
		h.hopeless.Store(true)
		return
	}
	if slices.ContainsFunc(issues, isAboutUnknown) {
		h.hasUnknown.Store(true)
	}
	for _, other := range h.candidates() {
		if other == current || !passes(other) {
			h.ruledOut.Store(other, true)
		}
	}
	if len(h.candidates()) == 0 {
		h.hopeless.Store(true)
	}
}

// isUnreadable reports whether an issue is one that no release would be without.
func isUnreadable(issue fhir.Issue) bool {
	return codes.Unreadable(string(issue.Code)) && issue.Code != codes.LimitExceeded
}

// isAboutUnknown reports whether an issue is about something that another release may add.
func isAboutUnknown(issue fhir.Issue) bool {
	switch issue.Code {
	case validate.UnknownElement, validate.UnknownResourceType, validate.InvalidCodedValue, validate.ChoiceTypeNotAllowed,
		validate.WrongCasedElement, validate.WrongCasedResourceType:
		return true
	}
	return false
}

// candidates returns the releases that are not ruled out.
func (h *hints) candidates() []release {
	return slices.DeleteFunc(releases(), func(r release) bool {
		_, ruledOut := h.ruledOut.Load(r)
		return ruledOut
	})
}

// text returns the hint for a file, or "" if there is none.
func (h *hints) text(f *file) string {
	if h.needsMany.Load() {
		return "this holds an array or several resources in a row; --many reads them"
	}
	if older := h.older.Load(); older != nil {
		return fmt.Sprintf("this looks like FHIR %s, since %s; fhirkeep reads R4, R4B and R5", older.name, older.sign)
	}

	var names, flags []string
	for _, r := range h.candidates() {
		names = append(names, r.model.Name())
		flags = append(flags, "--fhir "+r.name())
	}
	if !h.hasUnknown.Load() || h.hopeless.Load() {
		return ""
	}
	form := "this fails as %s but reads cleanly as %s; try %s"
	switch f.layout {
	case ndjsonLines:
		form = "every line that fails as %s reads cleanly as %s; try %s"
	case manyResources:
		form = "every resource that fails as %s reads cleanly as %s; try %s"
	}
	return fmt.Sprintf(form, f.opts.release.model.Name(), listOf(names, "and"), strings.Join(flags, " or "))
}
