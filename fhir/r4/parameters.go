package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Parameters holds the arguments or the results of an operation such as
// $validate.
//
// See https://hl7.org/fhir/R4/parameters.html.
type Parameters struct {
	Resource

	Parameter []ParametersParameter `fhir:"parameter,summary"`
}

// ParametersParameter is one argument or result. Valid data sets exactly one of
// Value, Resource and Part.
type ParametersParameter struct {
	fhir.BackboneElement `fhir:"Parameters.parameter"`

	Name     fhir.String           `fhir:"name,required,summary"` // several parameters may share one
	Value    fhir.Datatype         `fhir:"value,summary,choice=*"`
	Resource fhir.Resource         `fhir:"resource,summary"`
	Part     []ParametersParameter `fhir:"part,summary"`
}
