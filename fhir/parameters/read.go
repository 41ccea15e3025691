package parameters

import (
	"fmt"
	"reflect"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// unexpectedResourceType is deserialize.UnexpectedResourceType.
const unexpectedResourceType = "READ105"

// Read sets the tagged fields of the struct to which target points from a
// Parameters resource. The fields share their data with that resource.
//
// It reads all that fits, and returns an issue for each parameter that is unknown
// (PVAL128), is missing (PVAL105), repeats although it must not (PVAL103), has
// another type (PVAL101), or has a code that its Enum lacks (PVAL116). A target
// that breaks the rules of this package gives PVAL127, and a resource that is no
// Parameters READ105.
func Read(parameters fhir.Resource, target any) []fhir.Issue {
	root := schema.ValueOf(parameters).Unwrap()
	if root.IsZero() || root.TypeName() != "Parameters" {
		return []fhir.Issue{finding.New(unexpectedResourceType, "expected a resource of type Parameters")}
	}
	r := reader{path: schema.Root(root)}
	if s := reflect.ValueOf(target); s.Kind() == reflect.Pointer && s.Elem().Kind() == reflect.Struct {
		r.group(root, "parameter", s.Elem())
	} else {
		r.report(validate.PropertyTypeMismatch, fmt.Sprintf("the target must point to a struct, but is a %T", target), "")
	}
	return r.issues
}

type reader struct {
	path   schema.Path
	issues []fhir.Issue
	guard  schema.Guard
}

func (r *reader) report(code fhir.IssueCode, message, value string) {
	issue := finding.New(code, message)
	issue.Path, issue.Place, issue.Value = r.path.String(), r.path.Place(), finding.Value(value)
	r.issues = append(r.issues, issue)
}

// group reads the parameters that parent holds under a name into the struct s.
func (r *reader) group(parent schema.Value, name string, s reflect.Value) {
	fields, err := fieldsOf(s)
	if err != nil {
		r.report(validate.PropertyTypeMismatch, err.Error(), "")
		return
	}
	if !r.guard.Enter(parent) {
		r.report(validate.PropertyTypeMismatch, "the parameter contains itself", "")
		return
	}
	defer r.guard.Leave(parent)

	for _, f := range fields {
		f.value.SetZero()
	}
	present := make([]bool, len(fields))
	list := parent.Member(name)
	for i := range list.Len() {
		if parameter := list.At(i); !parameter.IsNull() {
			r.path = append(r.path, list.Step(i))
			r.parameter(parameter, fields, present)
			r.path = r.path[:len(r.path)-1]
		}
	}
	for i, f := range fields {
		if f.required && !present[i] {
			r.report(validate.MandatoryElementMustBePresent, "the required parameter "+f.name+" is missing", "")
		}
	}
}

// parameter reads one parameter into the field with its name, and notes in
// present that there was one.
func (r *reader) parameter(parameter schema.Value, fields []field, present []bool) {
	name := parameter.ChildText("name")
	i := indexOf(fields, name)
	if i < 0 {
		r.report(validate.UnknownElement, "the operation has no such parameter", name)
		return
	}
	f := fields[i]
	if present[i] && !f.repeats {
		r.report(validate.IncorrectCardinalityMax, "expected the parameter "+f.name+" at most once", "")
		return
	}
	present[i] = true

	item := reflect.New(f.item).Elem()
	if !r.content(parameter, item) {
		r.report(validate.ChoiceTypeNotAllowed, "expected the parameter "+f.name+" to hold "+expected(f.item), "")
		return
	}
	if f.repeats {
		item = reflect.Append(f.value, item)
	}
	f.value.Set(item)
}

// content sets item to what a parameter holds, and reports whether that fits.
func (r *reader) content(parameter schema.Value, item reflect.Value) bool {
	value, resource := parameter.Member("value"), parameter.Member("resource")
	elements, parts := value.Len()+resource.Len(), parameter.Member("part").Len()
	switch {
	case isElement(item.Type()) && elements == 1 && parts == 0:
		if resource.Len() == 1 {
			value = resource
		}
		return r.element(value.At(0), item)
	case !isElement(item.Type()) && elements == 0:
		r.group(parameter, "part", allocated(item))
		return true
	}
	return false
}

// element sets item to v, and reports whether their types fit.
func (r *reader) element(v schema.Value, item reflect.Value) bool {
	if v.IsZero() {
		return false
	}
	if source := reflect.ValueOf(v.Interface()); source.Type().AssignableTo(item.Type()) {
		item.Set(source)
		return true
	}
	if item.Kind() == reflect.Interface {
		return false
	}

	// What is left is an element that the field holds by value, or a primitive of
	// another Go type, such as a code for an Enum or a positiveInt for an integer.
	target := schema.ValueOf(allocated(item).Addr().Interface())
	have, want := v.Type(), target.Type()
	fitsAsPrimitive := have.Kind == schema.Primitive && want.Kind == schema.Primitive && !want.Dynamic && have.Is(want.Name)
	if have != want && !fitsAsPrimitive {
		return false
	}
	target.Assign(v)
	if want.Codes != nil && v.HasValue() && !want.HasCode(v.Text()) {
		r.report(validate.InvalidCodedValue, "expected one of the codes that the parameter allows", v.Text())
	}
	return true
}

// allocated returns the struct that item is, or a new one to which it now points.
func allocated(item reflect.Value) reflect.Value {
	if item.Kind() == reflect.Pointer {
		item.Set(reflect.New(item.Type().Elem()))
	}
	return reflect.Indirect(item)
}

// expected says in FHIR's words what a field of type t takes.
func expected(t reflect.Type) string {
	switch {
	case !isElement(t):
		return "parts"
	case t == reflect.TypeFor[fhir.Resource]():
		return "a resource"
	case t.Kind() == reflect.Interface:
		return "a value"
	}
	empty := allocated(reflect.New(t).Elem()).Addr().Interface()
	return "one " + schema.TypeOf(empty).Name
}
