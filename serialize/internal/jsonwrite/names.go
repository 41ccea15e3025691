package jsonwrite

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// This file refuses names that would not be read back as they were meant. Reading
// ignores the letter case of known names, and takes all variants of a choice for one
// member. So two members can collide although their names differ.

const nameTaken = "JSON cannot carry two members that reading would take for one"

// A nameSet has the members that have been written for one object.
type nameSet struct {
	// fields has the Bit of each field that reading would fill, and moreFields the
	// fields that have no Bit.
	fields     uint64
	moreFields []*schema.Field
	// variants are the choices, which are checked once all fields are known.
	variants []writtenVariant
}

type writtenVariant struct {
	key
	field *schema.Field
}

// addField records a field, and reports whether it is new.
func (s *nameSet) addField(f *schema.Field) bool {
	if s.hasField(f) {
		return false
	}
	s.fields |= f.Bit
	if f.Bit == 0 {
		s.moreFields = append(s.moreFields, f)
	}
	return true
}

func (s *nameSet) hasField(f *schema.Field) bool {
	return s.fields&f.Bit != 0 || slices.Contains(s.moreFields, f)
}

// claimVariant records that the choice f was written under k.
func (w *writer) claimVariant(names *nameSet, k key, f *schema.Field) {
	names.addField(f)
	if k.suffix != "" {
		names.variants = append(names.variants, writtenVariant{k, f})
	}
}

// claimUnknown records that a member in overflow was written under k, which is not
// the name of a field.
func (w *writer) claimUnknown(names *nameSet, k key) {
	t := k.owner.Type()
	switch {
	case t.Kind == schema.Resource && k.name == "resourceType":
		w.Fail(k.owner, "JSON cannot carry an element named resourceType in a resource")
	case namesCompanion(t, k.name):
		w.Fail(k.owner, "JSON cannot carry an element whose name starts with an underscore")
	}
	if f := w.fieldReadFrom(t, k.name); f != nil && !names.addField(f) {
		w.Fail(k.owner, nameTaken)
	}
}

// checkVariants refuses a choice whose name, with its suffix, is that of another member.
func (w *writer) checkVariants(names *nameSet) {
	for _, variant := range names.variants {
		name := variant.name + variant.suffix
		f := w.fieldReadFrom(variant.owner.Type(), name)
		if f != nil && f != variant.field && names.hasField(f) || variant.owner.Annex().Find(name) != nil {
			w.Fail(variant.owner, nameTaken)
		}
	}
}

// namesCompanion reports whether JSON would take a member of t with this name,
// which only XML can give it, for the companion of another.
func namesCompanion(t *schema.Type, name string) bool {
	rest, ok := strings.CutPrefix(name, "_")
	return ok && schema.HasCompanionName(rest) && (rest != "resourceType" || t.Kind != schema.Resource)
}

// checkCompanionName refuses a companion that would be read as a member of its own.
func (w *writer) checkCompanionName(k key) {
	if !schema.HasCompanionName(k.name) {
		w.Fail(k.owner, "JSON cannot carry the id or extensions of an element whose name starts with an underscore")
	}
}

// fieldReadFrom returns the field of t that reading fills from a member with this
// name, or nil if the member would be unknown.
func (w *writer) fieldReadFrom(t *schema.Type, name string) *schema.Field {
	if f := t.Field(name); f != nil || t.Dynamic { // in an unknown type, reading corrects no spelling
		return f
	}
	for _, f := range t.Fields {
		if len(name) == len(f.Name) && strings.EqualFold(name, f.Name) {
			return f
		}
	}
	for _, f := range t.ChoiceFields() {
		if n := len(f.Name); len(name) > n && strings.EqualFold(name[:n], f.Name) && w.namesType(f, name[n:]) {
			return f
		}
	}
	return nil
}

// namesType reports whether suffix, in any letter case, names a type that reading
// would put in the choice f. A datatype that stands alone belongs to no release, so
// only the types that the choice lists are known for it.
func (w *writer) namesType(f *schema.Field, suffix string) bool {
	if resource, ok := w.root.Interface().(fhir.Resource); ok && resource.Model() != nil {
		return (*schema.Model)(resource.Model()).DatatypeFold(suffix) != nil
	}
	return slices.ContainsFunc(f.Choices, func(name string) bool { return strings.EqualFold(name, suffix) })
}
