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

const (
	// longRun is the number of listed issues from which the summary groups them by place.
	longRun = 10
	// placesShown is how many places the summary names for one code.
	placesShown = 10
)

// A summary counts what a run found.
type summary struct {
	files, troubles, skipped int
	passed, failed           int
	// issues counts them by whether the text report lists them.
	issues    [countedAsConsequence + 1]int
	unchecked unchecked
	// tolerated counts the issues that the policy ignored, and lost the fatal ones of those.
	tolerated, lost int64
	// sawFatal is set if a fatal issue was reported.
	sawFatal bool

	rows map[kind]*row
	// lenient has the modes that the summary may suggest, the most lenient last.
	lenient []lenientMode
}

// A kind is what the issues of one row have in common.
type kind struct {
	code     fhir.IssueCode
	severity fhir.Severity
	label    string
	// key is that of an invariant, or "".
	key string
}

// A row counts the issues of one kind, and the listed ones by their place.
type row struct {
	kind
	count  int
	places tally
}

// A lenientMode is a mode that loses no data, and what it would have made of the run.
type lenientMode struct {
	mode   modes.Mode
	filter modes.Filter
	// saved counts the failed resources that it would pass.
	saved int
}

func newSummary(opts *options) *summary {
	s := &summary{rows: map[kind]*row{}, unchecked: unchecked{}}
	if opts.command == "validate" {
		return s // There, a mode has little say in the verdict.
	}
	for _, mode := range []modes.Mode{modes.BackwardsCompatible, modes.NoOverflow, modes.Recoverable} {
		s.lenient = append(s.lenient, lenientMode{mode: mode, filter: opts.policy.filter(mode)})
	}
	return s
}

func (s *summary) add(v verdict) {
	for i := range v.findings {
		s.addFinding(&v.findings[i])
	}
	s.unchecked.add(v.unchecked)
	if v.ok {
		s.passed++
		return
	}
	s.failed++
	for i := range s.lenient {
		if s.lenient[i].wouldPass(v) {
			s.lenient[i].saved++
		}
	}
}

func (s *summary) addFinding(f *finding) {
	if f.Code == "" {
		return // The command failed, not the data.
	}
	s.sawFatal = s.sawFatal || isFatal(f.Issue)
	k := kind{f.Code, f.Severity, f.Label, invariantKey(&f.Issue)}
	r := s.rows[k]
	if r == nil {
		r = &row{kind: k}
		s.rows[k] = r
	}
	r.count++
	s.issues[f.listing]++
	if f.listing == listed && f.Place != "" {
		r.places.add(f.Place, 1)
	}
}

func (m *lenientMode) wouldPass(v verdict) bool {
	for _, f := range v.findings {
		if f.Code == "" || !m.filter.Ignores(f.Issue) {
			return false
		}
	}
	return len(v.findings) > 0
}

func (s *summary) addFile(f *file) {
	s.files++
	s.tolerated += f.tolerated.Load()
	s.lost += f.lost.Load()
}

func (s *summary) print(to *stream) {
	s.printRows(to)
	passed, failed := fmt.Sprint(s.passed, " passed"), fmt.Sprint(s.failed, " failed")
	if s.failed > 0 {
		failed = to.paint(styleBad, failed)
	} else if s.passed > 0 && s.troubles == 0 {
		passed = to.paint(styleGood, passed)
	}
	to.print(fmt.Sprintf("%s in %s: %s, %s\n", count(s.passed+s.failed, "resource"), count(s.files, "file"), passed, failed))

	if s.troubles > 0 {
		to.line("%s could not be read or written.", count(s.troubles, "file"))
	}
	if s.skipped > 0 {
		to.line("Skipped %s with no FHIR content.", count(s.skipped, "file"))
	}
	if unlisted := s.unlisted(); unlisted != "" {
		to.line("Counted, but listed only with --verbose: %s.", unlisted)
	}
	switch tolerated := count(s.tolerated, "issue"); {
	case s.lost > 0:
		to.line("Tolerated %s; %d lost data.", tolerated, s.lost)
	case s.tolerated > 0 && s.sawFatal:
		to.line("Tolerated %s.", tolerated) // Data was lost, though not to these.
	case s.tolerated > 0:
		to.line("Tolerated %s; none lost data.", tolerated)
	}
	if advice := s.advice(); advice != "" {
		to.line("%s", advice)
	}
}

// unlisted describes the issues that the text report only counts.
func (s *summary) unlisted() string {
	var parts []string
	if n := s.issues[countedAsMinor]; n > 0 {
		parts = append(parts, count(n, "remark")+" or best-practice "+plural(n, "warning"))
	}
	if n := s.issues[countedAsConsequence]; n > 0 {
		parts = append(parts, count(n, "consequence")+" of other errors")
	}
	return listOf(parts, "and")
}

// printRows prints a table of the codes, the most frequent first. In a long run, the
// places of each code follow it.
func (s *summary) printRows(to *stream) {
	if len(s.rows) == 0 {
		return
	}
	rows := slices.SortedFunc(maps.Values(s.rows), func(a, b *row) int {
		return cmp.Or(cmp.Compare(b.count, a.count), cmp.Compare(a.code, b.code),
			cmp.Compare(a.severity, b.severity), cmp.Compare(a.label, b.label), cmp.Compare(a.key, b.key))
	})
	countWidth, codeWidth, severityWidth := len(strconv.Itoa(rows[0].count)), 0, 0
	for _, r := range rows {
		codeWidth = max(codeWidth, len(r.code))
		severityWidth = max(severityWidth, len(r.severity))
	}

	if s.issues[listed] > 0 {
		to.print("\n")
	}
	for _, r := range rows {
		label := r.label
		if r.key != "" {
			label += " [" + r.key + "]"
		}
		severity := to.paint(styleOf(r.severity), fmt.Sprintf("%-*s", severityWidth, r.severity))
		to.print(fmt.Sprintf("  %*d  %-*s  %s  %s\n", countWidth, r.count, codeWidth, r.code, severity, printable(label)))
		if s.issues[listed] >= longRun {
			r.printPlaces(to, countWidth)
		}
	}
	to.print("\n")
}

func (r *row) printPlaces(to *stream, countWidth int) {
	top, rest := r.places.top(placesShown)
	for _, place := range top {
		to.line("  %*s  %*d  %s", countWidth, "", countWidth, place.count, place.name)
	}
	if rest > 0 {
		to.line("  %*s  %*d  elsewhere", countWidth, "", countWidth, rest)
	}
}

// advice names the more lenient modes that would have kept the failed resources.
func (s *summary) advice() string {
	if len(s.lenient) == 0 || s.lost > 0 {
		return ""
	}
	last := len(s.lenient) - 1
	stricter, recoverable := s.lenient[:last], s.lenient[last]
	switch {
	case recoverable.saved == 0:
		return ""
	case recoverable.saved < s.failed:
		return fmt.Sprintf("--mode recoverable would pass %d of the %d that failed.", recoverable.saved, s.failed)
	}
	const all = "--mode recoverable would have kept everything"
	for _, m := range stricter {
		if m.saved == s.failed {
			return fmt.Sprintf("%s, and so would the stricter --mode %s.", all, m.mode)
		}
	}
	return all + "."
}
