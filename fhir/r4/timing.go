package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Period is a stretch of time that includes both its ends, each to its own
// precision: an End of "2024-03" includes all of March.
type Period struct {
	fhir.Element

	Start fhir.DateTime `fhir:"start"`
	End   fhir.DateTime `fhir:"end"` // absent while the period goes on
}

// Timing is a schedule, given as a list of times, as a rule, or as a code.
type Timing struct {
	fhir.BackboneElement

	Event  []fhir.DateTime  `fhir:"event"`
	Repeat *TimingRepeat    `fhir:"repeat"`
	Code   *CodeableConcept `fhir:"code"` // a short form, such as BID
}

// TimingRepeat is the rule of a [Timing]: Frequency times in every Period, each
// lasting Duration. A field ending in Max turns its namesake into a range.
type TimingRepeat struct {
	fhir.Element `fhir:"Timing.repeat"`

	Bounds       fhir.Datatype            `fhir:"bounds,choice=Duration|Range|Period"` // of the whole schedule
	Count        fhir.PositiveInt         `fhir:"count"`                               // occurrences in all
	CountMax     fhir.PositiveInt         `fhir:"countMax"`
	Duration     fhir.Decimal             `fhir:"duration"`
	DurationMax  fhir.Decimal             `fhir:"durationMax"`
	DurationUnit fhir.Enum[UnitsOfTime]   `fhir:"durationUnit"`
	Frequency    fhir.PositiveInt         `fhir:"frequency"`
	FrequencyMax fhir.PositiveInt         `fhir:"frequencyMax"`
	Period       fhir.Decimal             `fhir:"period"`
	PeriodMax    fhir.Decimal             `fhir:"periodMax"`
	PeriodUnit   fhir.Enum[UnitsOfTime]   `fhir:"periodUnit"`
	DayOfWeek    []fhir.Enum[DaysOfWeek]  `fhir:"dayOfWeek"`
	TimeOfDay    []fhir.Time              `fhir:"timeOfDay"`
	When         []fhir.Enum[EventTiming] `fhir:"when"`   // points in the daily routine, such as before meals
	Offset       fhir.UnsignedInt         `fhir:"offset"` // in minutes, relative to When
}
