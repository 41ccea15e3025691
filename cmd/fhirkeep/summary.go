package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/modes"
)

// lenientModes are those that a summary may suggest, the most lenient last. None of
// them loses data.
func lenientModes() []modes.Mode {
	return []modes.Mode{modes.BackwardsCompatible, modes.NoOverflow, modes.Recoverable}
}

// A summary counts what a run found.
type summary struct {
	policy policy
	// noAdvice is set where a mode has little say in the verdict.
	noAdvice bool

	files, troubles, skipped int
	passed, failed           int
	tolerated, lost          int64
	codes                    map[kind]int
	// saved counts, for each lenient mode, the failed resources that it would pass.
	saved map[modes.Mode]int
}

// A kind is one row of a summary.
type kind struct {
	code     fhir.IssueCode
	severity fhir.Severity
	label    string
}

func (s *summary) add(v verdict) {
	if s.codes == nil {
		s.codes, s.saved = map[kind]int{}, map[modes.Mode]int{}
	}
	for _, issue := range v.issues {
		k := kind{issue.Code, issue.Severity, issue.Label}
		if key := invariantKey(issue); key != "" {
			k.label += " [" + key + "]"
		}
		if issue.Code != "" {
			s.codes[k]++
		}
	}
	if v.ok {
		s.passed++
		return
	}
	s.failed++
	for _, mode := range lenientModes() {
		filter := s.policy.filter(mode)
		left := func(i fhir.Issue) bool { return i.Code == "" || !filter.Ignores(i) }
		if len(v.issues) > 0 && !slices.ContainsFunc(v.issues, left) {
			s.saved[mode]++
		}
	}
}

func (s *summary) addFile(f *file) {
	s.files++
	s.tolerated += f.tolerated.Load()
	s.lost += f.lost.Load()
}

func (s *summary) print(to *stream) {
	s.printCodes(to)
	to.line("%s in %s: %d passed, %d failed", count(s.passed+s.failed, "resource"), count(s.files, "file"), s.passed, s.failed)
	if s.troubles > 0 {
		to.line("%s could not be read or written.", count(s.troubles, "file"))
	}
	if s.skipped > 0 {
		to.line("Skipped %s with no FHIR content.", count(s.skipped, "file"))
	}
	if s.lost > 0 {
		to.line("Tolerated %s; %d lost data.", count(s.tolerated, "issue"), s.lost)
	} else if s.tolerated > 0 {
		to.line("Tolerated %s; none lost data.", count(s.tolerated, "issue"))
	}
	if advice := s.advice(); advice != "" {
		to.line("%s", advice)
	}
}

// printCodes prints a table of the codes, the most frequent first.
func (s *summary) printCodes(to *stream) {
	if len(s.codes) == 0 {
		return
	}
	kinds := slices.SortedFunc(maps.Keys(s.codes), func(a, b kind) int {
		return cmp.Or(cmp.Compare(s.codes[b], s.codes[a]), cmp.Compare(a.code, b.code),
			cmp.Compare(a.severity, b.severity), cmp.Compare(a.label, b.label))
	})
	countWidth, codeWidth, severityWidth := len(strconv.Itoa(s.codes[kinds[0]])), 0, 0
	for _, k := range kinds {
		codeWidth, severityWidth = max(codeWidth, len(k.code)), max(severityWidth, len(k.severity))
	}
	to.print("\n")
	for _, k := range kinds {
		to.line("  %*d  %-*s  %-*s  %s", countWidth, s.codes[k], codeWidth, k.code, severityWidth, k.severity, k.label)
	}
	to.print("\n")
}

// advice names the more lenient modes that would have kept the failed resources.
func (s *summary) advice() string {
	saved := s.saved[modes.Recoverable]
	switch {
	case s.noAdvice || saved == 0 || s.lost > 0:
		return ""
	case saved < s.failed:
		return fmt.Sprintf("--mode recoverable would pass %d of the %d that failed.", saved, s.failed)
	}
	const all = "--mode recoverable would have kept everything"
	for _, mode := range lenientModes() {
		if mode != modes.Recoverable && s.saved[mode] == s.failed {
			return fmt.Sprintf("%s, and so would the stricter --mode %s.", all, mode)
		}
	}
	return all + "."
}

// count returns "1 file" or "2 files".
func count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
