package main

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/goccy/go-json"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A report prints the verdicts of a run in the format that --output names.
type report struct {
	opts    *options
	console *console
	// to is standard output, unless the command prints data there.
	to      *stream
	format  string
	summary summary
}

func newReport(opts *options, con *console) *report {
	r := &report{opts: opts, console: con, to: con.out, format: opts.output, summary: summary{policy: opts.policy}}
	switch {
	case opts.command == "path":
		r.to, r.format = con.err, "text"
	case opts.command == "convert" && opts.outDir == "":
		r.to = con.err
	}
	return r
}

func (r *report) add(v verdict) {
	v.file.resources++
	r.summary.add(v)
	if r.format == "text" {
		for _, issue := range v.issues {
			r.to.line("%s", issueText(v.place, issue))
		}
		return
	}
	line, err := r.encode(v)
	if err != nil {
		r.console.complain("%s: cannot write the report: %v", v.place, err)
		return
	}
	r.to.write(jsonLine(line))
}

// note says something of a whole file, without getting among the JSON.
func (r *report) note(f *file, kind, text string) {
	to := r.to
	if r.format != "text" {
		to = r.console.err
	}
	to.line("%s: %s: %s", f.name, kind, text)
}

// endFile follows the verdicts on a file, which err kept from being read to its end.
func (r *report) endFile(f *file, err error) {
	r.summary.addFile(f)
	if err != nil {
		return
	}
	if f.resources == 0 {
		r.note(f, "note", "the file is empty")
	}
	if hint := f.hint.text(r.opts.release, f.lines); hint != "" {
		r.note(f, "hint", hint)
	}
}

// end prints the summary. Beside data, it is left out unless something failed.
func (r *report) end() {
	if r.format == "text" && (r.to == r.console.out || len(r.summary.codes) > 0) {
		r.summary.print(r.to)
	}
}

// issueText returns "file:line:column: severity CODE path: message", less the
// parts that the issue lacks.
func issueText(at place, issue fhir.Issue) string {
	text := at.String()
	if issue.Line > 0 {
		text = fmt.Sprintf("%s:%d:%d", at.file.name, issue.Line, issue.Column)
	}
	text += ": " + string(issue.Severity)
	for _, part := range [...]string{string(issue.Code), issue.Path} {
		if part != "" {
			text += " " + part
		}
	}
	text += ": " + issue.Message
	if key := invariantKey(issue); key != "" {
		text += " [" + key + "]"
	}
	if issue.Value != "" {
		text += " (value: " + strconv.Quote(issue.Value) + ")"
	}
	return text
}

// invariantKey returns the key of the invariant that an issue is about, or "".
func invariantKey(issue fhir.Issue) string {
	if codes.OfInvariant(string(issue.Code)) {
		return issue.Rule
	}
	return ""
}

// jsonVerdict is one line of --output json.
type jsonVerdict struct {
	File   string      `json:"file"`
	Line   int         `json:"line,omitempty"`
	OK     bool        `json:"ok"`
	Issues []jsonIssue `json:"issues"`
}

type jsonIssue struct {
	Code     fhir.IssueCode `json:"code"`
	Rule     string         `json:"rule,omitempty"`
	Severity fhir.Severity  `json:"severity"`
	Path     string         `json:"path"`
	Line     int            `json:"line"`
	Column   int            `json:"column"`
	Message  string         `json:"message"`
	Value    string         `json:"value,omitempty"`
}

func (r *report) encode(v verdict) ([]byte, error) {
	if r.format == "outcome" {
		return serialize.JSON(r.opts.release.model.OperationOutcome(v.issues))
	}
	out := jsonVerdict{File: v.file.name, Line: v.line, OK: v.ok, Issues: make([]jsonIssue, len(v.issues))}
	for n, i := range v.issues {
		out.Issues[n] = jsonIssue{i.Code, i.Rule, i.Severity, i.Path, cmp.Or(i.Line, v.line), i.Column, i.Message, i.Value}
	}
	return json.MarshalWithOption(out, json.DisableHTMLEscape())
}
