package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// DiagnosticReport gathers the results of a lab test or an imaging study, and
// what was concluded from them.
//
// See https://hl7.org/fhir/R4/diagnosticreport.html.
type DiagnosticReport struct {
	DomainResource

	Identifier         []Identifier                      `fhir:"identifier,summary"`
	BasedOn            []Reference                       `fhir:"basedOn"` // the order or plan behind it
	Status             fhir.Enum[DiagnosticReportStatus] `fhir:"status,required,summary,modifier"`
	Category           []CodeableConcept                 `fhir:"category,summary"`
	Code               *CodeableConcept                  `fhir:"code,required,summary"`
	Subject            *Reference                        `fhir:"subject,summary"` // Patient, Group, Device or Location
	Encounter          *Reference                        `fhir:"encounter,summary"`
	Effective          fhir.Datatype                     `fhir:"effective,summary,choice=dateTime|Period"` // when the sample or image was taken
	Issued             fhir.Instant                      `fhir:"issued,summary"`                           // when this version was released
	Performer          []Reference                       `fhir:"performer,summary"`
	ResultsInterpreter []Reference                       `fhir:"resultsInterpreter,summary"`
	Specimen           []Reference                       `fhir:"specimen"`
	Result             []Reference                       `fhir:"result"` // Observation
	ImagingStudy       []Reference                       `fhir:"imagingStudy"`
	Media              []DiagnosticReportMedia           `fhir:"media,summary"`
	Conclusion         fhir.String                       `fhir:"conclusion"`
	ConclusionCode     []CodeableConcept                 `fhir:"conclusionCode"`
	PresentedForm      []Attachment                      `fhir:"presentedForm"` // the whole report as a document, often a PDF
}

// DiagnosticReportMedia is a picture that illustrates a report.
type DiagnosticReportMedia struct {
	fhir.BackboneElement `fhir:"DiagnosticReport.media"`

	Comment fhir.String `fhir:"comment"`
	Link    *Reference  `fhir:"link,required,summary"` // a Media
}
