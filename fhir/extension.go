package fhir

import (
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/stdjson"
)

// An Extension is a value for which FHIR defines no element. It has either a
// Value or extensions of its own. All releases share the type; each has its own
// list of the datatypes that Value may hold.
type Extension struct {
	Element

	// URL identifies the extension's definition.
	URL URI `fhir:"url,required,attr"`
	// Value is the content of a simple extension.
	Value Datatype `fhir:"value,choice=*"`
}

// NewExtension returns an extension with a value.
func NewExtension(url string, value Datatype) Extension {
	return Extension{URL: NewURI(url), Value: value}
}

// FindExtension returns the first extension in a list that has a URL, or nil.
func FindExtension(extensions []Extension, url string) *Extension {
	for i := range extensions {
		if extensions[i].URL.text == url {
			return &extensions[i]
		}
	}
	return nil
}

// ExtensionValue returns the value of type T in an extension of x, which may be a
// resource, a primitive, any other element or nil. Further URLs lead to an
// extension within the first:
//
//	race := fhir.ExtensionValue[r4.Coding](patient, raceURL, "ombCategory")
//
// Of several such extensions, the first with a value of type T counts. If there is
// none, the result is the zero T, which is absent. A [Code] and an [Enum] count as one
// type. Modifier extensions are not searched.
func ExtensionValue[T any, P interface {
	*T
	Datatype
}](x Base, url string, nested ...string) T {
	var result T
	if value := findExtensionValue(handle(x), schema.TypeFor[T](), url, nested); !value.IsZero() {
		schema.ValueOf(P(&result)).Assign(value)
	}
	return result
}

// findExtensionValue returns the first value of type t at a path of URLs below
// parent, or the zero Value.
func findExtensionValue(parent schema.Value, t *schema.Type, url string, nested []string) schema.Value {
	for extension := range parent.Children("extension") {
		if extension.ChildText("url") != url {
			continue
		}
		value := extension.Child("value")
		if len(nested) > 0 {
			value = findExtensionValue(extension, t, nested[0], nested[1:])
		}
		if !value.IsZero() && (value.Type() == t || isCode(value.Type()) && isCode(t)) {
			return value
		}
	}
	return schema.Value{}
}

// isCode reports whether t is [Code] or an [Enum].
func isCode(t *schema.Type) bool { return t.Kind == schema.Primitive && !t.Dynamic && t.Name == "code" }

// MarshalJSON writes the extension as FHIR JSON.
func (e Extension) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&e) }

// UnmarshalJSON reads FHIR JSON in the default mode. An extension that stands
// alone belongs to no release, so its value takes the types of the oldest
// release in the program that accepts it.
func (e *Extension) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, e) }
