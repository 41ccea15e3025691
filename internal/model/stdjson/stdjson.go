// Package stdjson lets the types of package fhir reach the JSON parser and
// writer, which import them, from their MarshalJSON and UnmarshalJSON methods.
//
// It also knows which releases a program links, for the elements that belong
// to none: extensions, primitives and dynamic elements that stand alone.
package stdjson

import (
	"cmp"
	"errors"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Codec reads and writes JSON for one release.
type Codec struct {
	Model     *schema.Model
	Marshal   func(schema.Prototype) ([]byte, error)
	Unmarshal func([]byte, schema.Prototype) error
}

// codecs is sorted by version, and changes only while packages initialize.
var codecs []Codec

// ErrNoRelease is the error of a program that imports no release.
var ErrNoRelease = errors.New("fhirkeep: the program imports no FHIR release, such as fhir/r4")

// Register adds a release. It must be called from an init function.
func Register(codec Codec) {
	codecs = append(codecs, codec)
	slices.SortFunc(codecs, func(a, b Codec) int { return cmp.Compare(a.Model.Version(), b.Model.Version()) })
}

// Oldest returns the oldest release that the program links, or nil.
func Oldest() *schema.Model {
	if len(codecs) == 0 {
		return nil
	}
	return codecs[0].Model
}

// Marshal writes x as JSON.
func Marshal(x schema.Prototype) ([]byte, error) {
	if len(codecs) == 0 {
		return nil, ErrNoRelease
	}
	return codecs[0].Marshal(x)
}

// Unmarshal reads x with the oldest release that accepts the data. If none
// does, the result and the error are the oldest release's.
func Unmarshal(data []byte, x schema.Prototype) error {
	if len(codecs) == 0 {
		return ErrNoRelease
	}
	for _, codec := range codecs {
		if err := codec.Unmarshal(data, x); err == nil || len(codecs) == 1 {
			return err
		}
	}
	return codecs[0].Unmarshal(data, x)
}
