package fhir

import (
	"fmt"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Model is the set of types of one release, such as r4.Model. It never
// changes, and is safe for concurrent use.
type Model schema.Model

func (m *Model) tables() *schema.Model { return (*schema.Model)(m) }

// Name returns the short name of the release, such as "R4".
func (m *Model) Name() string { return m.tables().Name() }

// Version returns the version of the release, such as "4.0.1".
func (m *Model) Version() string { return m.tables().Version() }

// ResourceTypes returns the names of the model's resources, sorted.
func (m *Model) ResourceTypes() []string { return slices.Clone(m.tables().ResourceNames()) }

// New returns an empty resource or datatype by its FHIR name, or nil if the
// model has no such type.
func (m *Model) New(typeName string) Base {
	t := m.tables().Resource(typeName)
	if t == nil {
		t = m.tables().Datatype(typeName)
	}
	if t == nil {
		return nil
	}
	return base(schema.New(t))
}

// With returns a copy of the model that also knows the types of the given
// resources, which are structs tagged as the package comment describes. One
// with the name of a resource that the model has takes its place. With fails
// if the tags of a type are invalid.
func (m *Model) With(resources ...Resource) (*Model, error) {
	prototypes := make([]schema.Prototype, len(resources))
	for i, resource := range resources {
		prototypes[i] = resource
	}
	extended, err := m.tables().With(prototypes...)
	if err != nil {
		return nil, fmt.Errorf("fhir: cannot add a resource: %w", err)
	}
	return (*Model)(extended), nil
}
