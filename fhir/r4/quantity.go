package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Quantity is a number with a unit. It also stands where the specification asks
// for a SimpleQuantity, which is a Quantity without a comparator.
type Quantity struct {
	fhir.Element

	Value      fhir.Decimal                  `fhir:"value,summary"`
	Comparator fhir.Enum[QuantityComparator] `fhir:"comparator,summary,modifier"` // if present, Value is only a bound: "< 5"
	Unit       fhir.String                   `fhir:"unit,summary"`                // for people; compute with System and Code
	System     fhir.URI                      `fhir:"system,summary"`              // usually UCUM, "http://unitsofmeasure.org"
	Code       fhir.Code                     `fhir:"code,summary"`
}

// Age is a [Quantity] that says how old someone is.
type Age struct{ Quantity }

// Count is a [Quantity] of whole things.
type Count struct{ Quantity }

// Distance is a [Quantity] in a unit of length.
type Distance struct{ Quantity }

// Duration is a [Quantity] in a unit of time.
type Duration struct{ Quantity }

// Money is an amount in a currency.
type Money struct {
	fhir.Element

	Value    fhir.Decimal `fhir:"value,summary"`
	Currency fhir.Code    `fhir:"currency,summary"` // ISO 4217, such as "EUR"
}

// Range is an interval that includes both its ends. An absent end is unknown.
type Range struct {
	fhir.Element

	Low  *Quantity `fhir:"low,summary"`
	High *Quantity `fhir:"high,summary"`
}

// Ratio is one quantity per another, such as 250 mg per 5 mL or a titre of 1:64.
type Ratio struct {
	fhir.Element

	Numerator   *Quantity `fhir:"numerator,summary"`
	Denominator *Quantity `fhir:"denominator,summary"`
}

// SampledData is a signal recorded at a fixed rate, such as an ECG lead.
// A point p of Data stands for Origin + p × Factor.
type SampledData struct {
	fhir.Element

	Origin     *Quantity        `fhir:"origin,required,summary"`
	Period     fhir.Decimal     `fhir:"period,required,summary"` // the sampling interval, in milliseconds
	Factor     fhir.Decimal     `fhir:"factor,summary"`          // 1 if absent
	LowerLimit fhir.Decimal     `fhir:"lowerLimit,summary"`
	UpperLimit fhir.Decimal     `fhir:"upperLimit,summary"`
	Dimensions fhir.PositiveInt `fhir:"dimensions,required,summary"` // how many points in a row belong to one instant
	Data       fhir.String      `fhir:"data"`                        // space-separated; "L" and "U" are beyond the limits, "E" is an error
}
