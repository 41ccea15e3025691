package phases

import (
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/conformance"
)

// conformanceChecks returns the checks of package conformance.
func conformanceChecks() []contentCheck {
	return []contentCheck{
		conformanceCheck("StructureDefinition", (*conformance.Checker).Profile),
		conformanceCheck("SearchParameter", (*conformance.Checker).SearchParameter),
		conformanceCheck("CapabilityStatement", (*conformance.Checker).CapabilityStatement),
		conformanceCheck("OperationDefinition", (*conformance.Checker).Operation),
		conformanceCheck("ImplementationGuide", (*conformance.Checker).Guide),
		{typeName: "Reference", phase: Reference, check: (*walk).checkQuery},
	}
}

// conformanceCheck makes the check of a resource part of the structural phase.
func conformanceCheck(typeName string, check func(*conformance.Checker, schema.Value)) contentCheck {
	return contentCheck{typeName: typeName, phase: Structural, inTrials: true, check: func(w *walk, resource schema.Value) {
		check(&conformance.Checker{
			Model: w.model, Set: w.set, Store: w.compiler.Store(), Charge: w.charge,
			Report: func(f conformance.Fault) {
				w.report(Structural, fault{code: f.Code, message: f.Message, value: f.Value, below: f.Below})
			},
		}, resource)
	}}
}

// checkQuery checks the query of a conditional reference.
func (w *walk) checkQuery(reference schema.Value) {
	text := reference.ChildText("reference")
	if !w.chargeText(text) {
		return
	}
	if message := conformance.QueryFault(text, w.model); message != "" {
		w.report(Reference, fault{code: codes.ReferenceQuery, message: message, value: text, below: schema.Path{member("reference")}})
	}
}
