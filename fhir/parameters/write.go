package parameters

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// maxDepth bounds the nesting of parts, which has no end in a struct that
// contains itself.
const maxDepth = 100

// Write returns the model's Parameters, such as an *r4.Parameters, with copies of
// the tagged fields of source in their order. source is a struct or a pointer to one.
//
// It fails if a required parameter is absent, or if the model allows a parameter
// no value of some field's type.
func Write(model *fhir.Model, source any) (fhir.Resource, error) {
	s := reflect.Indirect(reflect.ValueOf(source))
	if s.Kind() != reflect.Struct {
		return nil, fmt.Errorf("parameters: the source must be a struct, but is a %T", source)
	}
	if model == nil {
		return nil, errors.New("parameters: the model is nil")
	}
	w := writer{model: (*schema.Model)(model)}
	root := schema.New(w.model.Resource("Parameters"))
	if err := w.group(root.Member("parameter"), s, 0); err != nil {
		return nil, fmt.Errorf("parameters: %w", err)
	}
	return root.Interface().(fhir.Resource), nil
}

type writer struct {
	model *schema.Model
}

// group adds a parameter to list for each value in the fields of the struct s.
func (w writer) group(list schema.Member, s reflect.Value, depth int) error {
	if depth > maxDepth {
		return fmt.Errorf("parts are nested over %d deep", maxDepth)
	}
	fields, err := fieldsOf(s)
	if err != nil {
		return err
	}
	for _, f := range fields {
		items := f.presentItems()
		if f.required && len(items) == 0 {
			return fmt.Errorf("the required parameter %s is absent", f.name)
		}
		for _, item := range items {
			parameter := list.Add(list.Field.Type)
			name := parameter.Member("name")
			name.Add(name.Field.Type).SetText(f.name, rules.Untyped)
			if isElement(f.item) {
				err = w.element(parameter, f.name, elementIn(item))
			} else {
				err = w.group(parameter.Member("part"), reflect.Indirect(item), depth+1)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// element makes a copy of v the value or the resource of a parameter.
func (w writer) element(parameter schema.Value, name string, v schema.Value) error {
	t := v.Type()
	if t.Err != nil {
		return fmt.Errorf("the parameter %s: %w", name, t.Err)
	}
	member := parameter.Member("value")
	if t.Kind == schema.Resource {
		member = parameter.Member("resource")
	}
	allowed := member.Field.Holds(t) && (t.Kind == schema.Resource || w.model.Allows(member.Field, t))
	if !allowed || w.model.IsForeign(t) {
		return fmt.Errorf("in FHIR %s, the parameter %s cannot hold a %T", w.model.Name(), name, v.Interface())
	}
	member.Append(v.Clone())
	return nil
}

// presentItems returns the values of f that are not absent.
func (f field) presentItems() []reflect.Value {
	var items []reflect.Value
	add := func(item reflect.Value) {
		// An interface that holds a nil pointer is absent too.
		if !item.IsZero() && (!isElement(f.item) || !elementIn(item).IsZero()) {
			items = append(items, item)
		}
	}
	if !f.repeats {
		add(f.value)
		return items
	}
	for _, item := range f.value.Seq2() {
		add(item)
	}
	return items
}

// elementIn returns a handle on the element that item is or holds.
func elementIn(item reflect.Value) schema.Value {
	if item.Kind() == reflect.Struct {
		pointer := reflect.New(item.Type())
		pointer.Elem().Set(item)
		item = pointer
	}
	return schema.ValueOf(item.Interface())
}
