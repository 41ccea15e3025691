package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/tolerance"
)

// The issues that a report lists may take freeReportSize bytes, and reportSizePerByte
// more for each byte of a resource that has issues. Real data stays far below that, but
// a megabyte of tiny bad lines or of deep paths would fill gigabytes.
const (
	freeReportSize    = 4 << 20
	reportSizePerByte = 8
)

// A report prints the verdicts of a run in the format that --output names.
type report struct {
	opts    *options
	console *console
	// to is standard output, unless the command prints data there.
	to     *stream
	format string
	// draft is nil unless the format is a tolerance file.
	draft   *tolerance.Draft
	summary *summary
	// room is how many more bytes of issues may be listed.
	room int64
	// omitted counts the issues for which there was no room.
	omitted int
}

func newReport(opts *options, con *console) *report {
	r := &report{opts: opts, console: con, to: con.out, format: opts.output, summary: newSummary(opts), room: freeReportSize}
	switch {
	case opts.command == "path":
		r.to, r.format = con.err, outputText
	case opts.command == "convert" && opts.outDir == "":
		r.to = con.err
	case r.format == outputTolerances:
		r.draft = new(tolerance.Draft)
	}
	return r
}

func (r *report) add(v verdict) {
	v.file.resources++
	r.summary.add(v)
	r.room += reportSizePerByte * v.size
	switch r.format {
	case outputText:
		for i := range v.findings {
			if f := &v.findings[i]; f.listing == listed && r.takeRoom(v.place, f) {
				r.printIssue(v.place, &f.Issue)
			}
		}
	case outputTolerances:
		for _, f := range v.findings {
			if f.fails {
				r.draft.Add(f.Issue)
			}
		}
	default:
		r.printJSON(v)
	}
}

// takeRoom reports whether there is room to list an issue, and otherwise counts it as omitted.
func (r *report) takeRoom(at place, f *finding) bool {
	const overhead = 64 // for the position, the code and the punctuation
	size := int64(overhead + len(at.file.name) + len(f.Path) + len(f.Message) + len(f.Value))
	if size > r.room {
		r.omitted++
		return false
	}
	r.room -= size
	return true
}

// printIssue prints "file:line:column: severity CODE path: message", less the parts
// that the issue lacks.
func (r *report) printIssue(at place, issue *fhir.Issue) {
	// A report can have a line for every few bytes of input, so the line is printed
	// piece by piece instead of being built first.
	put := func(pieces ...string) {
		for _, piece := range pieces {
			r.to.print(printable(piece))
		}
	}
	if issue.Line > 0 {
		put(at.file.name, ":", strconv.Itoa(issue.Line), ":", strconv.Itoa(issue.Column), ": ")
	} else {
		put(at.String(), ": ")
	}
	r.to.print(r.to.paint(styleOf(issue.Severity), string(issue.Severity)))
	if issue.Code != "" {
		put(" ", string(issue.Code))
	}
	if issue.Path != "" {
		put(" ", issue.Path)
	}
	put(": ", issue.Message)
	if key := invariantKey(issue); key != "" {
		put(" [", key, "]")
	}
	if issue.Value != "" {
		put(" (value: ", strconv.Quote(issue.Value), ")")
	}
	r.to.print("\n")
}

// invariantKey returns the key of the invariant that an issue is about, or "".
func invariantKey(issue *fhir.Issue) string {
	if codes.OfInvariant(string(issue.Code)) {
		return issue.Rule
	}
	return ""
}

// notes returns the stream for what is said to a person. That must not get among the
// lines of a report for a program.
func (r *report) notes() *stream {
	if r.format == outputText {
		return r.to
	}
	return r.console.err
}

// note says something of a whole file.
func (r *report) note(name, kind, text string) { r.notes().line("%s: %s: %s", name, kind, text) }

// skip takes the place of the verdicts on a file that is not read.
func (r *report) skip(name string, reason skipReason) {
	if reason == skipNotFHIR {
		r.summary.skipped++
	} else {
		r.note(name, "note", "skipped, since "+string(reason))
	}
}

// endFile follows the verdicts on a file, which err kept from being read to its end.
func (r *report) endFile(f *file, err error) {
	r.summary.addFile(f)
	if err != nil {
		return
	}
	if f.resources == 0 {
		r.note(f.name, "note", "the file is empty")
	}
	if hint := f.hints.text(f); hint != "" {
		r.note(f.name, "hint", hint)
	}
}

// end prints all that follows the last verdict.
func (r *report) end() {
	switch {
	case r.draft != nil:
		_, _ = r.draft.WriteTo(r.to) // A stream keeps its own failure.
	case r.format != outputText:
		// A report for a program has no summary.
	case r.to == r.console.out || len(r.summary.rows) > 0:
		// Beside data, the summary is left out unless something failed.
		r.summary.print(r.to)
	}
	if r.omitted > 0 {
		r.notes().line("Left out %s, to keep the report in proportion to the input.", count(r.omitted, "issue"))
	}
	if r.format != outputJSON { // There, each line has its own.
		r.summary.unchecked.print(r.notes(), r.opts.verbose)
	}
	if r.opts.terminology != nil {
		if stats := r.opts.terminology.Stats(); stats.Failures > 0 {
			cause := strings.TrimPrefix(stats.LastFailure.Error(), "txclient: ")
			r.notes().line("The terminology server could not check a code (%s): %s", count(stats.Failures, "time"), cause)
		}
	}
	for _, rule := range r.opts.policy.tolerances.Unused() {
		r.note(fmt.Sprintf("%s:%d", r.opts.policy.toleranceFile, rule.Line), "note", "the rule "+rule.String()+" matched nothing")
	}
}
