package deserialize

import (
	"bytes"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/jsonread"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
	"github.com/fhirkeep/fhirkeep/internal/xmlread"
)

// read reads one document as the type want, or as any resource if that is nil.
func (d *Deserializer) read(data []byte, want *schema.Type) (schema.Value, []fhir.Issue) {
	if len(data) > d.config.MaxSize {
		return unreadable(d.tooLarge(1))
	}
	text, undecodable := input.Decode(data)
	format, notFHIR := d.formatOf(text, want)
	switch {
	case notFHIR != nil && undecodable != nil:
		return unreadable(undecodable)
	case notFHIR != nil:
		return unreadable(notFHIR)
	}

	s := parse.NewState(&d.config)
	defer s.Release()
	var v schema.Value
	if format == input.JSON {
		v = jsonread.Read(s, schema.View(text), parse.Origin{}, want)
	} else {
		v = xmlread.Read(s, schema.View(text), want)
	}
	issues := s.TakeIssues()
	if undecodable != nil { // the text was cut short at the bad bytes, which is no fault of its own
		issues = slices.DeleteFunc(issues, func(i fhir.Issue) bool { return i.Code == MalformedJSON || i.Code == MalformedXML })
		issues = append(issues, inputIssue(undecodable))
	}
	return v, issues
}

// formatOf returns the format in which to read text.
func (d *Deserializer) formatOf(text []byte, want *schema.Type) (input.Format, *input.Error) {
	format, err := input.Detect(text)
	if err != nil && want != nil && want.Kind == schema.Primitive && d.format != XML && len(bytes.Trim(text, rules.Space)) > 0 {
		return input.JSON, nil // a primitive on its own is a bare literal
	}
	if err != nil {
		return format, err
	}
	return format, d.checkFormat(format)
}

// checkFormat refuses a format other than the one that the caller named.
func (d *Deserializer) checkFormat(found input.Format) *input.Error {
	if d.format == JSON && found != input.JSON || d.format == XML && found != input.XML {
		return wrongFormat(d.format)
	}
	return nil
}

func wrongFormat(expected Format) *input.Error {
	if expected == JSON {
		return &input.Error{Code: string(MalformedJSON), Line: 1, Column: 1, Message: "expected JSON, found XML"}
	}
	return &input.Error{Code: string(MalformedXML), Line: 1, Column: 1, Message: "expected XML, found JSON"}
}

func (d *Deserializer) tooLarge(line int) *input.Error {
	return &input.Error{Code: string(LimitExceeded), Line: line, Column: 1, Message: parse.TooLarge(d.config.MaxSize)}
}

// unreadable is the result for input of which nothing can be read.
func unreadable(err *input.Error) (schema.Value, []fhir.Issue) {
	return schema.Value{}, []fhir.Issue{inputIssue(err)}
}

func inputIssue(err *input.Error) fhir.Issue {
	issue := finding.New(fhir.IssueCode(err.Code), err.Message)
	issue.Line, issue.Column = err.Line, err.Column
	return issue
}
