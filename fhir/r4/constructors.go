package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// NewCoding returns a code from a system. Like the other constructors, it
// leaves an element absent if its argument is empty.
func NewCoding(system, code, display string) *Coding {
	return &Coding{System: fhir.NewURI(system), Code: fhir.NewCode(code), Display: fhir.NewString(display)}
}

// NewCodeableConcept returns a concept with one coding.
func NewCodeableConcept(system, code, display string) *CodeableConcept {
	return &CodeableConcept{Coding: []Coding{*NewCoding(system, code, display)}}
}

// NewIdentifier returns the identifier that has a value within a system.
func NewIdentifier(system, value string) *Identifier {
	return &Identifier{System: fhir.NewURI(system), Value: fhir.NewString(value)}
}

// NewReference returns a reference to an address such as "Patient/7".
func NewReference(reference string) *Reference {
	return &Reference{Reference: fhir.NewString(reference)}
}

// ReferenceTo returns a relative reference to a resource, such as "Patient/7". It
// returns nil if the resource is nil or has no id.
func ReferenceTo(resource fhir.Resource) *Reference {
	if fhir.TypeName(resource) == "" || resource.ResourceID() == "" {
		return nil
	}
	return NewReference(resource.ResourceType() + "/" + resource.ResourceID())
}

// NewHumanName returns a name with a family name and any given names.
func NewHumanName(family string, given ...string) *HumanName {
	name := &HumanName{Family: fhir.NewString(family)}
	for _, part := range given {
		if part != "" {
			name.Given = append(name.Given, fhir.NewString(part))
		}
	}
	return name
}

// NewQuantity returns a quantity in a UCUM unit such as "mmol/L". The value is
// text because its digits tell its precision: "4.20" is not "4.2".
func NewQuantity(value, unit string) *Quantity {
	q := &Quantity{Value: fhir.NewDecimal(value)}
	if unit != "" {
		q.Unit = fhir.NewString(unit)
		q.System = fhir.NewURI("http://unitsofmeasure.org")
		q.Code = fhir.NewCode(unit)
	}
	return q
}
