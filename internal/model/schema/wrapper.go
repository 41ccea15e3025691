package schema

import "reflect"

// Go promotes the methods of an embedded type, so any struct that embeds an
// element is an element to the compiler, whatever else it holds. The parsers, the
// writers and the validators refuse such a struct with its Type.Err. Functions
// that have no error to return use what this file provides, and do their work.

// Unwrap returns the element that a wrapper embeds, or v itself if it is no
// wrapper. It returns the zero Value if the wrapper embeds nil, or no element.
func (v Value) Unwrap() Value {
	// A wrapper can embed an interface, which can hold the same wrapper.
	const maxWrappers = 100
	for range maxWrappers {
		if v.t == nil || !v.t.Wrapper {
			return v
		}
		v = elementIn(embeddedElement(v.structValue()))
	}
	return Value{}
}

// structValue returns the struct behind v in addressable form. For a wrapper that
// was passed by value, that is a copy.
func (v Value) structValue() reflect.Value {
	x := reflect.ValueOf(v.Interface())
	if x.Kind() == reflect.Pointer {
		return x.Elem()
	}
	return copyOf(x)
}

// copyOf returns an addressable, shallow copy of x.
func copyOf(x reflect.Value) reflect.Value {
	c := reflect.New(x.Type()).Elem()
	c.Set(x)
	return c
}

// embeddedElement returns the field of a wrapper that holds its element, or the
// zero reflect.Value.
func embeddedElement(wrapper reflect.Value) reflect.Value {
	index := embeddedElementIndex(wrapper.Type())
	if index < 0 {
		return reflect.Value{}
	}
	// Going through the address makes a field with an unexported name usable.
	field := wrapper.Field(index)
	return reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()
}

// embeddedElementIndex returns the index of the first embedded field that is an
// element, a pointer to one or an interface for one, or else -1.
func embeddedElementIndex(goType reflect.Type) int {
	if goType.Kind() != reflect.Struct {
		return -1
	}
	element := reflect.TypeFor[Prototype]()
	for field := range goType.Fields() {
		if field.Anonymous && (field.Type.Implements(element) || reflect.PointerTo(field.Type).Implements(element)) {
			return field.Index[0]
		}
	}
	return -1
}

// elementIn returns a handle on what a result of embeddedElement holds.
func elementIn(field reflect.Value) Value {
	switch field.Kind() {
	case reflect.Invalid:
		return Value{}
	case reflect.Pointer, reflect.Interface:
		return ValueOf(field.Interface())
	}
	return ValueOf(field.Addr().Interface())
}

// describeWrapper makes t the table of a wrapper, which has no fields.
func (t *Type) describeWrapper(goType reflect.Type) {
	t.Kind, t.Wrapper, t.Base = Complex, true, nil
	element := embeddedElementIndex(goType)
	if element < 0 {
		return
	}
	for field := range goType.Fields() {
		if field.Index[0] != element && field.Tag.Get("fhir") != "-" {
			t.addStray(field)
		}
	}
}

// addStray notes a field that may hold data, but is not in the table.
func (t *Type) addStray(field reflect.StructField) {
	if field.IsExported() {
		t.strays = append(t.strays, field.Index)
	}
}

// equalStrays compares the stray fields of two elements of one type.
func equalStrays(a, b Value) bool {
	if len(a.t.strays) == 0 {
		return true
	}
	x, y := a.structValue(), b.structValue()
	for _, index := range a.t.strays {
		if !reflect.DeepEqual(x.FieldByIndex(index).Interface(), y.FieldByIndex(index).Interface()) {
			return false
		}
	}
	return true
}
