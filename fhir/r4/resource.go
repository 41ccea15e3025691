package r4

import (
	"encoding/xml"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/internal/release"
)

// Resource holds the elements that every resource has. It is only ever
// embedded; the interface that all resources satisfy is [fhir.Resource].
type Resource struct {
	fhir.Core

	ID            fhir.ID   `fhir:"id,summary"` // the last part of the resource's URL on its server
	Meta          *Meta     `fhir:"meta,summary"`
	ImplicitRules fhir.URI  `fhir:"implicitRules,summary,modifier"` // rules without which the content may be misread
	Language      fhir.Code `fhir:"language"`                       // a BCP 47 tag, such as "en-US"
}

// Model returns the model of this release.
func (*Resource) Model() *fhir.Model { return Model }

// ResourceID returns the resource's id, or "" if it has none.
func (r *Resource) ResourceID() string { return r.ID.Value() }

// MarshalJSON fails. It is reached only by a custom resource that has no such
// method of its own, and that encoding/json would otherwise write as something
// other than FHIR.
func (Resource) MarshalJSON() ([]byte, error) { return nil, release.ErrCustomJSON }

// UnmarshalJSON fails, as MarshalJSON does, so that no data is silently dropped.
func (*Resource) UnmarshalJSON([]byte) error { return release.ErrCustomJSON }

// MarshalXML fails, for the same reason as MarshalJSON.
func (Resource) MarshalXML(*xml.Encoder, xml.StartElement) error { return release.ErrCustomXML }

// UnmarshalXML fails, as MarshalXML does.
func (*Resource) UnmarshalXML(*xml.Decoder, xml.StartElement) error { return release.ErrCustomXML }

// DomainResource adds narrative, contained resources and extensions to
// [Resource]. All resources but [Binary], [Bundle] and [Parameters] embed it,
// and a custom resource usually does too.
type DomainResource struct {
	Resource

	Text              *Narrative       `fhir:"text"`
	Contained         []fhir.Resource  `fhir:"contained"` // referred to as "#id" from within this resource
	Extension         []fhir.Extension `fhir:"extension"`
	ModifierExtension []fhir.Extension `fhir:"modifierExtension,modifier"` // these change the meaning, and are not safe to ignore
}

// FindExtension returns the first extension with the given URL, or nil.
// It does not look at modifier extensions.
//
//go:noinline
func (r *DomainResource) FindExtension(url string) *fhir.Extension {
	return fhir.FindExtension(r.Extension, url)
}

// DynamicResource is a resource of a type that the model does not know. The
// elements of [DomainResource] are in their fields, and all others in overflow.
type DynamicResource struct {
	DomainResource

	Type string `fhir:",typename"` // as the input gave it; empty if it gave none
}

// ResourceType returns r.Type.
func (r *DynamicResource) ResourceType() string { return r.Type }

// Extension is [fhir.Extension], which is the same in all releases.
type Extension = fhir.Extension
