package main

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
)

// A releaseHint finds out whether all that fails in one file passes under another
// release. It is safe for concurrent use.
type releaseHint struct {
	mu       sync.Mutex
	failures int
	ruledOut []release
}

// try takes note of a resource that the current release read with these issues.
// It calls passes only for the releases that are still in question, so a file with
// many real faults is not read several times over.
func (h *releaseHint) try(current release, issues []fhir.Issue, passes func(release) bool) {
	hopeless := slices.ContainsFunc(issues, func(i fhir.Issue) bool {
		return codes.Unreadable(string(i.Code)) && i.Code != codes.LimitExceeded
	})
	h.mu.Lock()
	h.failures++
	h.mu.Unlock()
	for _, other := range h.candidates() {
		if hopeless || other == current || !passes(other) {
			h.mu.Lock()
			h.ruledOut = append(h.ruledOut, other)
			h.mu.Unlock()
		}
	}
}

func (h *releaseHint) candidates() []release {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.DeleteFunc(releases(), func(r release) bool { return slices.Contains(h.ruledOut, r) })
}

// text returns the hint, or "" if there is none. No call of try may be running.
func (h *releaseHint) text(current release, lines bool) string {
	var names, flags []string
	for _, r := range h.candidates() {
		names, flags = append(names, r.model.Name()), append(flags, "--fhir "+r.name())
	}
	if h.failures == 0 || len(names) == 0 {
		return ""
	}
	form := "this fails as %s but reads cleanly as %s; try %s"
	if lines {
		form = "every line that fails as %s reads cleanly as %s; try %s"
	}
	return fmt.Sprintf(form, current.model.Name(), strings.Join(names, " and "), strings.Join(flags, " or "))
}
