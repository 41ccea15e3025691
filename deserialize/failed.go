package deserialize

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// DeserializationFailed is the error of a read that left issues. Any other error
// from this package means that the input could not be fetched, or that the call
// was wrong; it never concerns the data.
type DeserializationFailed struct {
	// Issues are those that the filter left, in the order of the input.
	Issues []fhir.Issue
	// PartialResult is all of the resource that could be read. It is nil if
	// nothing could, or if the caller asked for a datatype.
	PartialResult fhir.Resource
	// PartialDatatype takes the place of PartialResult for a datatype.
	PartialDatatype fhir.Datatype
}

// failure returns the error for a result, or nil if there are no issues.
func failure(v schema.Value, issues []fhir.Issue) error {
	if len(issues) == 0 {
		return nil
	}
	failed := &DeserializationFailed{Issues: issues}
	failed.PartialResult, _ = v.Interface().(fhir.Resource)
	failed.PartialDatatype, _ = v.Interface().(fhir.Datatype)
	return failed
}

// Error lists the first few issues on one line. It quotes no patient data.
func (e *DeserializationFailed) Error() string {
	const listed = 3
	parts := make([]string, 0, listed+1)
	for _, issue := range e.Issues[:min(len(e.Issues), listed)] {
		parts = append(parts, issue.String())
	}
	if more := len(e.Issues) - listed; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return "deserialization failed: " + strings.Join(parts, " | ")
}

// Has reports whether any issue has the code.
func (e *DeserializationFailed) Has(code fhir.IssueCode) bool {
	return slices.ContainsFunc(e.Issues, func(issue fhir.Issue) bool { return issue.Code == code })
}
