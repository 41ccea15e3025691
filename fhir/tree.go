package fhir

import (
	"iter"
	"log/slog"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// Walk yields x and every element in it, parents first and overflow included,
// each with its FHIRPath. If x contains itself, Walk yields every element at
// least once, and ends.
func Walk(x Base) iter.Seq2[string, Base] {
	return func(yield func(string, Base) bool) {
		root := schema.ValueOf(x)
		if root.IsZero() {
			return
		}
		schema.Walk(root, func(path schema.Path, v schema.Value) bool {
			element := base(v)
			return element == nil || yield(path.String(), element)
		})
	}
}

// DeleteFunc removes the elements within x for which del returns true, from
// fields and from overflow alike. An element that is left empty goes too.
//
// del gets what [Walk] would yield, apart from x itself and from what is within a
// removed element. It may change the element that it is given.
func DeleteFunc(x Base, del func(path string, element Base) bool) {
	root := schema.ValueOf(x)
	if root.IsZero() {
		return
	}
	root.DeleteFunc(func(path schema.Path, v schema.Value) bool {
		element := base(v)
		return element != nil && del(path.String(), element)
	})
}

// ClearOverflow drops the overflow of x and of every element in it. That includes
// a known element that came in the wrong shape, such as a list for one value.
func ClearOverflow(x Base) { schema.ValueOf(x).ClearOverflow() }

// Clone returns a deep copy of x, overflow included. In a struct of your own, a
// field that is no FHIR element is copied as by assignment.
func Clone[T Base](x T) T {
	if c, ok := schema.ValueOf(x).Clone().Interface().(T); ok {
		return c
	}
	return x // nil
}

// Equal reports whether two elements have the same type and hold the same data,
// overflow included. Primitives are compared by their text, so 4.2 differs from
// 4.20.
//
// In a struct of your own, an exported field without a valid tag is compared by
// reflect.DeepEqual. Unexported fields, and those tagged `fhir:"-"`, do not count.
func Equal(a, b Base) bool { return schema.Equal(schema.ValueOf(a), schema.ValueOf(b)) }

// A Difference is a place at which two elements differ.
type Difference struct {
	// Path is a FHIRPath, as in [Issue].
	Path string
	// A and B are what each side holds there, or nil if it holds nothing.
	A, B Base
}

// Diff returns the places at which a and b differ, in the order of the
// specification. There are none exactly if [Equal] is true. Lists are compared
// index by index.
//
// Diff is made for tests: a printed Difference shows the data.
func Diff(a, b Base) []Difference {
	var differences []Difference
	schema.Diff(schema.ValueOf(a), schema.ValueOf(b), func(path schema.Path, a, b schema.Value) {
		differences = append(differences, Difference{Path: path.String(), A: base(a), B: base(b)})
	})
	return differences
}

// String returns the path and both sides as JSON, on one line. It names their
// types if those differ.
func (d Difference) String() string {
	a, b := describe(d.A), describe(d.B)
	if d.A != nil && d.B != nil && TypeName(d.A) != TypeName(d.B) {
		a, b = TypeName(d.A)+" "+a, TypeName(d.B)+" "+b
	}
	return d.Path + ": " + a + " != " + b
}

// LogValue implements slog.LogValuer. It gives the path without the data.
func (d Difference) LogValue() slog.Value { return slog.StringValue(d.Path) }

// describe returns x as JSON, or else the name of its type.
func describe(x Base) string {
	if x == nil {
		return "absent"
	}
	if marshaler, ok := x.(interface{ MarshalJSON() ([]byte, error) }); ok {
		if text, err := marshaler.MarshalJSON(); err == nil {
			return string(text)
		}
	}
	return "(" + TypeName(x) + ")"
}
