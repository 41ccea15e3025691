package definitions

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Document is a conformance resource that is kept as it was read.
type Document struct {
	URL, Version string
	// Label is what a message calls it: see [Structure.Label].
	Label    string
	Resource schema.Value

	contained []*ValueSet
	set       *Set
	entry     *entry
}

// ValueSet returns the canonical under which the Set has a value set that the document
// refers to, be it in the document's package or, as "#id", contained in the document.
func (d *Document) ValueSet(canonical string) string {
	return d.set.pin(valueSetClass, owner(d.entry.canonical()).absolute(canonical), d.entry)
}

// Profile is like ValueSet, for a profile.
func (d *Document) Profile(canonical string) string {
	return d.set.pin(structureClass, canonical, d.entry)
}

// Questionnaire returns a Questionnaire.
func (s *Set) Questionnaire(canonical string) (*Document, error) {
	d, err := s.get(questionnaireClass, canonical)
	return d.document, err
}

// SearchParameter returns a SearchParameter that was loaded. A Pack has none.
func (s *Set) SearchParameter(canonical string) (*Document, error) {
	d, err := s.get(searchParameterClass, canonical)
	return d.document, err
}

// GlobalProfiles returns the canonicals of the profiles to which the loaded
// ImplementationGuides hold every resource of a type.
func (s *Set) GlobalProfiles(resourceType string) []string { return s.globals[resourceType] }

// addGlobals records the global profiles of a guide. A guide that is there only because
// another depends on it imposes nothing.
func (s *Set) addGlobals(guide *entry) error {
	if guide.isDependency() {
		return nil
	}
	d, err := guide.load()
	if err != nil {
		return err
	}
	for global := range children(d.document.Resource, "global") {
		resourceType := global.ChildText("type")
		profile := s.pin(structureClass, strings.TrimSpace(referenceText(global.Child("profile"))), guide)
		if profile != "" && !slices.Contains(s.globals[resourceType], profile) {
			s.globals[resourceType] = append(s.globals[resourceType], profile)
		}
	}
	return nil
}
