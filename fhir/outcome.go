package fhir

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// IssueCodeSystem is the system of the codings in which an OperationOutcome
// carries an issue's code and rule.
const IssueCodeSystem = "https://github.com/fhirkeep/fhirkeep/CodeSystem/issue-code"

const issueExtension = "http://hl7.org/fhir/StructureDefinition/operationoutcome-issue-"

// OperationOutcome returns the issues as the model's OperationOutcome, such as
// an *r4.OperationOutcome. Its diagnostics quote the offending values, so it is
// for the sender of the data rather than for a log. With no issues, it holds
// one that says so, as FHIR requires.
func (m *Model) OperationOutcome(issues []Issue) Resource {
	if len(issues) == 0 {
		issues = []Issue{{Severity: SeverityInformation, Type: "informational", Message: "no issues"}}
	}
	outcome := schema.New(m.tables().Resource("OperationOutcome"))
	for _, issue := range issues {
		issue.fill(addChild(outcome, "issue"))
	}
	return outcome.Interface().(Resource)
}

// fill writes the issue into an OperationOutcome.issue of any release.
func (i Issue) fill(item schema.Value) {
	if i.Line > 0 {
		addInteger(item, issueExtension+"line", i.Line)
		addInteger(item, issueExtension+"col", i.Column)
	}
	addText(item, "severity", string(cmp.Or(i.Severity, SeverityError)))
	addText(item, "code", cmp.Or(i.Type, "invalid"))
	if i.Code != "" || i.Message != "" {
		details := addChild(item, "details")
		addCoding(details, string(i.Code), i.Label)
		if i.Rule != string(i.Code) {
			addCoding(details, i.Rule, "")
		}
		addText(details, "text", i.Message)
	}
	diagnostics := i.Message
	if i.Value != "" {
		diagnostics += " (value: " + strconv.Quote(i.Value) + ")"
	}
	addText(item, "diagnostics", diagnostics)
	addText(item, "expression", quoteKeywords(i.Path))
}

// quoteKeywords puts backticks around each name in a path that FHIRPath reserves,
// so that any engine can evaluate the path: "Patient.text.`div`".
func quoteKeywords(path string) string {
	var b strings.Builder
	for rest := path; rest != ""; {
		token := rest[:tokenLength(rest)]
		rest = rest[len(token):]
		if isKeyword(token) && strings.HasSuffix(b.String(), ".") {
			token = "`" + token + "`"
		}
		b.WriteString(token)
	}
	return b.String()
}

// tokenLength measures what a path starts with: a word, a text in quotes, or one
// byte of anything else.
func tokenLength(path string) int {
	if quote := path[0]; quote == '`' || quote == '\'' {
		for i := 1; i < len(path); i++ {
			switch path[i] {
			case '\\':
				i++ // the next byte is escaped
			case quote:
				return i + 1
			}
		}
		return len(path)
	}
	end := strings.IndexAny(path, ".[]()`' ")
	if end < 0 {
		return len(path)
	}
	return max(end, 1)
}

// isKeyword reports whether FHIRPath's grammar refuses a word as a name. It does
// take "as", "contains", "in" and "is", although they are operators.
func isKeyword(word string) bool {
	switch word {
	case "and", "or", "xor", "implies", "div", "mod", "true", "false":
		return true
	}
	switch strings.TrimSuffix(word, "s") {
	case "year", "month", "week", "day", "hour", "minute", "second", "millisecond":
		return true
	}
	return false
}

// addInteger gives parent an extension with a number.
func addInteger(parent schema.Value, url string, n int) {
	extension := NewExtension(url, new(NewInteger(n)))
	parent.Member("extension").Append(schema.ValueOf(&extension))
}

func addCoding(concept schema.Value, code, display string) {
	if code != "" {
		coding := addChild(concept, "coding")
		addText(coding, "system", IssueCodeSystem)
		addText(coding, "code", code)
		addText(coding, "display", display)
	}
}

func addChild(parent schema.Value, name string) schema.Value {
	f := parent.Type().Field(name)
	return parent.Field(f).Add(f.Type)
}

func addText(parent schema.Value, name, text string) {
	if text != "" {
		addChild(parent, name).SetText(text, rules.Untyped)
	}
}
