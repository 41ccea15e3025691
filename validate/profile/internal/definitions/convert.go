package definitions

import (
	"cmp"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// The functions that convert a resource go by element name alone, so they serve
// every release, and also find what a lenient parser kept in overflow.

// convert makes a definition of a resource. The result may share values with it.
func convert(c class, resource schema.Value) (definition, error) {
	h := headerOf(c, resource)
	o := owner(h.canonical())
	switch c {
	case structureClass:
		structure, err := o.structure(resource)
		if err == nil {
			structure.containedProfiles, err = o.containedProfiles(resource)
		}
		if err != nil {
			return definition{}, fmt.Errorf("%s %s: %w", c, h.url, err)
		}
		return definition{structure: structure}, nil
	case valueSetClass:
		vs := o.valueSet(resource)
		vs.URL, vs.Version, vs.contained = h.url, h.version, o.contained(resource)
		return definition{valueSet: vs}, nil
	case codeSystemClass:
		return definition{codeSystem: convertCodeSystem(h, resource)}, nil
	}
	return definition{document: &Document{URL: h.url, Version: h.version, Resource: resource, contained: o.contained(resource)}}, nil
}

// An owner is the canonical of the resource that is being converted, to which its
// contained resources belong.
type owner string

// absolute makes a reference to a contained resource usable outside its container.
func (o owner) absolute(canonical string) string {
	if strings.HasPrefix(canonical, "#") {
		return string(o) + canonical
	}
	return canonical
}

func (o owner) contained(resource schema.Value) []*ValueSet {
	var sets []*ValueSet
	for v := range children(resource, "contained") {
		if v.TypeName() == "ValueSet" {
			vs := o.valueSet(v)
			vs.URL = o.absolute("#" + v.ChildText("id"))
			sets = append(sets, vs)
		}
	}
	return sets
}

// containedProfiles returns by id the StructureDefinitions that a resource contains.
func (o owner) containedProfiles(resource schema.Value) (map[string]*Structure, error) {
	var profiles map[string]*Structure
	for v := range children(resource, "contained") {
		if v.TypeName() != structureClass.String() {
			continue
		}
		id := v.ChildText("id")
		profile, err := o.structure(v)
		if err != nil {
			return nil, fmt.Errorf("the contained profile %s: %w", id, err)
		}
		container, _ := SplitCanonical(string(o))
		profile.URL = cmp.Or(profile.URL, container+"#"+id)
		profile.Label = profile.URL
		if profiles == nil {
			profiles = map[string]*Structure{}
		}
		profiles[id] = profile
	}
	return profiles, nil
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
