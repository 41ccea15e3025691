package parse

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Entry is one entry of a streamed Bundle.
type Entry struct {
	// Value is the Bundle.entry. It is partial if a READ issue ended the stream in
	// it, and the zero Value if it held nothing.
	Value schema.Value
	// Index is its place among the entries, and Line the line on which it starts.
	Index, Line int
	// Issues are those found in it. They are not among the Bundle's.
	Issues []fhir.Issue
	// Bundle has the elements other than entries that have come so far.
	Bundle schema.Value
}
