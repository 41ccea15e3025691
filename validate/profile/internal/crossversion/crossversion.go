// Package crossversion defines the extensions that carry an element of one release of
// FHIR in the data of another. FHIR has one for every element, so their definitions are
// made when they are asked for, from the facts about that element.
package crossversion

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/facts"
)

// DatatypeURL is that of the part which names the datatype that an extension carries.
const DatatypeURL = definitions.CorePrefix + "_datatype"

// split returns the release and the element id in the URL of a cross-version extension.
func split(url string) (release, id string, ok bool) {
	rest, ok := strings.CutPrefix(url, "http://hl7.org/fhir/")
	if !ok {
		return "", "", false
	}
	release, id, ok = strings.Cut(rest, "/StructureDefinition/extension-")
	return release, id, ok
}

// MayDefine is a quick test that holds for every URL for which Define has an answer.
func MayDefine(url string) bool {
	_, _, ok := split(url)
	return ok || url == DatatypeURL
}

// Define returns the definition of the cross-version extension with a URL, for data of the
// model's release. It returns nil and no error for any other URL. The errors wrap
// [definitions.ErrNoSuchElement] or [definitions.ErrOlderRelease], and do not quote the URL.
func Define(url string, model *schema.Model) (*definitions.Structure, error) {
	if url == DatatypeURL {
		b := builder{model: model}
		b.extension(b.root(false), DatatypeURL, shape{values: []definitions.Type{{Code: "string"}}})
		return b.structure(DatatypeURL, []string{"Element"}), nil
	}
	number, id, ok := split(url)
	switch {
	case !ok:
		return nil, nil
	case number == "1.0" || number == "3.0":
		return nil, fmt.Errorf("%w: %w", definitions.ErrNotFound, definitions.ErrOlderRelease)
	}
	release := facts.ReleaseOf(number)
	if release == nil {
		return nil, nil
	}
	for _, escaped := range [...]string{"%5Bx%5D", "%5bx%5d"} {
		if stem, ok := strings.CutSuffix(id, escaped); ok {
			id = stem + "[x]"
		}
	}
	element, ok := release.Element(id)
	if !ok || !strings.Contains(id, ".") {
		return nil, fmt.Errorf("%w in FHIR %s", definitions.ErrNoSuchElement, number)
	}

	b := builder{model: model, release: release, url: strings.Clone(url)}
	b.extension(b.root(element.IsModifier), b.url, b.shapeOf(element))
	return b.structure(b.url, contexts(strings.Clone(id), model)), nil
}

// contexts returns the places of the extension for an element: the element's parent, and
// the element itself, where the extension gives a value that this release cannot express.
// A resource that this release lacks is carried as a Basic.
func contexts(id string, model *schema.Model) []string {
	id = strings.TrimSuffix(id, "[x]")
	places := []string{id[:strings.LastIndexByte(id, '.')], id}
	if typeName, _, _ := strings.Cut(id, "."); model.Resource(typeName) == nil && model.Datatype(typeName) == nil {
		places = append(places, "Basic")
	}
	return places
}

// A shape is what an extension can hold: a value of some types, or parts, or either.
type shape struct {
	values []definitions.Type
	parts  []facts.Element
	// datatypes are those whose children the parts carry.
	datatypes []string
	// isOpen is set if nothing can be said about the content, as for a whole resource.
	isOpen bool
}

// A builder writes the snapshot of one extension.
type builder struct {
	model   *schema.Model
	release *facts.Release
	url     string

	elements []definitions.Element
	// described has the id of the first part that was written for each element.
	described map[string]string
}

func (b *builder) structure(url string, places []string) *definitions.Structure {
	s := &definitions.Structure{
		URL: url, Label: url, Kind: definitions.ComplexType, Type: "Extension",
		Base: definitions.TypeURL("Extension"), Derivation: definitions.Profile,
		Snapshot: b.elements, CrossVersion: true,
	}
	for _, place := range places {
		s.Contexts = append(s.Contexts, definitions.Context{Type: definitions.ElementContext, Expression: place})
	}
	return s
}

func (*builder) root(isModifier bool) definitions.Element {
	return definitions.Element{ID: "Extension", Path: "Extension", Max: definitions.Unbounded, IsModifier: isModifier}
}

// shapeOf returns the shape of the extension, or of the part, that carries an element.
func (b *builder) shapeOf(e facts.Element) shape {
	if e.ContentOf != "" {
		e, _ = b.release.Element(e.ContentOf)
	}
	var s shape
	if e.IsNested() {
		s.addParts(b.release.Children(e))
		return s
	}
	for _, t := range e.Types {
		datatype, isComplex := b.release.Element(t.Code)
		switch {
		case t.Code == "Resource":
			s.isOpen = true
		case b.canBeValue(t.Code):
			s.addValue(b.valueType(t))
		case isComplex:
			s.addParts(b.release.Children(datatype))
			s.datatypes = append(s.datatypes, t.Code)
			s.narrowTargets(t.Targets)
		default:
			s.addValue(definitions.Type{Code: "string"}) // for integer64 and xhtml
		}
	}
	return s
}

