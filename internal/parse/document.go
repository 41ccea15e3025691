package parse

import (
	"bytes"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// A Parser reads a whole text in UTF-8 as a value of type want, or as any resource
// if want is nil. It gives s the size of the text, and leaves the issues there.
type Parser func(s *State, text string, want *schema.Type) schema.Value

// Parsers has the parser of each format that a read accepts, and nil for the other.
type Parsers struct{ JSON, XML Parser }

// Check returns the fault of input in a format that has no parser, or nil.
func (p Parsers) Check(found input.Format) *input.Error {
	switch {
	case found == input.JSON && p.JSON == nil:
		return WrongFormat(input.XML)
	case found == input.XML && p.XML == nil:
		return WrongFormat(input.JSON)
	}
	return nil
}

// choose returns the parser for text.
func (p Parsers) choose(text []byte, want *schema.Type) (Parser, *input.Error) {
	format, fault := input.Detect(text)
	if fault != nil {
		// A primitive on its own is a bare JSON literal, which looks like neither format.
		wantsPrimitive := want != nil && want.Kind == schema.Primitive
		if wantsPrimitive && p.JSON != nil && len(bytes.Trim(text, rules.Space)) > 0 {
			return p.JSON, nil
		}
		return nil, fault
	}
	if format == input.JSON {
		return p.JSON, p.Check(format)
	}
	return p.XML, p.Check(format)
}

// Resource reads a resource of any type with the default settings.
func Resource(model *fhir.Model, data []byte, parsers Parsers) (fhir.Resource, []fhir.Issue) {
	if model == nil {
		return nil, []fhir.Issue{finding.New(codes.UnexpectedResourceType, "there is no model to read with: pass one such as r4.Model")}
	}
	config := DefaultConfig(model)
	s := NewState(&config)
	defer s.Release()
	v, issues := s.Document(data, nil, parsers)
	resource, _ := v.Interface().(fhir.Resource)
	return resource, issues
}

// Document reads data, in any encoding, as the type want, or as any resource if
// that is nil. It returns the issues that the filter left.
func (s *State) Document(data []byte, want *schema.Type, parsers Parsers) (schema.Value, []fhir.Issue) {
	if len(data) > s.MaxSize {
		return unreadable(s.TooLargeAt(1))
	}
	schema.PrefetchBytes(data)
	text, undecodable := input.Decode(data)
	parser, notFHIR := parsers.choose(text, want)
	switch {
	case notFHIR != nil && undecodable != nil:
		return unreadable(undecodable)
	case notFHIR != nil:
		return unreadable(notFHIR)
	}

	v := parser(s, schema.View(text), want)
	issues := s.TakeIssues()
	if undecodable != nil {
		// The text ends at the bad bytes, so the parser's complaint that it is cut
		// short gives way to the true cause.
		issues = slices.DeleteFunc(issues, func(i fhir.Issue) bool {
			return i.Code == codes.MalformedJSON || i.Code == codes.MalformedXML
		})
		issues = append(issues, InputIssue(undecodable))
	}
	return v, issues
}

// WrongFormat returns the fault of input that is not in the expected format, but
// in the other.
func WrongFormat(expected input.Format) *input.Error {
	if expected == input.JSON {
		return &input.Error{Code: codes.MalformedJSON, Line: 1, Column: 1, Message: "expected JSON, found XML"}
	}
	return &input.Error{Code: codes.MalformedXML, Line: 1, Column: 1, Message: "expected XML, found JSON"}
}

// TooLargeAt returns the fault of a resource over MaxSize that starts on a line.
func (c *Config) TooLargeAt(line int) *input.Error {
	return &input.Error{Code: codes.LimitExceeded, Line: line, Column: 1, Message: TooLarge(c.MaxSize)}
}

// unreadable is the result for input of which nothing can be read.
func unreadable(fault *input.Error) (schema.Value, []fhir.Issue) {
	return schema.Value{}, []fhir.Issue{InputIssue(fault)}
}

// InputIssue returns a fault of the input as an issue.
func InputIssue(fault *input.Error) fhir.Issue {
	issue := finding.New(fhir.IssueCode(fault.Code), fault.Message)
	issue.Line, issue.Column = fault.Line, fault.Column
	return issue
}
