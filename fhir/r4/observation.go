package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Observation is one finding, such as a vital sign, a lab result or a survey
// score. Code is the question and Value the answer.
//
// See https://hl7.org/fhir/R4/observation.html.
type Observation struct {
	DomainResource

	Identifier       []Identifier                 `fhir:"identifier,summary"`
	BasedOn          []Reference                  `fhir:"basedOn,summary"` // the order or plan behind it
	PartOf           []Reference                  `fhir:"partOf,summary"`  // the event during which it was made, such as a Procedure
	Status           fhir.Enum[ObservationStatus] `fhir:"status,required,summary,modifier"`
	Category         []CodeableConcept            `fhir:"category"`
	Code             *CodeableConcept             `fhir:"code,required,summary"` // often from LOINC
	Subject          *Reference                   `fhir:"subject,summary"`       // Patient, Group, Device or Location
	Focus            []Reference                  `fhir:"focus,summary"`         // what was observed if not the subject, such as a fetus
	Encounter        *Reference                   `fhir:"encounter,summary"`
	Effective        fhir.Datatype                `fhir:"effective,summary,choice=dateTime|Period|Timing|instant"` // when the value held
	Issued           fhir.Instant                 `fhir:"issued,summary"`                                          // when it was released
	Performer        []Reference                  `fhir:"performer,summary"`
	Value            fhir.Datatype                `fhir:"value,summary,choice=Quantity|CodeableConcept|string|boolean|integer|Range|Ratio|SampledData|time|dateTime|Period"`
	DataAbsentReason *CodeableConcept             `fhir:"dataAbsentReason"` // only without a Value
	Interpretation   []CodeableConcept            `fhir:"interpretation"`   // flags, such as high or critical
	Note             []Annotation                 `fhir:"note"`
	BodySite         *CodeableConcept             `fhir:"bodySite"`
	Method           *CodeableConcept             `fhir:"method"`
	Specimen         *Reference                   `fhir:"specimen"`
	Device           *Reference                   `fhir:"device"` // Device or DeviceMetric
	ReferenceRange   []ObservationReferenceRange  `fhir:"referenceRange"`
	HasMember        []Reference                  `fhir:"hasMember,summary"`   // the results in a panel
	DerivedFrom      []Reference                  `fhir:"derivedFrom,summary"` // its inputs, such as height and weight for a BMI
	Component        []ObservationComponent       `fhir:"component,summary"`
}

// ObservationReferenceRange is a range to compare a value with. Without a Type,
// it is the normal range.
type ObservationReferenceRange struct {
	fhir.BackboneElement `fhir:"Observation.referenceRange"`

	Low       *Quantity         `fhir:"low"`
	High      *Quantity         `fhir:"high"`
	Type      *CodeableConcept  `fhir:"type"`
	AppliesTo []CodeableConcept `fhir:"appliesTo"` // the population, which must match all of these
	Age       *Range            `fhir:"age"`
	Text      fhir.String       `fhir:"text"` // for a range that is not numeric, such as "negative"
}

// ObservationComponent is one of several values that are measured together,
// such as the systolic half of a blood pressure.
type ObservationComponent struct {
	fhir.BackboneElement `fhir:"Observation.component"`

	Code             *CodeableConcept            `fhir:"code,required,summary"`
	Value            fhir.Datatype               `fhir:"value,summary,choice=Quantity|CodeableConcept|string|boolean|integer|Range|Ratio|SampledData|time|dateTime|Period"`
	DataAbsentReason *CodeableConcept            `fhir:"dataAbsentReason"`
	Interpretation   []CodeableConcept           `fhir:"interpretation"`
	ReferenceRange   []ObservationReferenceRange `fhir:"referenceRange"`
}