func (s *shape) addValue(t definitions.Type) {
	if !slices.ContainsFunc(s.values, func(have definitions.Type) bool { return have.Code == t.Code }) {
		s.values = append(s.values, t)
	}
}

// addParts adds a part for each child, apart from those that an extension has itself.
// Where the datatypes of a choice have children of one name, the part takes them all.
func (s *shape) addParts(children []facts.Element) {
	for _, child := range children {
		if child.Path == "Element.id" || child.Name() == "extension" || child.Name() == "modifierExtension" {
			continue
		}
		i := slices.IndexFunc(s.parts, func(have facts.Element) bool { return have.Name() == child.Name() })
		if i < 0 {
			s.parts = append(s.parts, child)
		} else if !s.parts[i].IsNested() {
			s.parts[i].Types = slices.Concat(s.parts[i].Types, child.Types)
		}
	}
}

// narrowTargets hands the targets of a CodeableReference on to its reference.
func (s *shape) narrowTargets(targets []string) {
	for i, part := range s.parts {
		if part.Path == "CodeableReference.reference" {
			s.parts[i].Types = []facts.Type{{Code: "Reference", Targets: targets}}
		}
	}
}

// canBeValue reports whether the model's extensions can have a value of a type.
func (b *builder) canBeValue(code string) bool {
	return slices.Contains(b.model.ChoiceTypes(b.model.Datatype("Extension").Field("value")), code)
}

// valueType leaves out the targets that the model lacks.
func (b *builder) valueType(t facts.Type) definitions.Type {
	value := definitions.Type{Code: t.Code}
	for _, target := range t.Targets {
		if target == "Resource" || b.model.Resource(target) != nil {
			value.TargetProfiles = append(value.TargetProfiles, definitions.TypeURL(target))
		}
	}
	return value
}

// extension writes the elements of the extension, or of a part, starting with its own.
func (b *builder) extension(self definitions.Element, url string, s shape) {
	b.elements = append(b.elements, self)
	list := child(self, "extension", definitions.Type{Code: "Extension"})
	list.Max, list.Base = definitions.Unbounded, definitions.Origin{Path: "Element.extension", Max: definitions.Unbounded}
	b.elements = append(b.elements, list)
	for _, part := range s.parts {
		b.part(list, part)
	}
	if len(s.datatypes) == 1 {
		b.datatypePart(list, s.datatypes[0])
	}

	value := child(self, "value[x]", s.values...)
	switch {
	case s.isOpen:
		value.Types = nil
	case len(s.values) == 0:
		value.Max = 0
	case len(s.parts) == 0:
		value.Min = 1
	}
	b.elements = append(b.elements, b.urlOf(self, url), value)
}

// part writes the slice of an extension's parts that carries an element.
func (b *builder) part(list definitions.Element, e facts.Element) {
	slice := list
	slice.ID, slice.SliceName = list.ID+":"+e.Name(), e.Name()
	s := b.shapeOf(e)

	// A complex part is described once, and referred to wherever else it occurs. That
	// also ends the descent into an element that holds itself.
	if len(s.parts) > 0 {
		name := fmt.Sprint(e.Path, e.Types)
		if first, ok := b.described[name]; ok {
			slice.ContentReference = b.url + "#" + first
			b.elements = append(b.elements, slice, b.urlOf(slice, e.Name()))
			return
		}
		if b.described == nil {
			b.described = map[string]string{}
		}
		b.described[name] = slice.ID
	}
	b.extension(slice, e.Name(), s)
}

// datatypePart writes the slice for the part that names the datatype.
func (b *builder) datatypePart(list definitions.Element, name string) {
	slice := list
	slice.ID, slice.SliceName, slice.Max = list.ID+":_datatype", "_datatype", 1
	value := child(slice, "value[x]", definitions.Type{Code: "string"})
	value.Pattern = schema.New(b.model.Datatype("string"))
	value.Pattern.SetPlainText(name)
	b.elements = append(b.elements, slice, b.urlOf(slice, DatatypeURL), value)
}

func (b *builder) urlOf(extension definitions.Element, url string) definitions.Element {
	e := child(extension, "url", definitions.Type{Code: "uri", System: true})
	e.Min, e.Base.Min = 1, 1
	e.Fixed = schema.New(b.model.Datatype("uri"))
	e.Fixed.SetPlainText(url)
	return e
}

func child(extension definitions.Element, name string, types ...definitions.Type) definitions.Element {
	return definitions.Element{
		ID: extension.ID + "." + name, Path: extension.Path + "." + name, Max: 1, Types: types,
		Base: definitions.Origin{Path: "Extension." + name, Max: 1},
	}
}
