package main

import (
	"cmp"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// jsonVerdict is one line of --output json.
type jsonVerdict struct {
	File    string      `json:"file"`
	Line    int         `json:"line,omitempty"`
	Number  int         `json:"number,omitempty"`
	OK      bool        `json:"ok"`
	Issues  []jsonIssue `json:"issues"`
	Omitted int         `json:"omitted,omitempty"`

	Unchecked []profile.Unchecked `json:"unchecked,omitempty"`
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
	Type     string         `json:"type,omitempty"`
	Phase    profile.Phase  `json:"phase,omitempty"`
}

// printJSON prints the one line of a resource in --output json or outcome.
func (r *report) printJSON(v verdict) {
	var kept []*finding
	for i := range v.findings {
		if f := &v.findings[i]; r.takeRoom(v.place, f) {
			kept = append(kept, f)
		}
	}
	encode := encodeVerdict
	if r.format == outputOutcome {
		encode = r.encodeOutcome
	}
	line, err := encode(v, kept)
	if err != nil {
		r.console.complain("%s: cannot write the report: %v", v.place, err)
		return
	}
	r.to.write(jsonLine(line))
}

func encodeVerdict(v verdict, kept []*finding) ([]byte, error) {
	out := jsonVerdict{
		File: v.file.name, Line: v.line, Number: v.number, OK: v.ok, Unchecked: v.unchecked,
		Issues: make([]jsonIssue, len(kept)), Omitted: len(v.findings) - len(kept),
	}
	for i, f := range kept {
		out.Issues[i] = jsonIssue{
			Code: f.Code, Rule: f.Rule, Severity: f.Severity, Path: f.Path, Line: cmp.Or(f.Line, v.line), Column: f.Column,
			Message: f.Message, Value: f.Value, Type: f.Type, Phase: f.phase,
		}
	}
	return compactJSON(out)
}

func (r *report) encodeOutcome(v verdict, kept []*finding) ([]byte, error) {
	// One issue stands for those that are omitted. It keeps the verdict, which an
	// OperationOutcome shows only by the severity of its issues.
	omission := fhir.Issue{Severity: fhir.SeverityError, Type: "too-costly", Message: "issues are left out"}
	if v.ok {
		omission.Severity = fhir.SeverityWarning
	}
	if len(kept) == 0 && len(v.findings) > 0 {
		// This comes for line after line of junk, and is the same in every release.
		return []byte(`{"resourceType":"OperationOutcome","issue":[{"severity":"` + string(omission.Severity) + `","code":"too-costly"}]}`), nil
	}

	issues := make([]fhir.Issue, 0, len(kept)+1)
	for _, f := range kept {
		issues = append(issues, f.Issue)
	}
	if len(kept) < len(v.findings) {
		issues = append(issues, omission)
	}
	return serialize.JSON(r.opts.release.model.OperationOutcome(issues))
}
