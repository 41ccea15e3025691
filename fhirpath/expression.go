package fhirpath

import (
	"context"
	"fmt"
	"reflect"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/check"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Expression is compiled FHIRPath. It is safe for concurrent use.
type Expression struct {
	program *engine.Program
}

// Compile parses an expression. An error is an [*Error] that says where the
// fault is.
func Compile(source string) (*Expression, error) {
	program, err := engine.Compile(source)
	if err != nil {
		return nil, exported(err)
	}
	return &Expression{program}, nil
}

// MustCompile is like [Compile], but panics if the expression is not valid. It
// is for expressions that are written in the program.
func MustCompile(source string) *Expression {
	x, err := Compile(source)
	if err != nil {
		panic(err)
	}
	return x
}

// String returns the text from which x was compiled.
func (x *Expression) String() string { return x.program.Source() }

// Check reports the first mistake that x has as an expression on the given type
// of a model: an element or a type that does not exist, or an operand of the
// wrong type. typeName is a resource, a datatype, or a path such as
// "Patient.contact". An error is an [*Error] of the kind [TypeError].
//
// Check objects only to what is wrong for every type that an item may have. It
// knows the model alone, so it refuses the name of an element in overflow,
// which evaluation would find.
func (x *Expression) Check(model *fhir.Model, typeName string) error {
	if model == nil {
		return &Error{Kind: TypeError, Message: "the model is nil"}
	}
	if err := check.Program(x.program, (*schema.Model)(model), typeName); err != nil {
		return exported(err)
	}
	return nil
}

// Evaluate returns the result of x on input, which is a resource, any element
// of one, or nil for an expression that needs none. An error is an [*Error].
func (x *Expression) Evaluate(ctx context.Context, input fhir.Base, options ...Option) ([]Item, error) {
	return Select[Item](ctx, x, input, options...)
}

// Bool evaluates x as a condition, the way where() does: an empty result is
// false, one boolean is its value, and one item of any other type is true.
// Several items are an error.
func (x *Expression) Bool(ctx context.Context, input fhir.Base, options ...Option) (bool, error) {
	r := newRun(ctx, input, options)
	defer r.release()
	if r.err != nil {
		return false, r.err
	}
	truth, err := r.Test(x.program, r.input)
	return truth == system.True, exported(err)
}

// Text evaluates x to the text of one primitive or computed value, or to "" if
// the result is empty. Several items, or a complex element, are an error.
func (x *Expression) Text(ctx context.Context, input fhir.Base, options ...Option) (string, error) {
	texts, err := Select[string](ctx, x, input, options...)
	switch len(texts) {
	case 0:
		return "", err
	case 1:
		return texts[0], nil
	}
	return "", &Error{Kind: EvaluationError, Message: fmt.Sprintf("expected one item, but the result has %d", len(texts))}
}

// Select evaluates x and returns each item of the result as a T, which may be:
//
//   - a pointer to a struct of the model, such as *r4.HumanName, or an interface
//     such as fhir.Resource, for the elements of the input themselves
//   - string, for the text of any primitive or computed value
//   - bool, for booleans
//   - int or int64, for integers
//   - float64, for the nearest float to any number
//   - [Item], for anything
//
// An item that is not a T is an error. A primitive that has only extensions has
// no string, bool or number, and is left out of such a result.
func Select[T any](ctx context.Context, x *Expression, input fhir.Base, options ...Option) ([]T, error) {
	r := newRun(ctx, input, options)
	defer r.release()
	if r.err != nil {
		return nil, r.err
	}
	items, err := r.Evaluate(x.program, r.input)
	if len(items) == 0 {
		return nil, exported(err)
	}
	result := make([]T, len(items))
	n := 0
	for i := range items {
		switch it := (Item{items[i]}); {
		case store(&result[n], it):
			n++
		case !it.valueless() || !isPlain(&result[n]):
			message := fmt.Sprintf("item %d of the result is %s, which is no %v", i, it.item.Describe(), reflect.TypeFor[T]())
			return nil, &Error{Kind: EvaluationError, Message: message}
		}
	}
	return result[:n], nil
}
