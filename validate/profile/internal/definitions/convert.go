package definitions

import (
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// The functions that convert a resource go by element name alone, so they serve
// every release, and also find what a lenient parser kept in overflow.

// classOf returns the class of a resource type, if it is one of the three.
func classOf(resourceType string) (class, bool) {
	for c := structureClass; c <= codeSystemClass; c++ {
		if c.String() == resourceType {
			return c, true
		}
	}
	return 0, false
}

func headerOf(c class, resource schema.Value) header {
	h := header{key: key{c, resource.ChildText("url")}, version: resource.ChildText("version")}
	if c == codeSystemClass {
		h.supplements, h.valueSet = resource.ChildText("supplements"), resource.ChildText("valueSet")
	}
	return h.normal()
}

// normal moves a version out of the URL, where some of HL7's v2 tables have it.
func (h header) normal() header {
	if url, version := SplitCanonical(h.url); version != "" {
		h.url, h.version = url, version
	}
	return h
}

// convert makes a definition of a resource. The result may share values with it.
func convert(c class, resource schema.Value) (definition, error) {
	h := headerOf(c, resource)
	s := scope(h.url)
	if h.version != "" {
		s += scope("|" + h.version)
	}
	switch c {
	case valueSetClass:
		vs := s.valueSet(resource)
		vs.URL, vs.Version, vs.contained = h.url, h.version, s.contained(resource)
		return definition{valueSet: vs}, nil
	case codeSystemClass:
		return definition{codeSystem: convertCodeSystem(h, resource)}, nil
	}
	structure, err := s.structure(resource)
	if err != nil {
		return definition{}, fmt.Errorf("%s %s: %w", c, h.url, err)
	}
	return definition{structure: structure}, nil
}

// A scope is the canonical of the resource that is being converted.
type scope string

// absolute makes a reference to a contained resource usable outside its container.
func (s scope) absolute(canonical string) string {
	if strings.HasPrefix(canonical, "#") {
		return string(s) + canonical
	}
	return canonical
}

func (s scope) contained(resource schema.Value) []*ValueSet {
	var sets []*ValueSet
	for v := range children(resource, "contained") {
		if v.TypeName() == "ValueSet" {
			vs := s.valueSet(v)
			vs.URL = s.absolute("#" + v.ChildText("id"))
			sets = append(sets, vs)
		}
	}
	return sets
}

// children yields the values under a name. v may be the zero Value.
func children(v schema.Value, name string) iter.Seq[schema.Value] {
	if v.IsZero() {
		return schema.Member{}.Values()
	}
	return v.Member(name).Values()
}

// texts returns the values of a list of primitives.
func texts[T ~string](v schema.Value, name string) []T {
	var list []T
	for child := range children(v, name) {
		if text := child.Text(); text != "" {
			list = append(list, T(text))
		}
	}
	return list
}

func isTrue(v schema.Value, name string) bool { return v.ChildText(name) == "true" }

// extensions yields the extensions of v that have this URL.
func extensions(v schema.Value, url string) iter.Seq[schema.Value] {
	return func(yield func(schema.Value) bool) {
		for extension := range children(v, "extension") {
			if extension.ChildText("url") == url && !yield(extension) {
				return
			}
		}
	}
}

// extensionTexts returns the values of the extensions of v that have this URL.
func extensionTexts(v schema.Value, url string) []string {
	var list []string
	for extension := range extensions(v, url) {
		if text := referenceText(extension.Child("value")); text != "" {
			list = append(list, text)
		}
	}
	return list
}

func extensionText(v schema.Value, url string) string {
	if list := extensionTexts(v, url); len(list) > 0 {
		return list[0]
	}
	return ""
}

// extensionNumber returns the whole part of an extension's value, or nil.
func extensionNumber(v schema.Value, url string) *int64 {
	whole, _, _ := strings.Cut(extensionText(v, url), ".")
	if n, err := strconv.ParseInt(whole, 10, 64); err == nil {
		return &n
	}
	return nil
}

// referenceText returns the text of a primitive, or the target of a Reference,
// which older definitions have in place of a canonical.
func referenceText(v schema.Value) string {
	if !v.IsZero() && v.Text() != "" {
		return v.Text()
	}
	return v.ChildText("reference")
}
