package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Period is a stretch of time that includes both its ends, each to its own
// precision: an End of "2024-03" includes all of March.
type Period struct {
	fhir.Element

	Start fhir.DateTime `fhir:"start,summary"`
	End   fhir.DateTime `fhir:"end,summary"` // absent while the period goes on
}

// Timing is a schedule, given as a list of times, as a rule, or as a code.
type Timing struct {
	fhir.BackboneElement

	Event  []fhir.DateTime  `fhir:"event,summary"`
	Repeat *TimingRepeat    `fhir:"repeat,summary"`
	Code   *CodeableConcept `fhir:"code,summary"` // a short form, such as BID
}

// TimingRepeat is the rule of a [Timing]: Frequency times in every Period, each
// lasting Duration. A field ending in Max turns its namesake into a range.
type TimingRepeat struct {
	fhir.Element `fhir:"Timing.repeat"`

	Bounds       fhir.Datatype            `fhir:"bounds,summary,choice=Duration|Range|Period"` // of the whole schedule
	Count        fhir.PositiveInt         `fhir:"count,summary"`                               // occurrences in all
	CountMax     fhir.PositiveInt         `fhir:"countMax,summary"`
	Duration     fhir.Decimal             `fhir:"duration,summary"`
	DurationMax  fhir.Decimal             `fhir:"durationMax,summary"`
	DurationUnit fhir.Enum[UnitsOfTime]   `fhir:"durationUnit,summary"`
	Frequency    fhir.PositiveInt         `fhir:"frequency,summary"`
	FrequencyMax fhir.PositiveInt         `fhir:"frequencyMax,summary"`
	Period       fhir.Decimal             `fhir:"period,summary"`
	PeriodMax    fhir.Decimal             `fhir:"periodMax,summary"`
	PeriodUnit   fhir.Enum[UnitsOfTime]   `fhir:"periodUnit,summary"`
	DayOfWeek    []fhir.Enum[DaysOfWeek]  `fhir:"dayOfWeek,summary"`
	TimeOfDay    []fhir.Time              `fhir:"timeOfDay,summary"`
	When         []fhir.Enum[EventTiming] `fhir:"when,summary"`   // points in the daily routine, such as before meals
	Offset       fhir.UnsignedInt         `fhir:"offset,summary"` // in minutes, relative to When
}
