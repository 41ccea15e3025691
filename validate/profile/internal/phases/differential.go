package phases

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// checkDifferential checks that the paths in a profile that is being validated
// name elements of the type that it constrains, and that its rules fit them.
func (w *walk) checkDifferential(structure schema.Value) {
	differential, typeName := structure.Child("differential"), structure.ChildText("type")
	root := w.model.Resource(typeName)
	if root == nil {
		root = w.model.Datatype(typeName)
	}
	if root == nil || differential.IsZero() || structure.ChildText("derivation") != "constraint" {
		return
	}
	if version := structure.ChildText("fhirVersion"); version != "" && !sameRelease(version, w.model.Version()) {
		return
	}
	for i, element := range indexed(differential.Member("element")) {
		at := schema.Path{member("differential"), item("element", i)}
		path := element.ChildText("path")
		names := strings.Split(path, ".")
		types, ok := w.typesAt([]*schema.Type{root}, names[1:])
		if path != "" && (!ok || names[0] != typeName) {
			w.report(Structural, fault{
				code: codes.DifferentialInvalid, message: "expected the path of an element of " + root.Name,
				value: path, below: append(at, member("path")),
			})
			continue
		}
		w.checkExpressions(element, at)
		if path == "Extension.url" {
			w.checkExtensionURL(structure, element, at)
		}
		if len(names) > 1 && len(types) > 0 {
			parents, _ := w.typesAt([]*schema.Type{root}, names[1:len(names)-1])
			if f := parents[0].Field(strings.TrimSuffix(names[len(names)-1], "[x]")); f != nil && len(parents) == 1 {
				w.checkCardinalityFits(element, f, at)
			}
			w.checkRulesFit(element, types, at)
		}
		if slicing := element.Child("slicing"); !slicing.IsZero() {
			w.checkDiscriminators(slicing, types, names[len(names)-1], append(at, member("slicing")))
		}
	}
}

func sameRelease(a, b string) bool {
	const majorMinor = len("4.0")
	return strings.HasPrefix(a, b[:min(len(b), majorMinor)])
}

func (w *walk) checkDiscriminators(slicing schema.Value, sliced []*schema.Type, name string, at schema.Path) {
	for i, discriminator := range indexed(slicing.Member("discriminator")) {
		text := discriminator.ChildText("path")
		path, err := plan.ParsePath(text)
		var names []string
		for _, step := range path {
			if step.Kind != plan.ToChild {
				break
			}
			names = append(names, step.Name)
		}
		if _, found := w.typesAt(sliced, names); text != "" && (err != nil || !found && names[0] != name) {
			w.report(Structural, fault{
				code: codes.DifferentialInvalid, message: "expected a simple path within the element that is sliced",
				value: text, below: append(slices.Clip(at), item("discriminator", i), member("path")),
			})
		}
	}
}

// typesAt follows names from any of the given types. It returns no types, and true,
// once the path enters a resource, of which anything may be meant.
func (w *walk) typesAt(types []*schema.Type, names []string) ([]*schema.Type, bool) {
	for _, name := range names {
		if len(types) == 0 {
			break
		}
		var next []*schema.Type
		for _, t := range types {
			if f := t.Field(name); f != nil && f.Resource || t.Kind == schema.Primitive && name == "value" {
				return nil, true
			}
			next = w.appendTypesOf(next, t, strings.TrimSuffix(name, "[x]"))
		}
		if types = next; len(types) == 0 {
			return nil, false
		}
	}
	return types, true
}

// appendTypesOf appends the types that a child of t can have, without repeats.
func (w *walk) appendTypesOf(types []*schema.Type, t *schema.Type, name string) []*schema.Type {
	add := func(t *schema.Type) {
		if t != nil && !slices.Contains(types, t) {
			types = append(types, t)
		}
	}
	if f := t.Field(name); f != nil {
		add(f.Type)
	}
	for _, f := range t.ChoiceFields() {
		suffix, ok := strings.CutPrefix(name, f.Name)
		for _, typeName := range w.model.ChoiceTypes(f) {
			if ok && (suffix == "" || suffix == schema.Suffix(typeName)) {
				add(w.model.Datatype(typeName))
			}
		}
	}
	return types
}
