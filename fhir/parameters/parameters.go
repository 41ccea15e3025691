// Package parameters moves the arguments and results of an operation between a
// Parameters resource of any release and a struct of your own.
//
// Each exported field of the struct is one parameter. It has the tag
// `fhir:"name"` or `fhir:"name,required"`, or `fhir:"-"` to be left out. Its type
// says what the parameter holds:
//
//	fhir.Code, fhir.Enum[T], *r4.Coding   a value of that type
//	fhir.Datatype                         a value of any type
//	*r4.Patient, fhir.Resource            a resource of that type, or of any
//	a struct, or a pointer to one         parts, by the same rules
//	a slice of any of these               a parameter that repeats
//
// The zero value of a field means that the parameter is absent. The fields of an
// embedded struct that has no tag count as those of the outer one.
package parameters

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
)

// A field is the part of a struct that stands for one parameter.
type field struct {
	name     string
	required bool
	repeats  bool
	// value is the field itself, and item the type of one of its values.
	value reflect.Value
	item  reflect.Type
}

// fieldsOf returns the parameters that a struct stands for.
func fieldsOf(s reflect.Value) ([]field, error) {
	var fields []field
	for declared, value := range s.Fields() {
		found, err := fieldsIn(declared, value)
		if err != nil {
			return nil, fmt.Errorf("type %v: field %s: %w", s.Type(), declared.Name, err)
		}
		for _, f := range found {
			if indexOf(fields, f.name) >= 0 {
				return nil, fmt.Errorf("type %v: field %s: the name %q is taken", s.Type(), declared.Name, f.name)
			}
			fields = append(fields, f)
		}
	}
	return fields, nil
}

// fieldsIn returns the parameters that one field of a struct stands for.
func fieldsIn(declared reflect.StructField, value reflect.Value) ([]field, error) {
	tag := declared.Tag.Get("fhir")
	embedsGroup := declared.Anonymous && tag == "" && !isElement(declared.Type) && isGroup(declared.Type)
	switch {
	case embedsGroup && value.Kind() == reflect.Pointer:
		return nil, errors.New("embed the struct itself, not a pointer to it")
	case embedsGroup:
		return fieldsOf(value)
	case tag == "-", tag == "" && !declared.IsExported():
		return nil, nil
	case !declared.IsExported():
		return nil, errors.New("it has a fhir tag, but is not exported")
	}
	f, err := newField(declared, value)
	return []field{f}, err
}

func newField(declared reflect.StructField, value reflect.Value) (field, error) {
	name, option, _ := strings.Cut(declared.Tag.Get("fhir"), ",")
	f := field{name: name, required: option == "required", value: value, item: declared.Type}
	if f.item.Kind() == reflect.Slice {
		f.repeats, f.item = true, f.item.Elem()
	}
	switch {
	case name == "":
		return f, errors.New(`no fhir tag; use fhir:"-" to leave the field out`)
	case option != "" && !f.required:
		return f, fmt.Errorf("the option %q is unknown", option)
	case !isElement(f.item) && !isGroup(f.item):
		return f, errors.New("not a FHIR element, a struct of parts, or a slice of those")
	}
	return f, nil
}

func indexOf(fields []field, name string) int {
	return slices.IndexFunc(fields, func(f field) bool { return f.name == name })
}

// isElement reports whether t is a FHIR element, a pointer to one or an interface
// for one.
func isElement(t reflect.Type) bool {
	base := reflect.TypeFor[fhir.Base]()
	return t.Implements(base) || reflect.PointerTo(t).Implements(base)
}

// isGroup reports whether t, which is no element, can stand for parts: it is a
// struct with an exported field, or a pointer to one.
func isGroup(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct && slices.ContainsFunc(reflect.VisibleFields(t), reflect.StructField.IsExported)
}
