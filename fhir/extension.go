package fhir

import "github.com/fhirkeep/fhirkeep/internal/model/stdjson"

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

// MarshalJSON writes the extension as FHIR JSON.
func (e Extension) MarshalJSON() ([]byte, error) { return stdjson.Marshal(&e) }

// UnmarshalJSON reads FHIR JSON in the default mode. An extension that stands
// alone belongs to no release, so its value takes the types of the oldest
// release in the program that accepts it.
func (e *Extension) UnmarshalJSON(data []byte) error { return stdjson.Unmarshal(data, e) }
