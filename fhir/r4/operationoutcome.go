package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// OperationOutcome is how a server reports errors, warnings and notes.
//
// See https://hl7.org/fhir/R4/operationoutcome.html.
type OperationOutcome struct {
	DomainResource

	Issue []OperationOutcomeIssue `fhir:"issue,required,summary"`
}

// OperationOutcomeIssue is one error, warning or note.
type OperationOutcomeIssue struct {
	fhir.BackboneElement `fhir:"OperationOutcome.issue"`

	Severity    fhir.Enum[IssueSeverity] `fhir:"severity,required,summary"`
	Code        fhir.Enum[IssueType]     `fhir:"code,required,summary"` // the broad kind; a system's own code goes in Details
	Details     *CodeableConcept         `fhir:"details,summary"`
	Diagnostics fhir.String              `fhir:"diagnostics,summary"` // free text for whoever debugs it
	Location    []fhir.String            `fhir:"location,summary"`    // XPath; superseded by Expression
	Expression  []fhir.String            `fhir:"expression,summary"`  // FHIRPath to the elements concerned
}
