package fhir

// A DynamicElement is a complex element of unknown type. Apart from its id and
// extensions, all its members are in overflow.
type DynamicElement struct {
	Element

	// Type is the suffix under which the value of a choice came, or "".
	Type string `fhir:",typename"`
}

// A DynamicPrimitive is a primitive of unknown type. It is written back as the
// kind of JSON literal in which it came.
type DynamicPrimitive struct {
	primitive

	// Type is the suffix under which the value of a choice came, or "".
	Type string `fhir:",typename"`
}

// Value returns the text of the string, number or boolean, or "" if there is none.
func (p DynamicPrimitive) Value() string { return p.text }
