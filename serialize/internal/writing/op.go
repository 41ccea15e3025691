package writing

import "github.com/fhirkeep/fhirkeep/internal/model/schema"

// An Op is the way in which a writer's program reaches the values of a field.
type Op uint8

// The ops.
const (
	Primitive  Op = iota // one primitive
	Primitives           // a list of primitives
	Element              // one complex element
	Elements             // a list of complex elements
	Choice               // a choice
	Other                // anything else, such as a resource, which a program hands on
)

// OpOf returns the op for a field.
func OpOf(f *schema.Field) Op {
	switch {
	case f.Choice:
		return Choice
	case f.Resource:
		return Other
	case f.Type.Kind == schema.Primitive && f.List:
		return Primitives
	case f.Type.Kind == schema.Primitive:
		return Primitive
	case f.List:
		return Elements
	}
	return Element
}

// MaxSteps is the number of fields that a program can have: the bits of [schema.Value.Filled].
const MaxSteps = 64
