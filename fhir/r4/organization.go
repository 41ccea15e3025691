package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Organization is a hospital, a department, an insurer or any other body that
// acts as one. Its buildings are [Location] resources.
//
// See https://hl7.org/fhir/R4/organization.html.
type Organization struct {
	DomainResource

	Identifier []Identifier          `fhir:"identifier,summary"`
	Active     fhir.Boolean          `fhir:"active,summary,modifier"`
	Type       []CodeableConcept     `fhir:"type,summary"`
	Name       fhir.String           `fhir:"name,summary"`
	Alias      []fhir.String         `fhir:"alias"` // other and former names
	Telecom    []ContactPoint        `fhir:"telecom"`
	Address    []Address             `fhir:"address"`
	PartOf     *Reference            `fhir:"partOf,summary"` // the parent Organization
	Contact    []OrganizationContact `fhir:"contact"`
	Endpoint   []Reference           `fhir:"endpoint"` // Endpoint resources for its electronic services
}

// OrganizationContact says whom to ask about one kind of matter, such as billing.
type OrganizationContact struct {
	fhir.BackboneElement `fhir:"Organization.contact"`

	Purpose *CodeableConcept `fhir:"purpose"`
	Name    *HumanName       `fhir:"name"`
	Telecom []ContactPoint   `fhir:"telecom"`
	Address *Address         `fhir:"address"`
}
