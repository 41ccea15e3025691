package fhir

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/stdjson"
)

// A Member is the values that an element holds under one name.
type Member struct {
	// Name is the FHIR name, without the suffix of a choice.
	Name string
	// Values point into the element. The null slots of a list are left out.
	Values []Base
	// List is set if the values are a list, even of one.
	List bool
	// Overflow is set if the values are in overflow rather than in a field.
	Overflow bool
}

// Members yields all that x holds: its fields in the order of the
// specification, then its overflow in the order in which it came.
func Members(x Base) iter.Seq[Member] {
	return func(yield func(Member) bool) {
		v := schema.ValueOf(x)
		if v.IsZero() {
			return
		}
		for m := range v.Members() {
			if !yield(Member{m.Name(), appendValues(nil, m), m.List(), m.Entry != nil}) {
				return
			}
		}
	}
}

// Walk yields x and every element in it, parents first and overflow included,
// each with its FHIRPath.
func Walk(x Base) iter.Seq2[string, Base] {
	return func(yield func(string, Base) bool) {
		if v := schema.ValueOf(x); !v.IsZero() {
			schema.Walk(v, func(path schema.Path, v schema.Value) bool { return yield(path.String(), base(v)) })
		}
	}
}

// Get returns the values that x holds under a FHIR name, in a field or in
// overflow. They point into x. A choice can be named as a whole ("value") or by
// one of its types ("valueQuantity").
func Get(x Base, name string) []Base {
	v := schema.ValueOf(x)
	if v.IsZero() {
		return nil
	}
	var values []Base
	if f := v.Type().Field(name); f != nil {
		values = appendValues(values, v.Field(f))
	} else if f := variantOf(v, name); f != nil {
		values = appendValues(values, v.Field(f))
	}
	if e := v.Annex().Find(name); e != nil {
		values = appendValues(values, e.Member())
	}
	return values
}

// variantOf returns the choice of v whose present value is written under name.
func variantOf(v schema.Value, name string) *schema.Field {
	for _, f := range v.Type().ChoiceFields() {
		if suffix, ok := strings.CutPrefix(name, f.Name); ok && v.Has(f) && v.Field(f).At(0).Suffix() == suffix {
			return f
		}
	}
	return nil
}

func appendValues(values []Base, m schema.Member) []Base {
	for v := range m.Values() {
		values = append(values, base(v))
	}
	return values
}

// Set replaces what x holds under a FHIR name, in its field and in overflow,
// with copies of the values. With no values it removes the member.
//
// Under the name of a field, the values must fit the field; a [Code] fits an
// [Enum]. Under a choice with a suffix, the value must have that type. Under any
// other name they go to overflow, as a list if there are several or if they
// replace a list. If Set fails, x is unchanged.
func Set(x Base, name string, values ...Base) error {
	v := schema.ValueOf(x)
	if v.IsZero() {
		return errors.New("fhir: cannot set a member of nil")
	}
	e, err := newEntry(v, name, values)
	if err != nil {
		return fmt.Errorf("fhir: cannot set %s: %w", append(schema.Root(v), schema.Step{Name: name, Index: schema.NoIndex}), err)
	}

	p, isPrimitive := x.(interface {
		own() *Element
		tidy()
	})
	if isPrimitive {
		p.own()
		defer p.tidy()
	}
	v.OwnAnnex()
	if f := variantOf(v, name); f != nil {
		v.Delete(f.Name)
	}
	v.Delete(name)
	v.Delete(e.Name)
	if len(values) > 0 {
		v.Store(e)
	}
	return nil
}

// newEntry returns copies of values in the form in which v stores them.
func newEntry(v schema.Value, name string, values []Base) (*schema.Entry, error) {
	if err := v.Type().Err; err != nil {
		return nil, err
	}
	if name == "" || name[0] == '_' && len(values) > 0 || name == "resourceType" && v.Type().Kind == schema.Resource {
		return nil, errors.New("the name is not that of an element")
	}
	e := &schema.Entry{Name: name, Field: v.Type().Field(name), List: len(values) > 1 || v.Member(name).List()}
	for _, x := range values {
		value := schema.ValueOf(x)
		if value.IsZero() {
			return nil, errors.New("a value is nil")
		}
		if err := value.Type().Err; err != nil {
			return nil, err
		}
		e.Values = append(e.Values, value.Clone())
	}
	if e.Field == nil && len(values) > 0 {
		for _, f := range v.Type().ChoiceFields() {
			if suffix := e.Values[0].Suffix(); suffix != "" && name == f.Name+suffix {
				e.Name, e.Field = f.Name, f
			} else if namesVariant(f, name) {
				return nil, fmt.Errorf("it cannot hold a %T", values[0])
			}
		}
	}
	if e.Field == nil {
		return e, nil
	}

	if e.List = e.Field.List; len(values) > 1 && !e.List {
		return nil, errors.New("it does not repeat")
	}
	for _, value := range e.Values {
		if !e.Field.Holds(value.Type()) {
			return nil, fmt.Errorf("it cannot hold a %T", value.Interface())
		}
	}
	return e, nil
}

// namesVariant reports whether name is the choice f with the suffix of one of its
// types, or of any type of the oldest release in the program.
func namesVariant(f *schema.Field, name string) bool {
	suffix, ok := strings.CutPrefix(name, f.Name)
	if !ok {
		return false
	}
	if model := stdjson.Oldest(); model != nil && model.BySuffix(suffix) != nil {
		return true
	}
	return slices.ContainsFunc(f.Choices, func(typeName string) bool { return schema.Suffix(typeName) == suffix })
}

// ClearOverflow drops the overflow of x and of every element in it. That includes
// a known element that came in the wrong shape, such as a list for one value.
func ClearOverflow(x Base) {
	if v := schema.ValueOf(x); !v.IsZero() {
		v.ClearOverflow()
	}
}

// Clone returns a deep copy of x, overflow included.
func Clone[T Base](x T) T {
	if c, ok := schema.ValueOf(x).Clone().Interface().(T); ok {
		return c
	}
	return x // nil
}

// Equal reports whether two elements have the same type and hold the same data,
// overflow included. Primitives are compared by their text, so 4.2 differs from
// 4.20.
func Equal(a, b Base) bool { return schema.Equal(schema.ValueOf(a), schema.ValueOf(b)) }
