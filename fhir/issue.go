package fhir

import (
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
)

// An IssueCode names a kind of irregularity, such as "PVAL116". A code never
// changes its meaning. The constants are in the packages that raise them:
// jsonparse, xmlparse, validate, deserialize and validate/profile.
type IssueCode string

// A Severity says how much an issue matters.
type Severity string

// The severities.
const (
	// SeverityFatal means that data was lost.
	SeverityFatal Severity = codes.Fatal
	// SeverityError means that the input does not conform, but all of it was kept.
	SeverityError Severity = codes.Error
	// SeverityWarning means that the fault is cosmetic, or only a likely one.
	SeverityWarning Severity = codes.Warning
	// SeverityInformation is for a remark of profile validation.
	SeverityInformation Severity = codes.Information
)

// An Issue is one irregularity in a resource. All of it but Value is safe to
// log: no other field quotes the data.
//
// Its String and LogValue methods leave Value out, but its JSON form has it. The
// JSON handler of log/slog uses that form for whatever is inside a slice, a map or
// a struct. So log a list as [Issues], and give a struct that holds issues a
// LogValue method of its own.
type Issue struct {
	Code IssueCode `json:"code"`
	// Rule names the rule of a type that was broken, such as "TYPE_INVALID_DATE",
	// or the key of an invariant. It may be empty.
	Rule     string   `json:"rule,omitempty"`
	Severity Severity `json:"severity"`
	// Type is the issue type in an OperationOutcome, such as "required".
	Type string `json:"type,omitempty"`
	// Path is a FHIRPath to the offending element, with list indexes and without
	// the suffix of a choice: "Bundle.entry[3].resource.name[0].given[1]".
	Path string `json:"path"`
	// Place is the path from the nearest resource, without indexes:
	// "Patient.name.given". It is the same wherever the resource stands, so it
	// serves to group issues, and tolerance files name it.
	Place string `json:"place,omitempty"`
	// Line and Column locate the element in the input. Both count from 1, Column
	// in characters. They are 0 for a struct that was not read from input.
	Line   int `json:"line"`
	Column int `json:"column"`
	// Label is a few words that are the same for all issues with the code.
	Label string `json:"label,omitempty"`
	// Message says what was expected.
	Message string `json:"message"`
	// Value is the offending text, if there is one, cut short if it is long. It
	// may be patient data.
	Value string `json:"value,omitempty"`
}

// String returns the issue on one line, without its Value. The key of an invariant
// comes last, in brackets.
func (i Issue) String() string {
	var b strings.Builder
	if i.Line > 0 {
		fmt.Fprintf(&b, "%d:%d: ", i.Line, i.Column)
	}
	fmt.Fprintf(&b, "%s %s", i.Severity, i.Code)
	if i.Path != "" {
		b.WriteString(" " + i.Path)
	}
	b.WriteString(": " + i.Message)
	if codes.OfInvariant(string(i.Code)) && i.Rule != "" {
		b.WriteString(" [" + i.Rule + "]")
	}
	return b.String()
}

// LogValue implements slog.LogValuer. It gives the members of the JSON form,
// without Value.
func (i Issue) LogValue() slog.Value {
	attributes := []slog.Attr{
		slog.String("code", string(i.Code)),
		slog.String("rule", i.Rule),
		slog.String("severity", string(i.Severity)),
		slog.String("type", i.Type),
		slog.String("path", i.Path),
		slog.String("place", i.Place),
		slog.Int("line", i.Line),
		slog.Int("column", i.Column),
		slog.String("label", i.Label),
		slog.String("message", i.Message),
	}
	isEmpty := func(a slog.Attr) bool { return a.Value.Equal(slog.StringValue("")) }
	return slog.GroupValue(slices.DeleteFunc(attributes, isEmpty)...)
}

// Issues is a list of issues that is safe to log with any handler of log/slog:
//
//	slog.Warn("refused", "issues", fhir.Issues(issues))
type Issues []Issue

// LogValue implements slog.LogValuer. It gives a copy of the list without the values.
func (issues Issues) LogValue() slog.Value {
	safe := make([]Issue, len(issues))
	for i, issue := range issues {
		issue.Value = ""
		safe[i] = issue
	}
	return slog.AnyValue(safe)
}
