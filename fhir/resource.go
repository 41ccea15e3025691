package fhir

import (
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// Resources yields the resources of type T in the entries of a Bundle of any
// release, in their order. With T as [Resource] it yields all of them. It yields
// nothing for nil, or for a resource that is no Bundle.
func Resources[T Resource](bundle Resource) iter.Seq[T] {
	return func(yield func(T) bool) {
		v := handle(bundle)
		if v.IsZero() || v.TypeName() != "Bundle" {
			return
		}
		for entry := range v.Children("entry") {
			for value := range entry.Children("resource") {
				if resource, ok := value.Interface().(T); ok && !yield(resource) {
					return
				}
			}
		}
	}
}

// SetVersion sets meta.versionId and meta.lastUpdated in a resource of any
// release, and keeps the rest of its meta. An empty version or the zero time
// removes that element. If SetVersion fails, the resource is unchanged.
func SetVersion(resource Resource, version string, updated time.Time) error {
	meta, err := copyOfMeta(resource)
	if err != nil {
		return fmt.Errorf("fhir: cannot set the version: %w", err)
	}
	var versionID, lastUpdated []Base
	if version != "" {
		versionID = append(versionID, new(NewID(version)))
	}
	if !updated.IsZero() {
		lastUpdated = append(lastUpdated, new(InstantOf(updated)))
	}
	if err := Set(meta, "versionId", versionID...); err != nil {
		return err
	}
	if err := Set(meta, "lastUpdated", lastUpdated...); err != nil {
		return err
	}
	if schema.ValueOf(meta).IsEmpty() {
		return Set(resource, "meta")
	}
	return Set(resource, "meta", meta)
}

// copyOfMeta returns a copy of a resource's meta, or an empty one of its release.
func copyOfMeta(resource Resource) (Base, error) {
	if handle(resource).IsZero() {
		return nil, errors.New("the resource is nil")
	}
	switch metas := Get(resource, "meta"); len(metas) {
	case 0:
		return resource.Model().New("Meta"), nil
	case 1:
		return Clone(metas[0]), nil
	}
	return nil, errors.New("the resource has more than one meta")
}
