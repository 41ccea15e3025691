package fhirpath

import (
	"log/slog"
	"math"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Item is one member of a result: an element of the model, or a value that
// the expression computed.
type Item struct {
	item engine.Item
}

// Element returns the element that the item is, such as a *r4.HumanName or a
// *fhir.String. It points into the input, so a change to it changes the input.
// For a computed value it returns nil.
func (it Item) Element() fhir.Base { return base(it.item.Element()) }

// Type returns the FHIR name of the item's type, such as "HumanName" or "code".
// An element that is defined inside another type is a "BackboneElement" or an
// "Element". A computed value has the name of the FHIR type that would hold it:
// "boolean", "string", "integer", "integer64", "decimal", "date", "dateTime",
// "time" or "Quantity". What type() returns is a "SimpleTypeInfo" or a "ClassInfo".
func (it Item) Type() string {
	namespace, name := it.item.TypeName()
	switch kind := system.KindNamed(name); {
	case namespace != "System" || kind == system.None || kind == system.Quantity:
		return name
	case kind == system.Long:
		return "integer64"
	}
	return strings.ToLower(name[:1]) + name[1:]
}

// String returns a primitive's text as it was received, and for a computed value
// what toString() gives, such as 2024-05-17 or 4.5 'mg'. It returns "" for a
// complex element, and for a primitive that has only extensions.
func (it Item) String() string { return it.item.Text() }

// LogValue makes package slog log the item's type, and not its value.
func (it Item) LogValue() slog.Value { return slog.StringValue(it.item.Describe()) }

func (it Item) valueless() bool {
	v := it.item.Element()
	return !v.IsZero() && v.Type().Kind == schema.Primitive && !v.HasValue()
}

func base(v schema.Value) fhir.Base {
	element, _ := v.Interface().(fhir.Base)
	return element
}

// isPlain reports whether p points to a Go value that has no room for extensions.
func isPlain(p any) bool {
	switch p.(type) {
	case *string, *bool, *int, *int64, *float64:
		return true
	}
	return false
}

// store sets *p to the item, and reports whether the item is of that type.
func store[T any](p *T, it Item) (ok bool) {
	switch p := any(p).(type) {
	case *Item:
		*p = it
		return true
	case *string:
		*p = it.String()
		v := it.item.Element()
		return v.IsZero() || v.HasValue()
	case *bool:
		v := it.item.Value()
		*p = v.True()
		return v.Kind() == system.Boolean
	case *int:
		v := it.item.Value()
		*p = int(v.Int64())
		return v.Kind().IsWhole() && math.MinInt <= v.Int64() && v.Int64() <= math.MaxInt
	case *int64:
		v := it.item.Value()
		*p = v.Int64()
		return v.Kind().IsWhole()
	case *float64:
		v := it.item.Value()
		f, err := strconv.ParseFloat(v.String(), 64)
		*p = f
		return v.Kind().IsNumber() && err == nil
	}
	*p, ok = it.item.Element().Interface().(T)
	return ok
}
